import { Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.ts'
import { assetsIn, parseTags } from '../support/tags.ts'
import { documentWith, start } from './start.ts'

/** An app whose handler counts its calls, and sends the count with whatever `more` adds to its answer. */
async function startCounting(framework, more, setup) {
  let renders = 0
  const handle = async (context) => {
    const count = ++renders
    context.assets.addStyleSheet('card', 'card.css')
    const { extra = '', wrap = (html) => html, ...answer } = (await more?.(context)) ?? {}
    return { body: wrap(documentWith(`#${count}#${extra}`)), ...answer }
  }
  const app = await start(framework, handle, { cache: {}, ...setup })
  const count = async (headers = {}, path = '/') =>
    Number(/#(\d+)#/.exec((await app.request.get(path).set(headers)).text)[1])
  return { ...app, count }
}

describe.each(FRAMEWORKS)('%s', (framework) => {
  it.each([
    ['text', (html) => html],
    ['a stream', (html) => Readable.from([html.slice(0, 50), html.slice(50)])],
  ])('answers like a handler that sends %s, until a tag is flushed', async (_, wrap) => {
    const more = ({ page }) => page.addCacheTags('news') && { wrap, headers: { 'x-handler': 'yes' } }
    const { pw, request, count } = await startCounting(framework, more, {
      options: { csp: 'hash' },
      compress: true,
    })
    const miss = await request.get('/')
    for (const _ of [1, 2]) {
      const hit = await request.get('/').expect(200, miss.text)
      for (const name of ['x-handler', 'content-type', 'content-security-policy', 'content-encoding']) {
        expect(hit.headers[name]).toBe(miss.headers[name])
      }
    }
    expect(assetsIn(miss.text).head).toEqual([expect.stringContaining('card-')])
    await pw.cache.flushByTag('news')
    expect(await count()).toBe(2)
  })

  it("gives a hit this response's nonce, and fills its holes", async () => {
    const more = async ({ page }) => ({ extra: await page.hole('visit') })
    const { pw, request } = await startCounting(framework, more, { options: { csp: 'nonce' } })
    let visits = 0
    pw.holes.define('visit', (_page, _data, req) => `visit ${req && ++visits}`)
    for (const visit of [1, 2]) {
      const { text, headers } = await request.get('/')
      expect(text).toContain(`#1#visit ${visit}`)
      expect(headers['content-security-policy']).toContain(
        `'nonce-${parseTags(text).head[0].attributes.nonce}'`,
      )
    }
  })

  it('renders once for simultaneous misses, and keeps variants and visitors apart', async () => {
    const { count } = await startCounting(framework, () =>
      sleep(100, { headers: { vary: 'Accept-Language' } }),
    )
    expect(await Promise.all([count(), count(), count()])).toEqual([1, 1, 1])
    const german = { 'accept-language': 'de' }
    expect([await count(german), await count(german), await count({ cookie: 'a=1' })]).toEqual([2, 2, 3])
  })

  it.runIf(!framework.startsWith('fetch'))(
    'stores neither a late cookie nor the headers from before it',
    async () => {
      let [id, cookies] = [0, 1]
      const early = () => ({ 'x-request': String(++id) })
      const late = () => (cookies-- > 0 ? { 'set-cookie': 'sid=1' } : {})
      const { request, count } = await startCounting(framework, undefined, { early, late })
      expect([await count(), await count(), await count()]).toEqual([1, 2, 2])
      await request.get('/').expect('x-request', '4')
    },
  )

  it('removes the pages of a URL after a write to it, when asked to', async () => {
    const more = ({ headers }) => ({ status: Number(headers['x-status'] ?? 200) })
    const { request, count } = await startCounting(framework, more, { cache: { flushOnWrite: true } })
    const counts = [await count(), await count({}, '/other')]
    for (const status of ['403', '200']) {
      await request.post('/').set('x-status', status).send({})
      counts.push(await count())
    }
    expect([...counts, await count({}, '/other')]).toEqual([1, 2, 1, 5, 2])
  })
})

describe('as a shared cache', () => {
  const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toUTCString()
  const startWith = (headers) => startCounting('node:http', () => ({ headers }))

  it.each([
    { 'cache-control': 'No-Cache' },
    { 'cache-control': 'no-cache="Set-Cookie"' },
    { 'cache-control': 'public, max-age=0' },
    { 'cache-control': 'max-age=60, s-maxage=0' },
    { 'cache-control': 'max-age=soon' },
    { 'cache-control': 'max-age=60', age: '60' },
    { expires: inSeconds(-10) },
    { expires: '3600' },
  ])('does not reuse an answer with %j', async (headers) => {
    const { count } = await startWith(headers)
    expect([await count(), await count()]).toEqual([1, 2])
  })

  it.each([
    [() => ({ 'cache-control': 'max-age=600' }), 0],
    [() => ({ 'cache-control': 'max-age=0, s-maxage="600", ext="no-cache"', expires: '0' }), 0],
    [() => ({ 'cache-control': 'max-age=700', age: '100' }), 100],
    [() => ({ expires: inSeconds(600) }), 0],
  ])('reuses an answer for as long as its headers say, and tells its age (%#)', async (headers, age) => {
    const { request, count } = await startWith(headers())
    vi.useFakeTimers({ toFake: ['Date'] })
    onTestFinished(() => vi.useRealTimers())
    await count()
    vi.setSystemTime(Date.now() + 500_000)
    await request
      .get('/')
      .expect('age', String(500 + age))
      .expect(/#1#/)
    vi.setSystemTime(Date.now() + 101_000)
    expect(await count()).toBe(2)
  })

  it('does not store for a request that says no-store', async () => {
    const { count } = await startWith({})
    expect([await count({ 'cache-control': 'no-store' }), await count(), await count()]).toEqual([1, 2, 2])
  })
})
