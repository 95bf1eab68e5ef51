import express from 'express'
import { describe, expect, it } from 'vitest'
import { serve } from '../../support/serve.ts'
import { createTestSite } from '../../support/site.ts'

const FOR_ALL = `page = PAGE
page.10 = TEXT
page.10.value = Hello
config.additionalHeaders {
  10.header = Cache-Control: public, s-maxage=600
  20.header = CDN-Cache-Control: max-age=600
  30.header = Vary: Accept
}
`
const when = (condition) => `[${condition}]\npage.10.value = Other\n[END]`
const rows = { pages: [{ uid: 90, pid: 1, title: 'Members', slug: '/members', fe_group: '7' }] }
const groups = (req) => (req.headers['x-member'] ? [7] : undefined)

async function open(setup, options) {
  const { site } = await createTestSite({ setup: FOR_ALL + setup, rows, ...options })
  const app = express().use((_, res, next) => {
    res.vary('Origin').set('Surrogate-Control', 'max-age=60')
    next()
  })
  const origin = await serve(app.use(site).use((_, res) => res.sendStatus(404)))
  return async (path = '/', headers = {}) => {
    // The second answer is from the site's own cache.
    const answers = []
    for (const _ of [1, 2]) {
      const { status, headers: got } = await fetch(origin + path, { headers, redirect: 'manual' })
      const forCdn = got.has('cdn-cache-control') || got.has('surrogate-control')
      answers.push({ status, control: got.get('cache-control'), vary: got.get('vary'), forCdn })
    }
    expect(answers[1]).toEqual(answers[0])
    return answers[0]
  }
}

const PUBLIC = { status: 200, control: 'public, s-maxage=600', vary: 'Origin, Accept', forCdn: true }
const PRIVATE = { control: 'private, no-cache', forCdn: false }

describe('shared caches', () => {
  it('may keep a page that is the same for all, as the setup says', async () => {
    expect(await (await open(when('tree.level == 5')))()).toEqual(PUBLIC)
  })

  it.each([
    ['an uncached object', 'page.20 = COA_INT\npage.20.10 = TEXT'],
    ['a header in getText', 'page.10.data = getIndpEnv:HTTP_USER_AGENT'],
    ['the session', 'page.10.data = session:name'],
    ['a cookie that it sets', 'config.additionalHeaders.40.header = Set-Cookie: a=1'],
    ['a condition on a cookie', when('traverse(request.getCookieParams(), "a") == 1')],
    [
      'a condition on the Authorization header',
      when('traverse(request.getHeaders(), "authorization/0") == "x"'),
    ],
    ['a condition on the address', when('ip("10.*")')],
  ])('may not keep a page with %s', async (_, setup) => {
    expect(await (await open(setup))()).toMatchObject(PRIVATE)
  })

  it.each([
    ['traverse(request.getHeaders(), "x-country/0") == "DE"', 'x-country'],
    ['request.getNormalizedParams().getHttpAcceptLanguage() == "de"', 'accept-language'],
  ])('keep the forms of a page apart that has the condition %s', async (condition, header) => {
    const get = await open(when(condition))
    for (const headers of [{}, { [header]: 'DE' }]) {
      expect(await get('/', headers)).toEqual({ ...PUBLIC, vary: `Origin, Accept, ${header}` })
    }
  })

  it("may not keep a member's page or redirect, nor give a guest's answer to members", async () => {
    const shortcut = { uid: 91, pid: 1, title: 'In', slug: '/in', doktype: 4, shortcut: 90 }
    const get = await open('', { groups, rows: { pages: [...rows.pages, shortcut] } })
    const member = { 'x-member': '1' }
    expect(await get('/members', member)).toMatchObject({ ...PRIVATE, status: 200 })
    expect(await get('/in', member)).toMatchObject({ ...PRIVATE, status: 307 })
    expect(await get('/')).toEqual({ ...PUBLIC, vary: 'Origin, Accept, Cookie, Authorization, x-member' })
    expect(await get('/members')).toMatchObject({
      status: 404,
      vary: 'Origin, Cookie, Authorization, x-member',
    })
    expect(await get('/nothing')).toMatchObject({ status: 404, vary: 'Origin' })
  })

  it.each([
    ['private, max-age=60', 'private, max-age=60'],
    ['no-store', 'no-store'],
    ['public, no-store', 'private, no-store'],
    ['private="set-cookie", max-age=60', 'private, no-cache'],
  ])("get %s from the setup as %s on a member's page", async (given, control) => {
    const get = await open(`config.additionalHeaders.10.header = Cache-Control: ${given}`, { groups })
    expect(await get('/', { 'x-member': '1' })).toMatchObject({ control })
  })

  it('may not keep a preview', async () => {
    const { site } = await createTestSite({ setup: FOR_ALL })
    expect((await site.render('/', { workspace: 1 })).headers.get('cache-control')).toBe(PRIVATE.control)
  })
})

describe('site.render() gives the headers that the middleware gives', () => {
  const SCRIPT = 'page.jsInline.1 = TEXT\npage.jsInline.1.value = start()\n'
  const COOKIES = [1, 2].map(
    (at) => `config.additionalHeaders.4${at} {\nheader = Set-Cookie: a${at}=1\nreplace = 0\n}`,
  )
  it.each([
    ['with a policy that only reports', SCRIPT, { pagewright: { csp: { mode: 'hash', reportOnly: true } } }],
    [
      'with a policy, for a page without tags',
      'config.disableAllHeaderCode = 1',
      { pagewright: { csp: 'hash' } },
    ],
    ['with the loader', 'page.includeJS.htmx = /htmx.js\npage.includeJS.htmx.external = 1', {}],
    ['with groups and two cookies', COOKIES.join('\n'), { groups: () => undefined }],
  ])('%s', async (_, setup, options) => {
    const { site } = await createTestSite({ setup: FOR_ALL + setup, ...options })
    const served = await fetch(await serve(site))
    const ofTransport = /^(?:date|etag|connection|keep-alive|content-length|transfer-encoding)$/
    const rendered = await site.render('/')
    expect([...rendered.headers]).toEqual([...served.headers].filter(([name]) => !ofTransport.test(name)))
    expect(rendered.body).toBe(await served.text())
  })
})
