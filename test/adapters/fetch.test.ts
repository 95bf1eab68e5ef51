import { Readable } from 'node:stream'
import { getRequestListener } from '@hono/node-server'
import { getAssetCollector, getPageRenderer } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/fetch'
import { renderToReadableStream } from 'react-dom/server'
import supertest from 'supertest'
import { expect, it } from 'vitest'
import { serve } from '../support/serve.ts'
import { DOCUMENT } from '../support/tags.ts'
import { thrownBy } from '../support/thrown-by.ts'
import { expectLateCard, suspendedPage } from './react-page.ts'
import {
  CARD,
  createInstance,
  expectFragmentWithCard,
  expectSourceToStop,
  headOf,
  pageWithFragment,
  STARTS,
} from './start.ts'

const html = (body) => new Response(body, { headers: { 'content-type': 'text/html' } })
const wrap = (handler) => pagewright(handler, createInstance().pw)
const home = () => new Request('http://localhost/')

function showCard() {
  getAssetCollector().addStyleSheet('card', 'card.css')
  return html(DOCUMENT)
}

/** As a server that passes nothing but the Request. */
const serveBare = (handler) =>
  serve(getRequestListener((request) => handler(request), { overrideGlobalObjects: false }))

it.each([pagewright, pageCache])('wants the handler first (%#)', (wrapper) => {
  expect(thrownBy(() => wrapper({ ttl: 1 })).code).toBe(5003)
})

it('passes further arguments on, and other responses back as they are', async () => {
  const response = Response.redirect('http://localhost/next')
  expect(await wrap((_, env) => env.response)(home(), { response })).toBe(response)
})

it.each([
  ['the same Request', (request) => request],
  ['a copy of it', (request) => new Request(request)],
])('fills a page once when it wraps itself, and passes on %s', async (_, pass) => {
  const { pw } = createInstance()
  const inner = pagewright(showCard, pw)
  const response = await pagewright((request) => inner(pass(request)), pw)(home())
  expect(headOf({ text: await response.text() })).toEqual(CARD)
})

it('answers one Request twice', async () => {
  const [handler, request] = [wrap(showCard), home()]
  for (const _ of [1, 2]) expect(headOf({ text: await (await handler(request)).text() })).toEqual(CARD)
})

it("streams React's renderToReadableStream", async () => {
  const { element, release } = suspendedPage()
  await expectLateCard(await wrap(async () => html(await renderToReadableStream(element)))(home()), release)
})

it('records the current collector into a cached fragment', async () => {
  const handler = wrap(async () => html(await pageWithFragment(getPageRenderer(), getAssetCollector)))
  await expectFragmentWithCard(supertest(await serveBare(handler)))
})

it.each(STARTS)('stops the source when the visitor leaves after %s', (first) =>
  expectSourceToStop(first, (source) => serveBare(wrap(() => html(Readable.toWeb(source))))),
)
