import { once } from 'node:events'
import { request as httpRequest } from 'node:http'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import { getAssetCollector } from 'pagewright'
import { asset } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { rawRequest } from '../support/express-app.ts'
import { FRAMEWORKS } from '../support/frameworks.ts'
import { writeFiles } from '../support/project.ts'
import { SLOW } from '../support/slow.ts'
import { assetsIn, DOCUMENT, parseTags } from '../support/tags.ts'
import { documentWith, start, withCard } from './start.ts'

const PAGE = documentWith('<p>5 € ü😀</p>')
const FILLED = PAGE.replace('</head>', '<link rel="stylesheet" href="/a.css"></head>')
const BODIES = {
  text: () => PAGE,
  bytes: () => Buffer.from(PAGE),
  'a stream': () => Readable.from([...Buffer.from(PAGE)].map((byte) => Buffer.of(byte))),
}
const linking =
  (answer) =>
  ({ assets }) => {
    assets.addStyleSheet('a', '/a.css')
    return answer()
  }

describe.each(FRAMEWORKS)('%s', (framework) => {
  // A bare handler has no error handler of its own, and plain Node no views.
  const hasErrorPage = !framework.startsWith('fetch')

  describe.each(Object.entries(BODIES))('a page as %s', (_, body) => {
    it('is filled, and any length counts the final bytes', async () => {
      const { request } = await start(
        framework,
        linking(() => ({ body: body() })),
      )
      const length = String(Buffer.byteLength(FILLED))
      expect([length, undefined]).toContain(
        (await request.get('/').expect(200, FILLED)).headers['content-length'],
      )
      expect([length, undefined]).toContain((await request.head('/').expect(200)).headers['content-length'])
    })

    it('is filled before it is compressed', async () => {
      const { origin } = await start(
        framework,
        linking(() => ({ body: body() })),
        { compress: true },
      )
      const { bytes } = await rawRequest(origin, { headers: { 'accept-encoding': 'gzip' } })
      expect(gunzipSync(bytes).toString()).toBe(FILLED)
    })

    it("has an ETag that changes with its assets, where it had the app's own", async () => {
      const answer = withCard(() => ({ headers: { etag: '"v1"' }, body: body() }))
      const { request, root } = await start(framework, answer, { options: { mode: 'development' } })
      const { etag } = (await request.get('/')).headers
      await request.get('/').set('if-none-match', etag).expect(304)
      writeFiles(root, { 'card.css': 'a{color:green}' })
      await request.get('/').set('if-none-match', etag).expect(200)
    })

    it('gives way to an error page, which no cache keeps, if a file is missing', async () => {
      const { request, errors } = await start(framework, ({ assets }) => {
        assets.addStyleSheet('card', 'missing.css')
        return { headers: { 'cache-control': 'max-age=60' }, body: body() }
      })
      const { text, headers } = await request.get('/').expect(500)
      expect([errors, headers['cache-control']]).toMatchObject([[{ name: 'AssetNotFoundError' }], undefined])
      expect(assetsIn(text).head).toEqual(hasErrorPage ? ['/error.css'] : [])
    })
  })

  it('gives views the helpers, also after a request body', async () => {
    const { request } = await start(framework, () => {
      asset.css('/ambient.css')
      return { view: 'page' }
    })
    const { head, body } = assetsIn((await request.post('/').send({ text: 'x'.repeat(200_000) })).text)
    expect(head[0]).toBe('/ambient.css')
    await request.get(head[1]).expect(200, 'a{color:red}')
    await request.get(body[0]).expect(200, /window\.card/)
  })

  it.runIf(hasErrorPage && framework !== 'node:http')(
    'takes back the assets of a view that throws',
    async () => {
      const { request } = await start(
        framework,
        linking(() => ({ view: 'throws' })),
      )
      expect(assetsIn((await request.get('/').expect(500)).text).head).toEqual(['/a.css', '/error.css'])
    },
  )

  it('keeps the bytes of what is not markup', async () => {
    const bodies = [
      'OK',
      '',
      '{"html":"<p>a</p>"}',
      '"<b>"',
      'if (a<b) mail("<ann@shop.test>")',
      '<?xml version="1.0"?><urlset></urlset>',
    ]
    const { request } = await start(framework, (context) =>
      withCard({ body: bodies[context.url.slice(1)] })(context),
    )
    for (const [index, body] of bodies.entries()) expect((await request.get(`/${index}`)).text).toBe(body)
  })

  it.each([
    ['another type', { headers: { 'content-type': 'text/plain' } }],
    ['a redirect', { status: 302, headers: { location: '/x' } }],
    ['a download', { headers: { 'content-disposition': 'attachment' } }],
  ])('passes %s unchanged', async (_, answer) => {
    const { request } = await start(framework, withCard({ ...answer, body: PAGE }))
    expect((await request.get('/')).text).toBe(PAGE)
  })

  it('sends the head of a stream at once, later CSS in its place, and scripts at the end', async () => {
    const body = new PassThrough()
    let collector
    const { origin } = await start(framework, ({ assets }) => {
      collector = assets.addStyleSheet('a', '/a.css').addJavaScript('a', '/a.js')
      body.write('<!doctype html><html><head></head><body><p>')
      return { body }
    })
    const [response] = await once(httpRequest(origin).end(), 'response')
    const pieces = response.setEncoding('utf8')[Symbol.asyncIterator]()
    let text = (await pieces.next()).value
    expect(text).toContain('/a.css')
    collector.addStyleSheet('late', '/late.css')
    body.end('<i>late</i></body></html>')
    for await (const piece of pieces) text += piece
    expect(text).toMatch(
      /<p><link rel="stylesheet" href="\/late.css"><i>late<\/i><script src="\/a.js"><\/script><\/body>/,
    )
  })

  it.runIf(!/node:http|Express/.test(framework))(
    'stops a stream whose visitor left before it began',
    async () => {
      const [source, leaving] = [new PassThrough(), new AbortController()]
      source.write('<!doctype html><html><head>')
      const { origin } = await start(framework, async ({ page }) => {
        const closed = once(page.host.call.res, 'close')
        leaving.abort()
        await closed
        return { body: Readable.toWeb(source) }
      })
      await fetch(origin, { signal: leaving.signal }).catch(() => {})
      await expect.poll(() => source.destroyed, { timeout: 10_000 }).toBe(true)
    },
  )

  it.each(['<!-- note', '<textarea>', '<template><template>', '<svg>'])(
    'keeps the footer of a stream out of an unclosed %s',
    async (open) => {
      const pieces = [
        '<!doctype html><html><head></head><body>',
        open,
        '<g></g>'.repeat(900),
        '</body></html>',
      ]
      const { request } = await start(framework, ({ assets }) => {
        assets.addJavaScript('a', '/a.js')
        return { body: Readable.from(pieces) }
      })
      expect(assetsIn((await request.get('/')).text).body).toEqual(['/a.js'])
    },
  )

  it('keeps the bytes of streamed JSON and XML, and fills markup however it is written', async () => {
    const data = ['{"a":"<b>"}', '<?xml version="1.0"?><rss></rss>']
    const markup = ['<input x-show="n < 3">', '<img/src="a.png">', '<?xml version="1.0"?><svg></svg><p>a</p>']
    const { request } = await start(framework, ({ assets, url }) => {
      assets.addJavaScript('a', '/a.js')
      const text = [...data, ...markup][url.slice(1)]
      return { body: data.includes(text) ? Readable.from([text.slice(0, -2), text.slice(-2)]) : text }
    })
    const expected = [...data, ...markup.map((text) => `${text}<script src="/a.js"></script>`)]
    for (const [index, text] of expected.entries()) expect((await request.get(`/${index}`)).text).toBe(text)
  })

  it("allows a CDN's files that no tag names", async () => {
    const headers = { 'content-security-policy': "default-src 'self'" }
    const options = { csp: 'hash', base: 'https://cdn.example/files/' }
    const { request } = await start(framework, () => ({ headers, body: DOCUMENT }), { options })
    const policy = (await request.get('/')).headers['content-security-policy']
    for (const name of ['script', 'style', 'img', 'font'])
      expect(policy).toContain(`${name}-src 'self' https://cdn.example`)
  })

  it('holds back the writer of a stream while the visitor does not read', async () => {
    let written = 0
    function* endless() {
      yield '<!doctype html><html><head></head><body>'
      for (; written < 4000; written++) yield `<p>${'x'.repeat(65_536)}</p>`
    }
    const { origin } = await start(framework, withCard({ body: Readable.from(endless()) }))
    const [response] = await once(httpRequest(origin).end(), 'response')
    await sleep(300)
    expect(written).toBeLessThan(1000)
    response.destroy()
  })

  it.each(['nonce', 'hash'])("allows its tags by %s, on top of the handler's policy", async (csp) => {
    const { request } = await start(
      framework,
      ({ assets }) => {
        assets.addInlineJavaScript('a', 'go()')
        return { headers: { 'content-security-policy': "default-src 'self'" }, body: DOCUMENT }
      },
      { options: { csp } },
    )
    const { text, headers } = await request.get('/')
    const { nonce } = parseTags(text).body[0].attributes
    const allowed = csp === 'nonce' ? `'nonce-${nonce}'` : "'sha256-"
    expect(headers['content-security-policy']).toContain(`default-src 'self'; script-src 'self' ${allowed}`)
  })

  it('warns once when hashes make the headers too long for a proxy', async () => {
    const { request, logged } = await start(
      framework,
      ({ assets, url }) => {
        for (let id = 0; id < url.slice(1); id++) assets.addInlineJavaScript(`${id}`, `track(${id})`)
        return { body: DOCUMENT }
      },
      { options: { csp: 'hash', minify: false } },
    )
    for (const count of [50, 80, 80]) await request.get(`/${count}`).expect(200)
    expect(logged).toEqual([expect.stringMatching(/\/80 has 4\d{3} bytes of headers.*'nonce'/)])
  })

  it('answers the loader with a plan, and says that a fragment has two forms', async () => {
    const { request } = await start(
      framework,
      linking(() => ({ body: '<p>a</p>' })),
    )
    await request
      .get('/')
      .expect('vary', 'Pagewright')
      .expect('<link rel="stylesheet" href="/a.css"><p>a</p>')
    const { text, headers } = await request.get('/').set('pagewright', '1')
    expect(text.startsWith(`<p>a</p><!--${headers.pagewright}[[["link"`)).toBe(true)
  })

  it("names a page's files in Link, and in a 103 wherever the server lets it", async () => {
    const { origin, request } = await start(framework, withCard(), { options: { earlyHints: true } })
    const { link } = (await request.get('/')).headers
    expect(link).toMatch(/^<\/_pagewright\/card-\w+\.css>; rel=preload; as=style$/)
    const hints = []
    const visit = httpRequest(origin, { headers: { 'sec-fetch-mode': 'navigate' } })
    const [response] = await once(
      visit.on('information', ({ headers }) => hints.push(headers.link)).end(),
      'response',
    )
    response.resume()
    expect(hints).toEqual(framework === 'fetch on any server' ? [] : [link])
  })

  it('keeps 1,000 interleaved requests apart', SLOW, async () => {
    const { origin } = await start(framework, async ({ url, assets }) => {
      const id = Number(url.slice(1))
      await sleep(id % 7)
      getAssetCollector().addStyleSheet('ambient', `/ambient-${id}`)
      await sleep(id % 11)
      asset.css(`/helper-${id}`)
      assets.addStyleSheet('own', `/own-${id}`)
      return { body: id % 2 ? DOCUMENT : Readable.from([DOCUMENT.slice(0, 20), DOCUMENT.slice(20)]) }
    })
    const ids = Array.from({ length: 1000 }, (_, id) => id)
    const heads = []
    for (let from = 0; from < ids.length; from += 250) {
      const answers = await Promise.all(
        ids.slice(from, from + 250).map((id) => rawRequest(`${origin}/${id}`)),
      )
      heads.push(...answers.map(({ text }) => assetsIn(text).head))
    }
    expect(heads).toEqual(ids.map((id) => [`/ambient-${id}`, `/helper-${id}`, `/own-${id}`]))
  })
})
