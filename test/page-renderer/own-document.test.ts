import { promisify } from 'node:util'
import { BeforeJavaScriptsRenderingEvent, createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { asset } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'

const shell = (body) => DOCUMENT.replace('<body>', `<body>${body}`)
const FILES = {
  'views/receipt.ejs': shell(`<% asset.css('receipt.css') %><a href="/orders/1">Order</a>`),
  'views/thanks.ejs': shell(`<% asset.css('/thanks.css') %>Thanks`),
  'receipt.css': 'body { width: 600px; background: url(paper.png) }',
  'paper.png': 'x'.repeat(5000),
}

describe.each(EXPRESS_VERSIONS)('a second document in %s', (_, express) => {
  function setUp(options) {
    const { app, root } = createApp(express, FILES)
    const warnings = []
    const pw = createPagewright({
      root,
      logger: { warn: (text) => warnings.push(text), error() {} },
      ...options,
    })
    return { app, pw, warnings, render: promisify(app.render).bind(app) }
  }

  it.each([
    ['res.render()', (res) => promisify(res.render).call(res, 'receipt')],
    ['app.render()', (res) => promisify(res.app.render).call(res.app, 'receipt')],
    ['res.assets', (res) => res.assets.addStyleSheet('receipt', 'receipt.css') && DOCUMENT],
  ])("keeps what %s asks for out of the request's page", async (_, render) => {
    const { app, pw, warnings } = setUp({ mode: 'development', csp: 'nonce', inspector: true })
    let mail
    app.use(pagewright(pw)).get('/', async (_, res) => {
      res.assets.addStyleSheet('site', '/site.css')
      mail = await pw.renderDocument(() => render(res))
      res.render('thanks')
    })
    const page = await (await fetch(await serve(app))).text()
    expect(assetsIn(page).head).toEqual(['/site.css', '/thanks.css'])
    expect(assetsIn(mail).head).toEqual([expect.stringMatching(/^\/_pagewright\/receipt-/)])
    expect([/nonce|inspector/.test(mail), warnings]).toEqual([false, []])
  })

  it.each([
    ['on demand', { mode: 'production' }],
    ['with bundle', { mode: 'production', bundle: true }],
  ])('has its CSS inside and URLs that work from anywhere with embed, %s', async (_, options) => {
    const { app, pw, render } = setUp(options)
    app.use('/shop', pagewright(pw)).get('/shop', async (_, res) => {
      res.json(await pw.renderDocument(() => render('receipt'), { embed: true }))
    })
    const origin = await serve(app)
    const mail = await (await fetch(`${origin}/shop`)).json()
    const [css, ...others] = assetsIn(mail).head
    expect([css.includes('600px'), others]).toEqual([true, []])
    expect(mail).toContain(`href="${origin}/orders/1"`)
    expect(await (await fetch(/url\("(.*?)"\)/.exec(css)[1])).text()).toBe(FILES['paper.png'])
  })

  it('gets its tags from app.render() before any request', async () => {
    const { app, pw, render } = setUp()
    app.use(pagewright(pw))
    expect(assetsIn(await render('thanks')).head).toEqual(['/thanks.css'])
    await expect(render('missing')).rejects.toThrow('missing')
  })

  it.each([
    ['text', 'Thanks'],
    ['bytes', Buffer.from('%PDF')],
  ])('comes back from app.render() as it is when it is %s and asks for nothing', async (_, output) => {
    const { app, pw, render } = setUp()
    pw.events.on(BeforeJavaScriptsRenderingEvent, (event) => {
      event.getAssetCollector().addJavaScript('statistics', '/statistics.js')
    })
    app.use(pagewright(pw)).engine('ejs', (_file, _locals, done) => done(null, output))
    expect(await render('thanks')).toBe(output)
  })

  it('does not cost a response the prototype that earlier middleware gave it', async () => {
    const { app, pw } = setUp()
    app.use((_, res, next) => {
      Object.setPrototypeOf(res, Object.create(app.response, { greeting: { value: 'Hello' } }))
      next()
    })
    app.use(pagewright(pw)).get('/', (_, res) => res.send(res.greeting))
    expect(await (await fetch(await serve(app))).text()).toBe('Hello')
  })

  it("gives the request's page what app.render() asks for in a request", async () => {
    const { app, pw, render } = setUp()
    app.use(express.Router().use(pagewright(pw))).get('/', async (_, res) => res.send(await render('thanks')))
    expect(assetsIn(await (await fetch(await serve(app))).text()).head).toEqual(['/thanks.css'])
  })

  it('is pointed to in development when a request renders two without it', async () => {
    const { app, pw, warnings } = setUp({ mode: 'development' })
    app.use(pagewright(pw)).get('/', (_, res) => res.render('receipt', () => res.render('thanks')))
    await fetch(await serve(app))
    expect(warnings).toEqual([expect.stringContaining('pw.renderDocument()')])
  })
})

describe('renderDocument() outside a request', () => {
  const create = (options) => createPagewright({ root: createProject(FILES), ...options })
  const embed = (html, origin = 'https://shop.example') =>
    create().renderDocument(() => html, { embed: true, origin })

  it('keeps documents apart that render at the same time', async () => {
    const pw = create()
    const render = (name) =>
      pw.renderDocument(async () => {
        await new Promise(setImmediate)
        return shell(asset.css(`/${name}.css`))
      })
    const documents = await Promise.all(['a', 'b'].map(render))
    expect(documents.map((html) => assetsIn(html).head)).toEqual([['/a.css'], ['/b.css']])
  })

  it.each([
    ['<a href=/a?b&amp;c>', '<a href="https://shop.example/a?b&amp;c">'],
    ['<img src="//cdn.example/a.png">', '<img src="https://cdn.example/a.png">'],
    [
      '<img srcset="/a,1.png 1x,/b.png 2x">',
      '<img srcset="https://shop.example/a,1.png 1x,https://shop.example/b.png 2x">',
    ],
    [
      `<p style="background: url('/a.png')">`,
      '<p style="background: url(&quot;https://shop.example/a.png&quot;)">',
    ],
    [
      '<style>p{background:url(/a.png)}</style>',
      '<style>p{background:url("https://shop.example/a.png")}</style>',
    ],
    ['<use xlink:href="/a.svg#b"/>', '<use xlink:href="https://shop.example/a.svg#b"/>'],
    ['<object data="/a.svg">', '<object data="https://shop.example/a.svg">'],
    [
      '<style>@import "/a.css" print;</style>',
      '<style>@import url("https://shop.example/a.css") print;</style>',
    ],
  ])('makes the URLs of %s absolute', async (html, expected) => {
    expect(await embed(html)).toBe(expected)
  })

  it('leaves anchors, placeholders, text and comments as they are', async () => {
    const html =
      '<a href="#top">href="/a"</a><a href="*|UNSUB|*"></a><a href="mailto:a@b.c"></a><!-- <a href="/b"> -->'
    expect(await embed(html)).toBe(html)
  })

  const embedWith = (render) =>
    create().renderDocument(render, { embed: true, origin: 'https://shop.example' })

  it('makes what asset.url() gave absolute wherever it stands, once', async () => {
    const mailWith = (url) => `<img src="${url}"><!--[if mso]><v:fill src="${url}"/><![endif]--> See ${url}`
    let url
    const mail = await embedWith(() => {
      url = asset.url('paper.png')
      return mailWith(url)
    })
    expect(mail).toBe(mailWith(`https://shop.example${url}`))
  })

  it.each([[{ rel: 'alternate stylesheet' }], [{ disabled: true }]])(
    'does not switch on a stylesheet with %j',
    async (attributes) => {
      const mail = await embedWith(() => shell(asset.css('receipt.css', attributes)))
      expect(mail).toMatch(/<link [^>]*href="https:\/\/shop.example\/_pagewright\/receipt-/)
    },
  )

  it('embeds files that a page would concatenate', async () => {
    const mail = await embedWith((page) => {
      page.addCssFile('receipt.css')
      page.enableConcatenateCss()
      return DOCUMENT
    })
    expect(assetsIn(mail).head).toEqual([expect.stringContaining('600px')])
  })

  it('needs no origin when base has one', async () => {
    const pw = create({ base: 'https://cdn.example/assets/' })
    const mail = await pw.renderDocument(() => shell(asset.css('receipt.css')), { embed: true })
    expect(assetsIn(mail).head).toEqual([expect.stringContaining('https://cdn.example/assets/paper-')])
  })

  it.each([
    ['a URL without an origin', () => '<a href="/a">', { embed: true }, '"origin"'],
    ['HTML in place of a function', DOCUMENT, undefined, 'takes a function'],
    ['a function that gives nothing', () => {}, undefined, 'not undefined'],
    ['an origin without a scheme', () => '', { origin: 'shop.example' }, 'https://shop.example'],
    ['an unknown option', () => '', { embedd: true }, 'Did you mean embed?'],
  ])('refuses %s', async (_, render, options, message) => {
    await expect(create().renderDocument(render, options)).rejects.toThrow(message)
  })
})
