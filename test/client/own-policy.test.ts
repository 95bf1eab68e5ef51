import express from 'express'
import helmet from 'helmet'
import { pageCache, pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { rawRequest } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { documentOf, logs, openApp } from './loader-app.ts'

const fileIn = (html) => /src="([^"]*pagewright-loader[^"]*)"/.exec(html)?.[1]
const POLICY = 'Content-Security-Policy'

async function start(route, { mount = '/', before = [], after = [], ...options } = {}) {
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error: (text) => warnings.push(text) }
  const middleware = pagewright({ root: createProject(), mode: 'development', logger, ...options })
  const app = express().use(mount, ...before, middleware, ...after, (_, res) => {
    res.send(route(res.locals.asset, res))
  })
  return { origin: await serve(app), warnings }
}

const under = (policy) => (asset, res) => {
  res.set(POLICY, policy).page.setNonce('ours')
  return asset.loader() + documentOf('')
}

describe("the loader under an app's own policy", () => {
  it.each([
    ["default-src 'self'", true],
    ["script-src 'self' 'unsafe-inline' 'nonce-other'", true],
    ["script-src 'self' 'unsafe-inline'", false],
    ["script-src 'nonce-ours'", false],
    ["frame-ancestors 'none'", false],
  ])('%s is a file: %s', async (policy, isFile) => {
    const { origin, warnings } = await start(under(policy))
    expect([fileIn((await rawRequest(origin)).text) !== undefined, warnings]).toEqual([isFile, []])
  })

  it('is served below the mount, for a policy in a meta tag too', async () => {
    const meta = `<meta http-equiv="${POLICY}" content="script-src 'self'">`
    const { origin } = await start((asset) => asset.loader() + documentOf('', meta), { mount: '/shop' })
    const path = fileIn((await rawRequest(`${origin}/shop`)).text)
    const file = await rawRequest(origin + path)
    expect(path).toMatch(/^\/shop\/_pagewright\//)
    expect([file.headers['cache-control'], file.text]).toEqual([
      expect.stringContaining('immutable'),
      expect.stringContaining('htmx:beforeSend'),
    ])
  })

  it('is a file in a page from the cache', async () => {
    let renders = 0
    const route = (asset) => asset.loader() + documentOf(`${++renders}`)
    const { origin } = await start(route, {
      before: [helmet()],
      after: [pageCache({ ttl: 60 })],
      mode: 'production',
    })
    for (let count = 0; count < 3; count++) expect(fileIn((await rawRequest(origin)).text)).toBeDefined()
    expect(renders).toBe(1)
  })

  it('is a file from the second page on where the policy is set late', async () => {
    const setsLate = (_, res, next) => {
      const { writeHead } = res
      res.writeHead = (...args) => writeHead.apply(res.set(POLICY, "script-src 'self'"), args)
      next()
    }
    const { origin, warnings } = await start((asset) => asset.loader() + documentOf(''), {
      before: [setsLate],
    })
    await rawRequest(origin)
    expect(fileIn((await rawRequest(origin)).text)).toBeDefined()
    expect(warnings).toEqual([expect.stringContaining('after the loader had been inlined')])
  })

  it('brings one warning where a file would be refused too', async () => {
    const { origin, warnings } = await start(under("script-src 'self' 'nonce-other' 'strict-dynamic'"))
    await rawRequest(origin)
    await rawRequest(origin)
    expect(warnings).toEqual([expect.stringMatching(/blocks Pagewright's loader.*setNonce/)])
  })
})

describe('a fragment that the loader has not asked for', () => {
  it.each([
    [{ 'hx-request': 'true' }, /^htmx asked.*asset\.loader\(\).*htmx 2 or 4/],
    [{ 'turbo-frame': 'box' }, /^Turbo asked.*Turbo 8/],
    [{ pagewright: '99' }, /loader whose version/],
  ])('brings a warning in development with %j', async (headers, message) => {
    const { origin, warnings } = await start(
      (asset, { req }) => `${req.path === '/' ? asset.script('/a.js') : ''}<p>Hi</p>`,
    )
    await rawRequest(origin)
    await rawRequest(origin, { headers: { ...headers, pagewright: '1' } })
    await rawRequest(`${origin}/without-assets`, { headers })
    expect(warnings).toEqual([])
    await rawRequest(origin, { headers })
    expect(warnings).toEqual([expect.stringMatching(message)])
  })
})

describeInBrowser('the loader as a file', () => {
  it('runs a lazy script under the defaults of helmet', async () => {
    const route = (asset) => asset.script('card.js', { load: 'idle' }) + documentOf('')
    const app = await openApp({ routes: { '/': route }, mode: null, before: helmet() })
    await app.expectLog(['card'])
    expect(app.problems).toEqual([])
  })

  it('gives no nonce to a plan in markup that links it', async () => {
    const { origin } = await start(under("script-src 'self'"))
    const path = fileIn((await rawRequest(origin)).text)
    const plan = JSON.stringify([[], [['script', { nonce: '' }, logs('forged')]], []])
    const route = (asset) =>
      asset.script('card.js', { load: 'idle' }) +
      documentOf(`<script src="${path}" data-plan='${plan}'></script>`)
    const app = await openApp({ routes: { '/': route } })
    await app.expectLog(['card'])
    expect([app.fetched('pagewright-loader'), app.problems]).toEqual([1, []])
  })
})
