import { PassThrough } from 'node:stream'
import { createPagewright } from 'pagewright'
import supertest from 'supertest'
import { expect, vi } from 'vitest'
import { startApp } from '../support/frameworks.ts'
import { createProject } from '../support/project.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'

export const documentWith = (body) => DOCUMENT.replace('<body>', `<body>${body}`)

const FILES = {
  'card.css': 'a{color:red}',
  'card.js': 'window.card = 1',
  'views/page.ejs': `<% asset.css('card.css'); asset.script('card.js') %>${DOCUMENT}`,
  'views/throws.ejs': '<% asset.css("/thrown.css"); throw new Error("broken view") %>',
  'views/error.ejs': `<% asset.css("/error.css") %>${DOCUMENT}`,
}

/** A Pagewright in production mode, on a project with a card and three views. */
export function createInstance({ options, files } = {}) {
  const root = createProject({ ...FILES, ...files })
  const logged = []
  const logger = { warn: (text) => logged.push(text), error: (text) => logged.push(text) }
  const pw = createPagewright({ root, mode: 'production', logger, ...options })
  return { pw, root, logged }
}

/** An app in this framework. `options` are Pagewright's, and the rest is for `startApp`. */
export async function start(framework, handle, { options, files, ...setup } = {}) {
  const { pw, root, logged } = createInstance({ options, files })
  const { origin, errors } = await startApp(framework, { pw, root, handle, ...setup })
  return { pw, root, origin, errors, logged, request: supertest(origin) }
}

/** A handler that asks for the card's stylesheet, and gives this answer. */
export const withCard =
  (answer = { body: DOCUMENT }) =>
  ({ assets }) => {
    assets.addStyleSheet('card', 'card.css')
    return typeof answer === 'function' ? answer() : answer
  }

/** What the head of a page with the card's stylesheet alone holds. */
export const CARD = [expect.stringMatching(/^\/_pagewright\/card-.*\.css$/)]

export const headOf = ({ text }) => assetsIn(text).head

/** A page with a cached fragment that differs each time it renders. `getAssets` is the framework's way to the collector. */
export async function pageWithFragment(page, getAssets) {
  const fragment = await page.cached('teaser', {}, async () => {
    getAssets().addStyleSheet('card', 'card.css')
    return `<p>${Math.random()}</p>`
  })
  return documentWith(fragment)
}

export async function expectFragmentWithCard(request) {
  const miss = await request.get('/').expect(200)
  expect(headOf(miss)).toEqual(CARD)
  await request.get('/').expect(200, miss.text)
}

/** `serveSource` serves a page that never ends, and gives its origin. The visitor leaves once `start` is written. */
export async function expectSourceToStop(start, serveSource) {
  const source = new PassThrough()
  const leaving = new AbortController()
  source.write(start)
  const answer = fetch(await serveSource(source), { signal: leaving.signal }).catch(() => {})
  if (start.includes('<body>')) await answer
  else await vi.waitUntil(() => source.readableLength === 0, 10_000)
  leaving.abort()
  await expect.poll(() => source.destroyed, { timeout: 10_000 }).toBe(true)
}

/** The start of a page whose head is still held, and of one whose head has left. */
export const STARTS = ['<!doctype html><html><head>', '<!doctype html><html><head></head><body><p>Hello</p>']
