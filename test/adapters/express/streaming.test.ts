import { once } from 'node:events'
import { get } from 'node:http'
import { createGunzip } from 'node:zlib'
import compression from 'compression'
import fc from 'fast-check'
import { BeforeAssetsRenderingEvent, createPagewright, getAssetCollector } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createElement, Suspense, use } from 'react'
import { renderToPipeableStream } from 'react-dom/server'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { describeInBrowser, openTab } from '../../support/browser.ts'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'

const HEAD = '<!doctype html><html><head><title>x</title></head><body>'
const END = '</body></html>'
const link = (name) => `<link rel="stylesheet" href="/${name}">`
const script = (name) => `<script src="/${name}"></script>`
const css = (res, name, options) => res.assets.addStyleSheet(name, `/${name}`, {}, options)
const js = (res, name, options) => res.assets.addJavaScript(name, `/${name}`, {}, options)

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  async function start(route, { options, before = [], after = [], files, prepare } = {}) {
    const { app, root } = createApp(express, files)
    const pw = createPagewright({ root, ...options })
    const errors = []
    prepare?.(pw)
    app.use(...before, pagewright(pw), ...after).get('/', (_, res) => route(res.type('html')))
    app.use((error, _req, _res, next) => next(errors.push(error) && error))
    return { errors, origin: await serve(app) }
  }
  const bodyOf = async (route, setup) => (await rawRequest((await start(route, setup)).origin)).text

  it.each(['nowhere', 'before', 'after'])('sends the head at once, with compression() %s', async (place) => {
    const { origin } = await start(
      (res) => {
        css(res, 'a')
        res.write(HEAD)
      },
      { [place]: [compression()] },
    )
    const [response] = await once(get(origin, { headers: { 'accept-encoding': 'gzip' } }), 'response')
    const [first] = await once(place === 'nowhere' ? response : response.pipe(createGunzip()), 'data')
    expect(String(first)).toBe(HEAD.replace('</head>', `${link('a')}</head>`))
    response.on('error', () => {}).destroy()
  })

  it('writes later CSS once, before its markup, and scripts at the end', async () => {
    const text = await bodyOf((res) => {
      js(res, 'early')
      res.write(`${HEAD}<p>one</p>`)
      for (const name of ['two', 'three']) {
        css(res, 'card')
        js(res, 'card')
        res.write(`<p>${name}</p>`)
      }
      res.end(END)
    })
    expect(text).toBe(
      `${HEAD}<p>one</p>${link('card')}<p>two</p><p>three</p>${script('early')}${script('card')}${END}`,
    )
  })

  it.each([
    ['<p title="a', '">b</p>', '|<p title="a">b</p>'],
    ['<script>"a', '"</script>', '|<script>"a"</script>'],
    ['<!-- a', ' -->', '|<!-- a -->'],
    ['<p>&am', 'p;</p>', '<p>&amp;|</p>'],
    ['<svg><svg/><g>', '</g></svg><p>', '<svg><svg/><g></g></svg>|<p>'],
    [
      '<template><template></template>',
      '<b></template><p>',
      '<template><template></template><b></template>|<p>',
    ],
    ['<select><option>', 'a</select>', '<select><option>a</select>|'],
    ['<pre>', '\na</pre>', '<pre>\na|</pre>'],
  ])('finds a safe place after %j', async (first, second, expected) => {
    const text = await bodyOf((res) => {
      res.write(HEAD + first)
      css(res, 'a')
      res.end(second + END)
    })
    expect(text).toBe(HEAD + expected.replace('|', link('a')) + END)
  })

  it('lets an asset wait for a dependency that comes later', async () => {
    const text = await bodyOf((res) => {
      js(res, 'plugin', { priority: true, after: 'jquery' })
      res.write(HEAD)
      js(res, 'jquery')
      res.end(`<p>${END}`)
    })
    expect(text).toBe(`${HEAD}${script('jquery')}${script('plugin')}<p>${END}`)
  })

  it("fires the head's events with the head, and the footer's at the end", async () => {
    const log = []
    const prepare = (pw) => pw.events.on(BeforeAssetsRenderingEvent, () => log.push('e'))
    const route = (res) => {
      res.write(HEAD)
      log.push('|')
      res.end(END)
    }
    await bodyOf(route, { prepare })
    expect(log.join('')).toBe('eeeeee|ee')
  })

  it('links the CSS that a footer script imports in the head', async () => {
    const route = (res) => {
      res.assets.addJavaScript('a', 'a.js')
      res.write(HEAD)
      res.end(END)
    }
    const text = await bodyOf(route, { files: { 'a.js': 'import "./a.css"', 'a.css': 'a{top:0}' } })
    expect(text.split('</head>').map((part) => part.includes('stylesheet'))).toEqual([true, false])
  })

  it('holds the page under a hash policy, so that the header covers later code', async () => {
    const route = (res) => {
      res.write(HEAD)
      res.assets.addInlineJavaScript('a', 'run()')
      res.end(END)
    }
    const { headers } = await rawRequest((await start(route, { options: { csp: 'hash' } })).origin)
    expect(headers['content-security-policy']).toContain('sha256-')
  })

  it.each([
    ['before the head has left: an error page', '', 500],
    ['after it: a broken connection', HEAD, 'ECONNRESET'],
  ])('reports a missing file %s', async (_, first, expected) => {
    const { origin, errors } = await start((res) => {
      res.write(first)
      res.assets.addStyleSheet('a', 'missing.css')
      res.write(`${HEAD}<p>`)
      res.write('more')
      res.end(END)
    })
    const outcome = await rawRequest(origin).then(
      ({ status }) => status,
      ({ code }) => code,
    )
    expect([outcome, errors]).toMatchObject([expected, [{ name: 'AssetNotFoundError' }]])
  })

  it('reports a missing file although the writer never ends', async () => {
    onTestFinished(() => vi.useRealTimers())
    const { origin, errors } = await start((res) => {
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
      res.assets.addStyleSheet('a', 'missing.css')
      res.write(`${HEAD}<p>`)
      vi.advanceTimersByTime(10_000)
      vi.useRealTimers()
    })
    await expect(rawRequest(origin)).rejects.toMatchObject({ code: 'ECONNRESET' })
    expect(errors).toMatchObject([{ name: 'AssetNotFoundError' }])
  })

  it('passes 100 MB without keeping them', async () => {
    const row = '<p class="row">Ünïcode &amp; more text in a row</p>\n'.repeat(1000)
    let sent = 0
    let received = 0
    let mostInFlight = 0
    const { origin } = await start(async (res) => {
      js(res, 'a')
      for (res.write(HEAD); sent < 1e8; sent += Buffer.byteLength(row)) {
        mostInFlight = Math.max(mostInFlight, sent - received)
        if (!res.write(row)) await once(res, 'drain')
      }
      res.end(END)
    })
    for await (const chunk of (await once(get(origin), 'response'))[0]) received += chunk.length
    expect(received).toBe(sent + (HEAD + script('a') + END).length)
    expect(mostInFlight).toBeLessThan(2e7)
  })
})

