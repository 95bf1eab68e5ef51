import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { gunzipSync, gzipSync } from 'node:zlib'
import compression from 'compression'
import { pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { writeFiles } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'

const PAGE = '<!doctype html><html><head><title>5 €</title></head><body><p>ü😀</p></body></html>'
const STYLE = '<style>a{content:"ü😀"}</style>'
const FILLED = PAGE.replace('</head>', `${STYLE}</head>`).replace(
  '</body>',
  '<script src="/a.js"></script></body>',
)

const WAYS = {
  send: (res) => res.send(PAGE),
  'send a Buffer': (res) => res.type('html').send(Buffer.from(PAGE)),
  render: (res) => res.render('page'),
  end: (res) => res.type('html').end(PAGE),
  'writeHead and write': (res) => {
    res.writeHead(200, {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Length': Buffer.byteLength(PAGE),
    })
    res.write(PAGE.slice(0, 30))
    res.end(PAGE.slice(30))
  },
  pipe: (res, root) => createReadStream(join(root, 'page.html'), { highWaterMark: 7 }).pipe(res.type('html')),
  sendFile: (res, root) => res.sendFile(join(root, 'page.html')),
}

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  async function start(respond, { before = [], after = [], files = {} } = {}) {
    const { app, root } = createApp(express, { 'views/page.ejs': PAGE, 'page.html': PAGE, ...files })
    app.use(...before, pagewright({ root }), ...after)
    app.get('/', (req, res) => {
      res.assets.addInlineStyleSheet('a', 'a{content:"ü😀"}').addJavaScript('a', '/a.js')
      respond(res, root, req)
    })
    return { root, origin: await serve(app) }
  }
  const get = async (respond, setup, options) => rawRequest((await start(respond, setup)).origin, options)

  describe.each(Object.entries(WAYS))('%s', (_, respond) => {
    it('fills the page, and any length counts the final bytes', async () => {
      const { text, headers } = await get(respond)
      expect(text).toBe(FILLED)
      expect(headers['content-length'] ?? String(Buffer.byteLength(FILLED))).toBe(
        String(Buffer.byteLength(FILLED)),
      )
    })

    it.each(['before', 'after'])('works with compression() mounted %s', async (place) => {
      const setup = { [place]: [compression({ threshold: 0 })] }
      const { bytes } = await get(respond, setup, { headers: { 'accept-encoding': 'gzip' } })
      expect(gunzipSync(bytes).toString()).toBe(FILLED)
    })

    it('answers HEAD without a wrong length', async () => {
      const { status, headers, text } = await get(respond, {}, { method: 'HEAD' })
      expect([status, text]).toEqual([200, ''])
      expect([undefined, String(Buffer.byteLength(FILLED))]).toContain(headers['content-length'])
    })
  })

  it.each([
    ['render', WAYS.render],
    ['sendFile', WAYS.sendFile],
    ["send with the app's own ETag", (res) => res.set('ETag', '"v1"').send(PAGE)],
  ])('%s answers 304 until an asset changes', async (_, respond) => {
    const { root, origin } = await start(
      (res, root) => {
        res.assets.addStyleSheet('b', 'b.css')
        respond(res, root)
      },
      { files: { 'b.css': 'b{color:red}' } },
    )
    const first = await rawRequest(origin)
    const again = async () =>
      (await rawRequest(origin, { headers: { 'if-none-match': first.headers.etag } })).status
    expect([first.headers['last-modified'], await again()]).toEqual([undefined, 304])
    writeFiles(root, { 'b.css': 'b{color:green}' })
    expect(await again()).toBe(200)
  })

  it.each(['weak', 'strong', false, (body) => `"${body.length}"`])(
    'has the headers of res.send() with etag: %s',
    async (etag) => {
      const { app, root } = createApp(express)
      app.set('etag', etag).get('/bare', (_, res) => res.send(FILLED))
      app.use(pagewright({ root }), (_, res) => {
        res.assets.addInlineStyleSheet('a', 'a{content:"ü😀"}').addJavaScript('a', '/a.js')
        res.send(PAGE)
      })
      const origin = await serve(app)
      const [bare, filled] = [await rawRequest(`${origin}/bare`), await rawRequest(origin)]
      expect({ ...filled.headers, date: '' }).toEqual({ ...bare.headers, date: '' })
    },
  )

  it("hands the filled page to earlier middleware's own send()", async () => {
    const wrapping = (_, res, next) => {
      const { send } = res
      res.send = (body) => send.call(res, body.toUpperCase())
      next()
    }
    expect((await get(WAYS.send, { before: [wrapping] })).text).toBe(FILLED.toUpperCase())
  })

  it('gives the same page wherever it is split', async () => {
    const bytes = Buffer.from(PAGE)
    const { origin } = await start((res, _, req) => {
      res.type('html').write(bytes.subarray(0, Number(req.query.at)))
      setImmediate(() => res.end(bytes.subarray(Number(req.query.at))))
    })
    for (let at = 0; at <= bytes.length; at++)
      expect((await rawRequest(`${origin}/?at=${at}`)).text).toBe(FILLED)
  })

  it('calls each callback once', async () => {
    const calls = []
    let ended
    const finished = new Promise((resolve) => {
      ended = resolve
    })
    const { text } = await get((res) => {
      res.type('html').write(new TextEncoder().encode(PAGE.slice(0, 60)), () => {
        calls.push('bytes')
        res.write(Buffer.from(PAGE.slice(60)).toString('hex'), 'hex', () => {
          calls.push('text')
          res.end(() => ended(calls.push('end')))
        })
      })
    })
    await finished
    expect([text, calls]).toEqual([FILLED, ['bytes', 'text', 'end']])
  })

  it.each(['html', 'application/octet-stream'])(
    'holds back a writer of %s while the client does not read',
    async (type) => {
      let written = 0
      function* endless() {
        yield PAGE.slice(0, PAGE.indexOf('<p>'))
        for (; written < 4000; written++) yield `<p>${'x'.repeat(65_536)}</p>`
      }
      const { origin } = await start((res) => Readable.from(endless()).pipe(res.type(type)))
      const response = await fetch(origin)
      await new Promise((resolve) => setTimeout(resolve, 200))
      expect(written).toBeLessThan(1000)
      await response.body.cancel()
    },
  )

  it.each([
    ['JSON', (res) => res.json(PAGE), JSON.stringify(PAGE)],
    ['an image', (res) => res.type('svg').end(PAGE), PAGE],
    ['a Buffer without a type', (res) => res.send(Buffer.from(PAGE)), PAGE],
    ['a redirect', (res) => res.status(302).location('/x').send(PAGE), PAGE],
    ['204', (res) => res.status(204).type('html').end(), ''],
    ['206', (res) => res.status(206).type('html').end(PAGE), PAGE],
    [
      'an encoded body',
      (res) => res.type('html').set('Content-Encoding', 'gzip').send(gzipSync(PAGE)),
      gzipSync(PAGE),
    ],
    ['a download', (res, root) => res.download(join(root, 'page.html')), PAGE],
    ['text without a type', (res) => res.end('ok'), 'ok'],
  ])('passes %s unchanged', async (_, respond, expected) => {
    expect((await get(respond)).bytes).toEqual(Buffer.from(expected))
  })

  it('passes server-sent events at once', async () => {
    const { origin } = await start((res) => {
      res.writeHead(200, ['Content-Type', 'text/event-stream', 'Set-Cookie', 'a=1', 'Set-Cookie', 'b=2'])
      res.write('data: 1\n\n')
    })
    const response = await fetch(origin)
    const reader = response.body.getReader()
    expect(Buffer.from((await reader.read()).value).toString()).toBe('data: 1\n\n')
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2'])
    await reader.cancel()
  })

  it('fills a document that was sent without a type', async () => {
    expect((await get((res) => res.end(PAGE))).text).toBe(FILLED)
  })

  it.each([
    ['UTF-16', Buffer.from(`\ufeff${PAGE.replace('😀', '')}`, 'utf16le')],
    ['Windows-1252', Buffer.from(PAGE.replace('€', '\x80').replace('😀', ''), 'latin1')],
  ])('reads a file in %s and sends UTF-8', async (_, content) => {
    const { text, headers } = await get(WAYS.sendFile, { files: { 'page.html': content } })
    expect(text).toBe(FILLED.replace('ü😀</p>', 'ü</p>'))
    expect(headers['content-type']).toMatch(/utf-8/i)
  })

  it('sends the very same bytes and validators when nothing is registered', async () => {
    const content = Buffer.from('<!doctype html><p>\xfc\r\n', 'latin1')
    const { app, root } = createApp(express, { 'page.html': content })
    app.use(pagewright({ root }), express.static(root))
    const { bytes, headers } = await rawRequest(`${await serve(app)}/page.html`)
    expect([bytes, headers['last-modified']]).toEqual([content, expect.any(String)])
  })

  it('refuses to buffer more than 64 MiB', async () => {
    const { status, text } = await get((res) => {
      res.type('html').set('Content-Length', 65 * 2 ** 20)
      for (let count = 0; count < 65; count++) res.write(Buffer.alloc(2 ** 20, 'x'))
      res.end()
    })
    expect([status, text]).toEqual([500, expect.stringContaining('at most 67108864 are buffered')])
  })
})
