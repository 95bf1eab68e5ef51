import { Readable } from 'node:stream'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { compress } from 'hono/compress'
import { etag } from 'hono/etag'
import { jsx } from 'hono/jsx'
import { Suspense } from 'hono/jsx/streaming'
import { jsxRenderer } from 'hono/jsx-renderer'
import { NONCE, secureHeaders } from 'hono/secure-headers'
import { pageCache, pagewright } from 'pagewright/hono'
import { asset } from 'pagewright/viewhelpers'
import supertest from 'supertest'
import { expect, it } from 'vitest'
import { serve } from '../support/serve.ts'
import { DOCUMENT, parseTags } from '../support/tags.ts'
import { expectLateCard } from './react-page.ts'
import {
  CARD,
  createInstance,
  expectFragmentWithCard,
  expectSourceToStop,
  headOf,
  pageWithFragment,
  STARTS,
} from './start.ts'

/** `answer` handles `/`, whose page has the card unless `bare` is set. */
async function start(answer, { before, after, options, bare } = {}) {
  const { pw, logged } = createInstance({ options })
  const app = new Hono()
  if (before) app.use(before)
  app.use(pagewright(pw))
  if (after) app.use(after === 'itself' ? pagewright(pw) : after)
  app.get('/', (c) => {
    if (!bare) c.var.assets.addStyleSheet('card', 'card.css')
    return answer(c)
  })
  const origin = await serve(getRequestListener(app.fetch))
  return { app, origin, logged, request: supertest(origin) }
}

const sendPage = (c) => c.html(DOCUMENT)

it.each(['before', 'after'])('has an ETag of the filled page with etag() %s it', async (place) => {
  let url = '/one.css'
  const answer = (c) => {
    c.var.assets.addStyleSheet('more', url)
    return sendPage(c)
  }
  const { request } = await start(answer, { [place]: etag() })
  const page = await request.get('/')
  await request.get('/').set('if-none-match', page.headers.etag).expect(304)
  url = '/two.css'
  await request
    .get('/')
    .set('if-none-match', page.headers.etag)
    .expect(200, /two\.css/)
  const file = await request.get(headOf(page)[0]).expect(200)
  await request.get(headOf(page)[0]).set('if-none-match', file.headers.etag).expect(304)
})

it.each(['before', 'after'])(
  'takes the nonce of secureHeaders() %s it, and keeps files public',
  async (place) => {
    const answer = (c) => {
      c.var.page.setNonce(c.var.secureHeadersNonce)
      return sendPage(c)
    }
    const middleware = secureHeaders({ contentSecurityPolicy: { styleSrc: [NONCE] } })
    const { request } = await start(answer, { [place]: middleware, options: { csp: 'nonce' } })
    const page = await request.get('/').expect('x-frame-options', 'SAMEORIGIN')
    const { nonce, href } = parseTags(page.text).head[0].attributes
    expect(page.headers['content-security-policy']).toContain(`'nonce-${nonce}'`)
    const file = await request.get(href).expect('cross-origin-resource-policy', 'cross-origin')
    expect(file.headers['content-security-policy']).toBeUndefined()
  },
)

it('adds its hashes to the policy of a secureHeaders() after it', async () => {
  const answer = (c) => {
    c.var.assets.addInlineJavaScript('go', 'go()')
    return sendPage(c)
  }
  const after = secureHeaders({ contentSecurityPolicy: { defaultSrc: ["'self'"] } })
  const { request } = await start(answer, { after, options: { csp: 'hash' } })
  await request.get('/').expect('content-security-policy', /default-src 'self'.*'sha256-/)
})

it('fills a page once when it is used twice', async () => {
  const { request } = await start(sendPage, { after: 'itself' })
  expect(headOf(await request.get('/'))).toEqual(CARD)
})

it('serves a page, a cached page and a file to app.request()', async () => {
  let renders = 0
  const { app } = await start((c) => ++renders && sendPage(c), { after: pageCache() })
  const get = async (path) => (await app.request(path)).text()
  const text = await get('/')
  expect([await get('/'), renders]).toEqual([text, 1])
  expect(await get(headOf({ text })[0])).toContain('color:red')
})

async function expectStreamedSuspense(stream) {
  let release
  const released = new Promise((resolve) => {
    release = resolve
  })
  async function Card() {
    await released
    asset.css('card.css')
    return jsx('p', null, 'The card')
  }
  function Layout({ children }) {
    asset.css('/shell.css')
    return jsx('html', null, jsx('head', null), jsx('body', null, children))
  }
  const answer = (c) => c.render(jsx(Suspense, { fallback: jsx('p', null, 'Wait') }, jsx(Card, null)))
  const { origin } = await start(answer, { after: jsxRenderer(Layout, { stream }), bare: true })
  await expectLateCard(await fetch(origin), release)
}

it('streams jsxRenderer() with Suspense', () => expectStreamedSuspense({ 'Content-Type': 'text/html' }))

// Hono then sends "Content-Encoding: Identity".
it('streams jsxRenderer() with its default headers', () => expectStreamedSuspense(true))

it('warns when compression stands after it', async () => {
  const { request, logged } = await start(sendPage, { after: compress({ threshold: 0 }) })
  await request.get('/').expect(200, DOCUMENT)
  expect(logged).toEqual([expect.stringContaining('compressed before its tags')])
})

it('records c.var.assets into a cached fragment', async () => {
  const answer = async (c) => c.html(await pageWithFragment(c.var.page, () => c.var.assets))
  await expectFragmentWithCard((await start(answer, { bare: true })).request)
})

it.each(STARTS)('stops the source when the visitor leaves after %s', (first) =>
  expectSourceToStop(first, async (source) => {
    const answer = (c) => c.body(Readable.toWeb(source), 200, { 'content-type': 'text/html' })
    return (await start(answer)).origin
  }),
)