it('gives what inject() gives, however a page is cut', () => {
  const pw = createPagewright()
  const decoy = fc.constantFrom(
    '<!--</head></body>-->',
    '<script>"</head></body>"</script>',
    '<template></body></template>',
    '\n',
  )
  const content = fc.oneof(
    decoy,
    fc.constantFrom('<p title="</body>">€😀</p>', '<svg><g/></svg>', '<textarea></body></textarea>'),
  )
  const joined = (part) => fc.array(part, { maxLength: 5 }).map((parts) => parts.join(''))
  const ending = fc.constantFrom('</body></html>', '</BODY >\n</html>\n<!-- end -->')
  const newPage = () => pw.createPage().setTitle('ü').setLanguage('de').addCssFile('/a').addJsFooterFile('/b')

  const property = fc.property(
    joined(decoy),
    joined(content),
    ending,
    fc.integer({ min: 1, max: 40 }),
    (head, body, end, size) => {
      const html = `<!doctype html><html><head><title>x</title>${head}</head><body><p>${body}${end}`
      const bytes = Buffer.from(html)
      const stream = newPage().createStream()
      const pieces = []
      for (let at = 0; at < bytes.length; at += size) pieces.push(stream.write(bytes.subarray(at, at + size)))
      expect(Buffer.concat([...pieces, stream.end()]).toString()).toBe(newPage().inject(html))
    },
  )
  fc.assert(property, { seed: 5, numRuns: 500 })
})

describeInBrowser("React's renderToPipeableStream", () => {
  it('styles and runs a component that arrives late, under a nonce policy', async () => {
    const files = { 'late.css': '.late { color: rgb(1, 2, 3) }', 'late.js': 'self.ran = true' }
    const { app, root } = createApp(EXPRESS_VERSIONS[0][1], files)
    function Late({ data }) {
      const text = use(data)
      getAssetCollector().addStyleSheet('late', 'late.css').addJavaScript('late', 'late.js')
      return createElement('p', { className: 'late' }, text)
    }
    app.use(pagewright({ root, csp: 'nonce' })).get('/', (_, res) => {
      const data = new Promise((resolve) => setTimeout(resolve, 50, 'here'))
      const main = createElement(
        'main',
        null,
        createElement(Suspense, { fallback: '…' }, createElement(Late, { data })),
      )
      const page = createElement('html', null, createElement('head'), createElement('body', null, main))
      const stream = renderToPipeableStream(page, {
        nonce: res.page.getNonce(),
        onShellReady: () => stream.pipe(res.type('html')),
      })
    })
    const origin = await serve(app)
    expect((await rawRequest(origin)).text).toMatch(
      /….*<link rel="stylesheet".*class="late".*<script src.*<\/body>/s,
    )

    const { tab, problems } = await openTab()
    await tab.goto(origin)
    const color = await tab.locator('main .late').evaluate((element) => getComputedStyle(element).color)
    expect([color, await tab.evaluate('self.ran'), problems]).toEqual(['rgb(1, 2, 3)', true, []])
  })
})
