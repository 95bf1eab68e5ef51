import { join } from 'node:path'
import express from 'express'
import { runWithPage } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createPage } from '../../support/create-page.ts'
import { createProject } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { assetsIn, DOCUMENT, parseTags } from '../../support/tags.ts'

async function render(template, variables = {}, files = {}) {
  const { root, page } = createPage(
    { 'views/Page.html': template, 'shop/cart.css': '', ...files },
    { extensions: { shop: 'shop' } },
  )
  const views = [join(root, 'views')]
  const fluid = createFluid({ templateRootPaths: views, layoutRootPaths: views, partialRootPaths: views })
  const output = await runWithPage(page, () => fluid.render('Page', variables))
  return { output, assets: page.assets, tags: () => parseTags(page.inject(DOCUMENT)) }
}

async function codeOf(template, variables) {
  const { assets } = await render(template, variables)
  return [...assets.getInlineStyleSheets().values(), ...assets.getInlineJavaScripts().values()][0].source
}

describe('files', () => {
  it('prints nothing, and writes other arguments as attributes', async () => {
    const { output, tags } = await render(
      '<f:asset.css href="/a.css" rel="preload" as="style" hreflang="de" sizes="any" importance="low" lang="de" dir="ltr" disabled="0" />' +
        '<f:asset.script src="/a.js" async="1" defer="false" nomodule="true" class="x y" priority="1" />',
    )
    expect(output).toBe('')
    expect(tags().head.map(({ attributes }) => attributes)).toEqual([
      {
        href: '/a.css',
        rel: 'preload',
        as: 'style',
        hreflang: 'de',
        sizes: 'any',
        importance: 'low',
        lang: 'de',
        dir: 'ltr',
      },
      { src: '/a.js', async: '', nomodule: '', class: 'x y' },
    ])
  })

  it('takes attributes from arrays, and escapes each value once', async () => {
    const note = 'Salt & "Pepper" <hot>'
    const { tags } = await render(
      '<f:asset.script src="/a.js?x=1&y=2" additionalAttributes="{title: note}" data="{page: 1}" aria="{hidden: yes}" data-direct="{note}" />',
      { note, yes: true },
    )
    expect(tags().body[0].attributes).toEqual({
      src: '/a.js?x=1&y=2',
      title: note,
      'data-page': '1',
      'aria-hidden': 'true',
      'data-direct': note,
    })
  })

  it('names an asset after its source, which may be beside a partial or in an extension', async () => {
    const { assets } = await render(
      '<f:render partial="Parts/Teaser" />{f:asset.css(href: \'EXT:shop/cart.css\')}',
      {},
      { 'views/Parts/Teaser.html': '<f:asset.css href="./teaser.css" />' },
    )
    expect([...assets.getStyleSheets()].map(([name, { options }]) => [name, options.declaredIn])).toEqual([
      ['views/Parts/teaser.css', 'views/Parts/Teaser.html'],
      ['EXT:shop/cart.css', 'views/Page.html'],
    ])
  })

  it('overwrites only what a second use gives', async () => {
    const { tags } = await render(
      '<f:asset.script identifier="a" src="/a.js" priority="1" defer="1" async="1" />' +
        '<f:asset.script identifier="a" src="/b.js" async="0" />',
    )
    expect(tags().head).toEqual([{ tag: 'script', attributes: { src: '/b.js', defer: '' } }])
  })

  it('orders by "after", embeds with "inline" and passes "useNonce" on', async () => {
    const { tags, assets } = await render(
      '<f:asset.script src="/c.js" after="{0: \'/b.js\'}" /><f:asset.script src="/b.js" after="/a.js" />' +
        '<f:asset.script src="/a.js" useNonce="0" /><f:asset.css href="./a.css" inline="1" />',
      {},
      { 'views/a.css': '.embedded { top: 0 }' },
    )
    expect(tags().body.map(({ attributes }) => attributes.src)).toEqual(['/a.js', '/b.js', '/c.js'])
    expect(tags().head[0].text).toContain('.embedded')
    expect(assets.getJavaScripts().get('/a.js').options.useNonce).toBe(false)
  })

  it('prefers the source to the children, and adds nothing for an empty tag', async () => {
    const { tags } = await render(
      '<f:asset.script src="/a.js">ignored()</f:asset.script><f:asset.script identifier="none" />' +
        '<f:asset.css identifier="none" href="{missing}"> </f:asset.css>',
    )
    expect(tags()).toEqual({ head: [], body: [{ tag: 'script', attributes: { src: '/a.js' } }] })
  })

  it('puts a module into the import map', async () => {
    const { tags } = await render('<f:asset.module identifier="cart" src="/cart.js" />')
    expect(JSON.parse(tags().head[0].text)).toEqual({ imports: { cart: '/cart.js' } })
    expect(tags().body[0].attributes).toEqual({ type: 'module', src: '/cart.js' })
  })

  it.each([
    ['<f:asset.css herf="a.css" />', /no argument "herf".*mean href/],
    ['<f:asset.css src="a.css" />', /no argument "src".*mean href/],
    ['<f:asset.script src="a.js" priorty="1" />', /no argument "priorty".*mean priority/],
    ['<f:asset.module />', /needs an identifier or a src/],
  ])('refuses %s', async (template, message) => {
    await expect(render(template)).rejects.toThrow(message)
  })
})

