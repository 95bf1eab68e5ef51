import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import express from 'express'
import { createPagewright, runWithPage } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { asset, createAssetHelpers } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { thrownBy } from '../support/thrown-by.ts'
import { codeIn, serveViews } from './render-views.ts'

const hashed = (stem, rest) => new RegExp(`^/_pagewright/${stem}-[\\da-f]{16}${rest}$`)

function setUp(files, options = {}) {
  const root = createProject(files)
  const pw = createPagewright({ root, mode: 'production', ...options })
  const page = pw.createPage()
  return { root, pw, page, helpers: createAssetHelpers(() => page) }
}

describe('asset.url', () => {
  it.each([
    ['images/logo.svg', hashed('logo', '.svg')],
    ['images/logo.svg#a/../b', hashed('logo', '.svg#a/\\.\\./b')],
    ['./images/logo.svg?v=1#icon', hashed('logo', '.svg\\?v=1#icon')],
    ['docs/Größe 100% #1.pdf#page=2', hashed('Gro-e-100-1', '.pdf#page=2')],
    ['images/logo.old#2.png', hashed('logo-old-2', '.png')],
    ['EXT:shop/data.json', hashed('data', '.json')],
    ['icons/cart.svg', hashed('cart', '.svg')],
    ['card.css', hashed('card', '.css')],
    ['worker.ts?x', hashed('worker', '.js\\?x')],
  ])('publishes %s', (source, url) => {
    const { helpers } = setUp(
      {
        'images/logo.svg': '<svg/>',
        'images/logo.old#2.png': 'png',
        'docs/Größe 100% #1.pdf': 'pdf',
        'shop/data.json': '{}',
        'node_modules/icons/cart.svg': '<svg/>',
        'card.css': 'a { color: red }',
        'worker.ts': 'const a: number = 1',
      },
      { extensions: { shop: 'shop' } },
    )
    expect(helpers.url(source)).toMatch(url)
  })

  it.each(['https://cdn.example/a.png?x#y', '//cdn.example/a.png', '/a b.png', 'data:image/png;base64,AA'])(
    'leaves %s as written',
    (source) => expect(setUp({}).helpers.url(source)).toBe(source),
  )

  it('takes a URL object, and starts with the base', () => {
    const { root, helpers } = setUp({ 'a #1.svg': '<svg/>' }, { base: 'https://cdn.example/x/' })
    const url = new URL('./a%20%231.svg#icon', pathToFileURL(join(root, 'card.js')))
    expect(helpers.url(url)).toMatch(/^https:\/\/cdn\.example\/x\/a-1-\w{16}\.svg#icon$/)
  })

  it.each([
    ['logo.svgg', 2003],
    ['.env', 2002],
    ['../outside.png', 2004],
    ['server.key', 2401],
    ['package.json', 2401],
    ['views/page.ejs', 2401],
    ['slider/css', 2400],
    ['views/', 2402],
    [undefined, 4006],
  ])('refuses %s', (source, code) => {
    const { helpers } = setUp({
      '.env': '',
      'server.key': '',
      'package.json': '{}',
      'views/page.ejs': '',
      'node_modules/slider/package.json': '{ "exports": { "./css": "./slider.css" } }',
      'node_modules/slider/slider.css': '',
    })
    expect(thrownBy(() => helpers.url(source))).toMatchObject({ code })
  })

  it('does not let a favicon be what only asset.url may publish', () => {
    const { page, helpers } = setUp({ 'data.json': '{}' })
    helpers.url('data.json')
    expect(thrownBy(() => page.setFavIcon('data.json').render())).toMatchObject({ code: 2000 })
  })

  it.each([
    [
      'ejs',
      `<img src="<%= asset.url('./a.svg?a&b') %>"><% asset.inlineCss(() => { %>a{mask:url(<%= asset.url('./a.svg') %>)}<% }) %>`,
    ],
    [
      'eta',
      `<img src="<%= it.asset.url('./a.svg?a&b') %>"><% asset.inlineCss(() => { %>a{mask:url(<%= asset.url('./a.svg') %>)}<% }) %>`,
    ],
    [
      'pug',
      `mixin image(src)\n  img(src=src)\n+image(asset.url('./a.svg?a&b'))\np(title=asset.url('./a.svg'))\n+inlineCss.\n  a{mask:url(#{asset.url('./a.svg')})}`,
    ],
    [
      'hbs',
      `{{#with (asset.url "./a.svg?a&b")}}<img src="{{this}}">{{/with}}{{#asset.inlineCss}}a{mask:url({{asset.url "./a.svg"}})}{{/asset.inlineCss}}`,
    ],
    [
      'njk',
      `<img src="{{ asset.url('views/a.svg?a&b') }}">{% inlineCss %}a{mask:url({{ asset.url('views/a.svg') }})}{% endinlineCss %}`,
    ],
    [
      'liquid',
      `<img src="{{ './a.svg?a&b' | asset_url }}">{% asset_inline_css %}a{mask:url({{ './a.svg' | asset_url }})}{% endasset_inline_css %}`,
    ],
  ])('is a value that %s escapes, in HTML and in a block', async (engine, template) => {
    const files = { [`views/page.${engine}`]: template, 'views/a.svg': '<svg/>' }
    const { html } = await (
      await serveViews(engine, files, engine === 'liquid' ? { outputEscape: 'escape' } : {})
    )()
    expect(html).toMatch(/<img src="\/_pagewright\/a-\w{16}\.svg\?a&amp;b"/)
    expect(codeIn('style', html)).toMatch(/^a\{mask:url\(\/_pagewright\/a-\w{16}\.svg\)\}$/)
  })

  it('is f:asset.url in Fluid', async () => {
    const { root, page } = setUp({
      'views/Page.html': `<f:asset.url src="./a.svg?a&b" /> {f:asset.url(src: './a.svg')}`,
      'views/a.svg': '<svg/>',
    })
    const fluid = createFluid({ templateRootPaths: [join(root, 'views')] })
    const html = await runWithPage(page, () => fluid.render('Page'))
    expect(html).toMatch(/^(\/_pagewright\/a-\w{16}\.svg)\?a&amp;b \1$/)
  })

  it('has cached fragments rendered again when the file changes, and only then', async () => {
    const { root, pw } = setUp({ 'a.svg': 'one' }, { mode: 'development' })
    let renders = 0
    const inner = () => `${++renders} ${asset.url('a.svg')}`
    const visit = () => pw.createPage().cached('outer', {}, (outer) => outer.cached('inner', {}, inner))
    const first = await visit()
    expect(await visit()).toBe(first)
    writeFiles(root, { 'a.svg': 'other' })
    const [count, url] = (await visit()).split(' ')
    expect(count).toBe('2')
    expect(first).not.toContain(url)
  })

  it.each(['/page', '/fragment'])('keeps the cached %s current when the URL was handed in', async (path) => {
    const { root, pw } = setUp({ 'a.svg': 'one', 'unused.svg': 'one' }, { mode: 'development' })
    let renders = 0
    const render = ({ locals }) => `<img src="${locals.logo}" alt="${++renders}">`
    const app = express().use(pagewright(pw), (_req, res, next) => {
      Object.assign(res.locals, { logo: asset.url('a.svg'), unused: asset.url('unused.svg') })
      next()
    })
    app.get('/page', pageCache({ ttl: 60 }), (_req, res) => res.send(render(res)))
    app.get('/fragment', async (_req, res) => res.send(await res.page.cached('a', {}, () => render(res))))
    const origin = await serve(app)
    const visit = async () => (await fetch(origin + path)).text()
    const first = await visit()
    writeFiles(root, { 'unused.svg': 'other' })
    expect(await visit()).toBe(first)
    writeFiles(root, { 'a.svg': 'other' })
    expect(await visit()).toBe(
      `<img src="${createAssetHelpers(() => pw.createPage()).url('a.svg')}" alt="2">`,
    )
  })
})
