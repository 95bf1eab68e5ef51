import express from 'express'
import helmet from 'helmet'
import { AssetRenderer, createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { expect, it } from 'vitest'
import { serve } from '../support/serve.ts'
import { describeMatrix } from '../support/slow.ts'
import { assetsIn, parseTags } from '../support/tags.ts'
import { builtOnce, documentOf, namingAll, noise, startBundled, use } from './bundled-app.ts'

const FILES = namingAll({
  'a.css': 'a { order: 1 }',
  'b.css': 'b { order: 2 }',
  'c.css': 'c { order: 3 }',
  'remote.css': '@import "https://fonts.example/font.css"; r { order: 4 }',
  'large.css': `l::after { content: "${noise(30_000)}" }`,
  'text.css': 't::after { content: "</style><script>ü" }',
  'lib/dot.svg': `<svg xmlns="http://www.w3.org/2000/svg"><!--${noise(5000)}--></svg>`,
  'image.css': 'i { background: url(./lib/dot.svg) }',
  'lib/imported.css': 'm { order: 5 }',
  'widget.js': `import './lib/imported.css'; self.widget = true`,
})

describeMatrix(['esbuild', 'Vite 8'])('stylesheets that %s has built', (builder) => {
  const project = builtOnce(builder, FILES)
  const start = (route, options) => startBundled(project, { '/': route }, options)
  const stylesIn = (html) =>
    parseTags(html).head.filter(({ tag, attributes }) => tag === 'style' || attributes.rel === 'stylesheet')
  const stylesOf = async (route, options) => stylesIn(await (await start(route, options)).html())
  const selectorsIn = (css) => css.match(/\b[a-z](?=\{|:+after)/g).join('')

  it('become one inline element, in the order of the cascade, with what scripts import', async () => {
    const styles = await stylesOf(['c.css', 'widget.js', 'a.css', ['b.css', { priority: true }]])
    expect(styles.map(({ tag, text }) => [tag, selectorsIn(text)])).toEqual([['style', 'bcam']])
  })

  it.each([
    ['they are large', ['b.css', 'large.css', 'a.css'], {}, 'bla'],
    ['inlineCss is lower', ['b.css', 'a.css'], { bundle: { inlineCss: 10 } }, 'ba'],
    ['inlineCss is false', ['b.css', 'a.css'], { bundle: { inlineCss: false } }, 'ba'],
    ['the policy is not ours', ['b.css', 'a.css'], { before: helmet() }, 'ba'],
    ['ours only reports', ['b.css', 'a.css'], { before: helmet(), csp: { reportOnly: true } }, 'ba'],
  ])('become one cached file when %s', async (_, sources, options, order) => {
    const app = await start(sources, options)
    const styles = stylesIn(await app.html())
    expect(styles.map(({ tag }) => tag)).toEqual(['link'])
    const file = await fetch(app.origin + styles[0].attributes.href)
    expect(selectorsIn(await file.text())).toBe(order)
    expect(Object.fromEntries(file.headers)).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': 'public, max-age=31536000, immutable',
    })
    expect(file.headers.has('content-security-policy')).toBe(false)
  })

  it('are inlined in the head and not in the footer', async () => {
    const app = await start([['a.css', { priority: true }], 'b.css', 'c.css'], { footerStyles: 'all' })
    expect(assetsIn(await app.html())).toEqual({
      head: ['a{order:1}'],
      body: [expect.stringMatching(/page-.*\.css$/)],
    })
  })

  it('are not inlined under a policy in a meta tag', async () => {
    const route = (asset) => {
      use(asset, ['a.css'])
      return documentOf('', `<meta http-equiv="Content-Security-Policy" content="default-src 'self'">`)
    }
    expect((await stylesOf(route)).map(({ tag }) => tag)).toEqual(['link'])
  })

  it('are inlined under a policy that we extend', async () => {
    const [style] = await stylesOf(['a.css'], { before: helmet(), csp: 'nonce' })
    expect(style).toMatchObject({ tag: 'style', attributes: { nonce: expect.any(String) } })
  })

  it('stay apart around a URL, other attributes, another medium and a remote import', async () => {
    const styles = await stylesOf([
      'a.css',
      '/theirs.css',
      ['b.css', { id: 'theme' }],
      ['c.css', { media: 'print' }],
      ['text.css', { media: 'print' }],
      'image.css',
      'remote.css',
    ])
    expect(
      styles.map(
        ({ text, attributes: { id, media, href } }) => id ?? (text ? [selectorsIn(text), media] : href),
      ),
    ).toEqual([['a', undefined], '/theirs.css', 'theme', ['ct', 'print'], ['i', undefined], ['r', undefined]])
    expect(styles.at(-1).text).toMatch(/^@import/)
  })

  it.each([14_000, false])('find their images below a mount path, with inlineCss %s', async (inlineCss) => {
    const options = {
      root: project.root,
      mode: 'production',
      bundle: { inlineCss },
      vite: builder !== 'esbuild',
    }
    const app = express().use('/shop', pagewright(options), (_, res) => {
      use(res.locals.asset, ['a.css', 'image.css'])
      res.send(documentOf())
    })
    const page = `${await serve(app)}/shop/deep/page`
    const [{ text, attributes }] = stylesIn(await (await fetch(page)).text())
    const sheet = new URL(attributes.href ?? '', page)
    const css = text ?? (await (await fetch(sheet)).text())
    const image = await fetch(new URL(/url\("?([^")]+)/.exec(css)[1], sheet))
    expect(image.headers.get('content-type')).toContain('image/svg')
  })

  it('follow the policy of each request for a cached page', async () => {
    const app = express()
      .use((req, res, next) =>
        next(void (req.get('x-strict') && res.set('Content-Security-Policy', "style-src 'self'"))),
      )
      .use(pagewright({ root: project.root, mode: 'production', bundle: true, vite: builder !== 'esbuild' }))
      .use(pageCache(), async (_, res) => {
        const fragment = (page) => page.assets.addStyleSheet('b', 'b.css') && '<b></b>'
        use(res.locals.asset, ['a.css'])
        res.send(documentOf(await res.page.cached('part', {}, fragment)))
      })
    const origin = await serve(app)
    const tags = []
    for (const strict of ['', '', '1', '']) {
      const html = await (await fetch(origin, { headers: { 'x-strict': strict } })).text()
      tags.push(...stylesIn(html).map(({ text }) => (text ? selectorsIn(text) : 'link')))
    }
    expect(tags).toEqual(['ab', 'ab', 'link', 'ab'])
  })

  it('keep their own tags in a fragment, and for a renderer that changes tags', () => {
    const inject = (html, Renderer) => {
      const pw = createPagewright({
        root: project.root,
        mode: 'production',
        bundle: true,
        vite: builder !== 'esbuild',
      })
      if (Renderer) pw.overrides.registerOverride(AssetRenderer, Renderer)
      const page = pw.createPage()
      page.assets.addStyleSheet('a', 'a.css').addStyleSheet('b', 'b.css')
      return page.inject(html)
    }
    class Commenting extends AssetRenderer {
      renderAsset(asset, tags) {
        return `<!--${asset.identifier}-->${tags}`
      }
    }
    expect(assetsIn(inject(documentOf())).head).toHaveLength(1)
    expect(inject('<p>Part</p>').match(/<link/g)).toHaveLength(2)
    expect(inject(documentOf(), Commenting)).toMatch(/<!--a--><link[^>]+><!--b--><link/)
  })
})