describe('inline code', () => {
  const hostile = '\'"`</script>\n\\ & ü'

  it('keeps a variable inside its JavaScript string', async () => {
    const code = await codeOf(
      '<f:asset.script><f:if condition="1">return ["{text}", {count}]</f:if></f:asset.script>',
      { text: hostile, count: 3 },
    )
    expect(new Function(code)()).toEqual([hostile, 3])
  })

  it('keeps a variable inside its CSS declaration', async () => {
    const code = await codeOf('<f:asset.css>a { color: {good}; top: {bad}; }</f:asset.css>', {
      good: '#fff',
      bad: '0;}b{',
    })
    expect(code).toBe('a { color: #fff; top: 0\\3b \\7d b\\7b ; }')
  })

  it('writes f:format.json as code', async () => {
    const data = { list: [hostile] }
    const code = await codeOf('<f:asset.script>return {data -> f:format.json()}</f:asset.script>', { data })
    expect(new Function(code)()).toEqual(data)
    expect(code).not.toContain('</script>')
  })

  it('leaves f:format.raw alone', async () => {
    const code = 'go("a" < b)'
    expect(await codeOf('<f:asset.script>{code -> f:format.raw()}</f:asset.script>', { code })).toBe(code)
  })

  it('takes CDATA literally, and escapes its variables', async () => {
    const template = '<f:asset.script><![CDATA[const a = 1; return [{a}, "{{{text}}}"]]]></f:asset.script>'
    expect(new Function(await codeOf(template, { text: hostile }))()).toEqual([{ a: 1 }, hostile])
  })

  it('drops an element around the code, and writes the same code once', async () => {
    const { tags } = await render(
      '<f:asset.script>\n<script>go()</script>\n</f:asset.script><f:asset.script>go()</f:asset.script>',
    )
    expect(tags().body).toEqual([{ tag: 'script', attributes: {}, text: 'go()' }])
  })
})

describe('HeaderAssets and FooterAssets', () => {
  it("go to the head and after the collector's scripts", async () => {
    const { output, tags } = await render(
      '<f:section name="HeaderAssets"><meta name="tone" content="{tone}"></f:section>' +
        '<f:section name="FooterAssets"><script>last()</script></f:section>' +
        '<f:asset.script>first()</f:asset.script>Body',
      { tone: '"warm"' },
    )
    expect(output).toBe('Body')
    expect(tags().head).toEqual([{ tag: 'meta', attributes: { name: 'tone', content: '"warm"' } }])
    expect(tags().body.map(({ text }) => text)).toEqual(['first()', 'last()'])
  })

  it('are read from the template and not from its layout', async () => {
    const { tags } = await render(
      '<f:layout name="Frame" /><f:section name="HeaderAssets"><style>a{}</style></f:section>',
      {},
      { 'views/Frame.html': '<f:section name="FooterAssets"><script>no()</script></f:section>' },
    )
    expect(tags()).toEqual({ head: [{ tag: 'style', attributes: {}, text: 'a{}' }], body: [] })
  })
})

describe('under Express', () => {
  const template = `<f:asset.css href="/{name}.css" />${DOCUMENT}`

  it.each([
    ['res.render', (_, res) => res.render('Page')],
    ['fluid.render with res.locals', async (fluid, res) => res.send(await fluid.render('Page', res.locals))],
  ])("gives each response its own assets when %s runs in another request's context", async (_, respond) => {
    const root = createProject({ 'Page.html': template })
    const fluid = createFluid({ templateRootPaths: [root] })
    const app = express().engine('html', fluid.express).set('view engine', 'html').set('views', root)
    const waiting = []
    app.use(pagewright({ root })).get('/:name', (req, res) => {
      res.locals.name = req.params.name
      if (waiting.push(res) === 2) for (const each of waiting) respond(fluid, each)
    })
    const origin = await serve(app)
    const stylesOf = async (path) => assetsIn(await (await fetch(origin + path)).text()).head
    expect(await Promise.all(['/a', '/b'].map(stylesOf))).toEqual([['/a.css'], ['/b.css']])
  })
})
