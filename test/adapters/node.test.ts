import { pipeline } from 'node:stream'
import { pageCache, pagewright } from 'pagewright/node'
import supertest from 'supertest'
import { expect, it } from 'vitest'
import { serve } from '../support/serve.ts'
import { DOCUMENT } from '../support/tags.ts'
import {
  CARD,
  createInstance,
  expectFragmentWithCard,
  expectSourceToStop,
  headOf,
  pageWithFragment,
  STARTS,
} from './start.ts'

/** Its `next` takes no error. */
async function start(handle) {
  const { pw, logged } = createInstance()
  const middleware = pagewright(pw)
  const origin = await serve((req, res) => middleware(req, res, () => handle(req, res, middleware)))
  return { origin, logged, request: supertest(origin) }
}

it('logs a failure and answers 500 where next takes no error, and runs the handler once', async () => {
  let calls = 0
  const { request, logged } = await start((_, res) => {
    calls++
    res.assets.addStyleSheet('missing', 'missing.css')
    res.end(DOCUMENT)
  })
  await request.get('/').expect(500, 'Internal Server Error').expect('cache-control', 'no-store')
  expect([calls, logged]).toEqual([1, [expect.stringContaining('missing.css')]])
})

it('does the same for a failure of pageCache()', async () => {
  const cache = pageCache({ key: () => 1 })
  const { request, logged } = await start((req, res) => cache(req, res, () => res.end(DOCUMENT)))
  await request.get('/').expect(500)
  expect(logged).toEqual([expect.stringContaining('must give a string')])
})

it('fills a page without a type once when it is called twice', async () => {
  const { request } = await start((req, res, middleware) => {
    res.assets.addStyleSheet('card', 'card.css')
    middleware(req, res, () => res.end(DOCUMENT))
  })
  expect(headOf(await request.get('/').expect('content-type', /html/))).toEqual(CARD)
})

it('records res.assets into a cached fragment', async () => {
  const { request } = await start(async (_, res) =>
    res.end(await pageWithFragment(res.page, () => res.assets)),
  )
  await expectFragmentWithCard(request)
})

it.each(STARTS)('stops the source when the visitor leaves after %s', (first) =>
  expectSourceToStop(
    first,
    async (source) => (await start((_, res) => pipeline(source, res, () => {}))).origin,
  ),
)
