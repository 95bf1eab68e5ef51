import { once } from 'node:events'
import { get } from 'node:http'
import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import Handlebars from 'handlebars'
import { Liquid } from 'liquidjs'
import { runWithPage } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { asset, registerHandlebars, registerLiquid } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { scanText } from '../../../src/discovery/syntaxes.ts'
import { createPage } from '../../support/create-page.ts'
import { createApp, EXPRESS_VERSIONS } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'
import { DOCUMENT, parseTags } from '../../support/tags.ts'

const NAVIGATE = { 'sec-fetch-mode': 'navigate' }

describe('Early Hints', () => {
  async function start(earlyHints, count = 1) {
    const names = Array.from({ length: count }, (_, index) => `part${index}`)
    const files = names.flatMap((name) => [
      [`${name}.css`, `.${name}{top:0}`],
      [`${name}.js`, `${name}()`],
    ])
    const { app, root } = createApp(EXPRESS_VERSIONS[0][1], Object.fromEntries(files))
    app.use(pagewright({ root, earlyHints }), (_, res) => {
      for (const name of names) res.assets.addJavaScript(name, `${name}.js`, {}, { priority: true })
      for (const name of names) res.assets.addStyleSheet(name, `${name}.css`)
      res.assets.addJavaScript('personal', 'https://cdn.example/a.js')
      res.send(DOCUMENT)
    })
    return serve(app)
  }

  async function visit(url, headers = NAVIGATE) {
    const hints = []
    const request = get(url, { headers }).on('information', (info) => hints.push(info.headers.link))
    const [response] = await once(request, 'response')
    return { hints, link: response.headers.link, html: await text(response) }
  }

  it('are off by default', async () => {
    const origin = await start(undefined)
    await visit(origin)
    expect(await visit(origin)).toMatchObject({ hints: [], link: undefined })
  })

  it('name the built files that the path needed last time', async () => {
    const origin = await start(true)
    const first = await visit(origin)
    expect(first.link).toMatch(/^<\S+\.css>; rel=preload; as=style, <\S+\.js>; rel=preload; as=script$/)
    const hintsOf = async (path) => (await visit(origin + path)).hints
    expect([first.hints, await hintsOf('/?page=2'), await hintsOf('/other')]).toEqual([[], [first.link], []])
  })

  it('go only to navigations, and never over HTTP/1.0', async () => {
    const origin = await start(true)
    await visit(origin)
    expect((await visit(origin, {})).hints).toEqual([])
    const { host, port } = new URL(origin)
    const socket = connect(port, '127.0.0.1')
    socket.write(`GET / HTTP/1.0\r\nHost: ${host}\r\nSec-Fetch-Mode: navigate\r\n\r\n`)
    expect(await text(socket)).toMatch(/^HTTP\/1\.1 200/)
  })

  it('stay under 2 KB for 200 files, CSS first, while the page keeps all tags', async () => {
    const { link, html } = await visit(await start(true, 100))
    expect(link.length).toBeGreaterThan(1500)
    expect(link.length).toBeLessThan(2048)
    expect([link.includes('as=script'), parseTags(html).head.length]).toEqual([false, 200])
  })
})

describe('preload and preconnect', () => {
  const handlebars = Handlebars.create()
  const liquid = new Liquid()
  registerHandlebars(handlebars)
  registerLiquid(liquid)

  it.each([
    [
      'a.js',
      "asset.preload('a.woff2'); asset.preconnect('//b')",
      (code) => new Function('asset', code)(asset),
    ],
    [
      'a.hbs',
      '{{asset.preload "a.woff2"}}{{asset.preconnect "//b"}}',
      (code) => handlebars.compile(code)({}),
    ],
    [
      'a.liquid',
      "{% asset_preload 'a.woff2' %}{% asset_preconnect '//b' %}",
      (code) => liquid.parseAndRender(code),
    ],
    [
      'a.html',
      '<f:asset.preload href="a.woff2" /><f:asset.preconnect href="//b" />',
      (code) => createFluid().renderString(code),
    ],
  ])('are written once from %s, and Vite finds the file', async (name, code, render) => {
    const { page } = createPage({ 'a.woff2': 'font' })
    await runWithPage(page, () => Promise.all([render(code), render(code)]))
    expect(parseTags(page.inject(DOCUMENT)).head.map(({ attributes }) => attributes)).toEqual([
      {
        rel: 'preload',
        href: expect.stringMatching(/^\/_pagewright\/a-\w+\.woff2$/),
        as: 'font',
        crossorigin: '',
      },
      { rel: 'preconnect', href: '//b' },
    ])
    expect(scanText(code, name)).toMatchObject([{ kind: 'file', source: 'a.woff2' }])
  })

  it('preloads a module as a module, and asks what an unknown type is', () => {
    const { page } = createPage({ 'a.ts': 'export {}' })
    expect(page.addPreload('a.ts').inject('')).toMatch(/^<link rel="modulepreload" href="[^"]+">$/)
    expect(() => page.addPreload('/data')).toThrow('an "as" attribute')
  })
})
