import { BeforeJavaScriptsRenderingEvent, createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createSite } from 'pagewright/site'
import { describe, expect, it } from 'vitest'
import { EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { createProject, writeFiles } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../support/site.ts'
import { assetsIn } from '../../support/tags.ts'

const PAGE = 'page = PAGE\npage.includeJS.app = app.js\npage.10 = TEXT\npage.10.field = title\n'
const files = { 'app.js': 'start()' }
const ADMIN = { admin: true }

describe.each(EXPRESS_VERSIONS)('a site on %s', (_, express) => {
  it('needs only a root and a database, and passes other URLs on', async () => {
    const { root, database } = await createTestSite({ setup: PAGE, files })
    const origin = await serve(
      express()
        .use(createSite({ root, database }))
        .get('/own', (_req, res) => res.send('mine')),
    )
    const { text, headers } = await rawRequest(`${origin}/about`)
    expect(text).toContain('<title>About</title>')
    expect(headers['content-type']).toBe('text/html; charset=utf-8')
    expect((await rawRequest(origin + assetsIn(text).head[0])).text).toContain('start()')
    expect((await rawRequest(`${origin}/own`)).text).toBe('mine')
    expect((await rawRequest(`${origin}/hidden`)).status).toBe(404)
  })

  it('passes a failure to a wrapped next that declares no parameter', async () => {
    const { site } = await createTestSite({ setup: '' })
    const origin = await serve(
      express()
        .use((req, res, next) => site(req, res, (...args) => next(...args)))
        .use((error, _req, res, _next) => res.status(503).send(error.message)),
    )
    const { status, text } = await rawRequest(origin)
    expect([status, text]).toEqual([503, expect.stringContaining('no PAGE object')])
  })

  it('shares the page, listeners, policy and cache of a pagewright() in front of it', async () => {
    const { root, database, queries } = await createTestSite({ setup: PAGE, files })
    const pw = createPagewright({ root, mode: 'production', csp: 'nonce' })
    pw.events.on(BeforeJavaScriptsRenderingEvent, (event) =>
      event.getAssetCollector().addJavaScript('b', '/b.js'),
    )
    const site = createSite({ root, database })
    const addScript = (_req, res, next) => res.assets.addJavaScript('a', '/a.js') && next()
    const origin = await serve(express().use(pagewright(pw), addScript, site))

    const first = await rawRequest(origin)
    queries.length = 0
    const { text, headers } = await rawRequest(origin)
    expect(queries).toEqual([])
    expect(assetsIn(text).body).toEqual(['/a.js', '/b.js'])
    expect(text).toContain(`nonce="${/nonce-([^']+)/.exec(headers['content-security-policy'])[1]}"`)
    expect(headers['content-security-policy']).not.toBe(first.headers['content-security-policy'])

    await site.dataHandler(ADMIN).run({ data: { pages: { 1: { title: 'Start' } } } })
    expect((await rawRequest(origin)).text).toContain('<title>Start</title>')
    await pw.cache.flush()
    queries.length = 0
    await rawRequest(origin)
    expect(queries).not.toEqual([])
  })

  it('overrules the language and meta tags of earlier middleware, and keeps the others', async () => {
    const { root, database } = await createTestSite({
      setup:
        'page = PAGE\npage.meta.description = Ours\npage.meta.author.value.1 = Ann\npage.meta.author.value.2 = Bo',
    })
    const setDefaults = (_req, res, next) => {
      res.page.setLanguage('fr')
      for (const name of ['Description', 'author', 'robots']) res.page.setMetaTag('name', name, 'Default')
      next()
    }
    const app = express()
      .use(pagewright({ root, mode: 'production' }), setDefaults, createSite({ database }))
      .get('/own', (_req, res) => res.send(res.page.render()))
    const origin = await serve(app)
    const headOf = async (path) => (await rawRequest(origin + path)).text.match(/(?<=lang="|content=")[^"]+/g)

    const [first, cached] = [await headOf('/'), await headOf('/')]
    expect(first).toEqual(['en-US', 'Ours', 'Ann', 'Bo', 'Default'])
    expect(cached).toEqual(first)
    expect(await headOf('/own')).toEqual(['fr', 'Default', 'Default', 'Default'])
  })

  it('sends a page without header code as it is, with its headers', async () => {
    const { site } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = USER\npage.10.userFunc = feed
        config.additionalHeaders.10.header = Content-Type: application/json
        config.additionalHeaders.10.httpResponseCode = 202`,
      userFunctions: {
        feed: (_content, _conf, cObj) => cObj.page.assets.addJavaScript('a', '/a.js') && '["ü"]',
      },
    })
    const { status, headers, text } = await rawRequest(await serve(express().use(site)))
    expect([status, headers['content-type'], text]).toEqual([202, 'application/json; charset=utf-8', '["ü"]'])
  })

  it('redirects a shortcut, and shows restricted pages to their groups only', async () => {
    const { site } = await createTestSite({
      setup: PAGE,
      files,
      rows: {
        pages: [
          { uid: 5, doktype: 4, shortcut: 2 },
          { uid: 3, fe_group: '7' },
        ],
      },
      groups: (req) => (req.headers['x-member'] ? [7] : undefined),
    })
    const origin = await serve(express().use(site))
    expect(await rawRequest(`${origin}/contact`)).toMatchObject({
      status: 307,
      headers: { location: '/about' },
    })
    const member = await rawRequest(`${origin}/products`, { headers: { 'x-member': '1' } })
    expect(member).toMatchObject({ status: 200, headers: { 'cache-control': 'private, no-cache' } })
    expect((await rawRequest(`${origin}/products`)).status).toBe(404)
  })
})

describe('the options', () => {
  it('add content objects, stdWrap properties in their place, and user functions', async () => {
    const html = await renderSetup(
      `page.10 = HELLO\npage.10.stdWrap {\nwrap = [|]\nearly = 1\nlate = 1\npostUserFunc = count\n}`,
      {
        contentObjects: { HELLO: (conf, cObj) => cObj.stdWrap('hello', conf['stdWrap.']) },
        stdWrap: { early: (text) => `${text}!`, late: { after: 'wrap', apply: (text) => `${text}?` } },
        userFunctions: { count: (text) => `${text}${text.length}` },
      },
    )
    expect(html).toBe('[hello!]?9')
  })

  it.each([
    [{ dataProcessors: { split: { process: () => ({}) } } }, /"split" in "dataProcessors" is taken/],
    [{ stdWrap: { mine: { after: 'warp', apply: String } } }, /Did you mean "?wrap/],
    [{ languages: [{ languageId: 1, locale: 'de' }] }, /default language/],
    [{ timeZone: 'Mars/Olympus' }, /"timeZone"/],
    [{ cachedQuery: { page: true } }, /"cachedQuery.page"/],
    [{ rootPage: 1 }, /rootPageId/],
    [{ database: 'sqlite:site.db' }, /createDatabase/],
  ])('reject %j', async (options, message) => {
    await expect(createTestSite(options)).rejects.toThrow(message)
  })

  it('take a language base with letters beyond ASCII', async () => {
    const languages = [
      { languageId: 0, locale: 'en' },
      { languageId: 1, locale: 'es', base: '/español/' },
    ]
    const setup = 'page.10 = TEXT\npage.10.typolink.parameter = 1\npage.10.typolink.returnLast = url'
    expect(await renderSetup(setup, { languages, url: '/español/' })).toBe('/espa%C3%B1ol/')
  })

  it('say where the setup belongs when there is none', async () => {
    const { database } = await createTestSite()
    await expect(createSite({ root: createProject(), database }).render('/')).rejects.toThrow(
      /setup\.typoscript/,
    )
  })
})

describe('a failing content object', () => {
  const setup = `${BARE_PAGE}page.10 = USER\npage.10.userFunc = flaky\npage.20 = TEXT\npage.20.value = <p>rest</p>`
  const failOnce = () => {
    let calls = 0
    return { flaky: () => (calls++ === 0 ? Promise.reject(new Error('secret')) : 'fine') }
  }

  it('is logged in production, spoils only itself, and keeps the page out of the cache', async () => {
    const { get, errors } = await createTestSite({ setup, userFunctions: failOnce() })
    expect(await get()).toMatch(/^This part of the page could not be shown\. Code: \w+<p>rest<\/p>$/)
    expect(errors).toEqual([expect.stringMatching(/setup\.typoscript:\d.*secret/)])
    expect(await get()).toBe('fine<p>rest</p>')
  })

  it('fails the page in development, with file and line', async () => {
    const { get } = await createTestSite({ setup, userFunctions: failOnce(), mode: 'development' })
    await expect(get()).rejects.toThrow(/USER \(.*setup\.typoscript:\d\) failed for pages:1: secret/)
  })

  it.each([
    ['a reference to itself', 'lib.a =< lib.a'],
    ['an object that holds itself twice', 'lib.a = COA\nlib.a.1 =< lib.a\nlib.a.2 =< lib.a'],
    ['an uncached object that holds itself', 'lib.a = COA_INT\nlib.a.1 =< lib.a\nlib.a.2 =< lib.a'],
  ])('ends %s at a limit', async (_, loop) => {
    const { get, errors } = await createTestSite({
      setup: `${BARE_PAGE}${loop}\npage.10 =< lib.a\npage.20 = TEXT\npage.20.value = rest`,
    })
    expect(await get()).toMatch(/could not be shown.*rest$/)
    expect(errors[0]).toMatch(/more than 100/)
    expect(errors.length).toBeLessThan(5)
  })
})

describe('conditions', () => {
  it.each([
    ['page["uid"] == 7 && tree.level == 2 && 2 in tree.rootLineIds', '/about/team'],
    ['siteLanguage("languageId") == 1 && locale().getLanguageCode() == "de"', '/de/'],
    ['traverse(request.getQueryParams(), "shop/item") == 4', '/?shop[item]=4'],
  ])('know %s', async (condition, url) => {
    const { get, warnings } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = TEXT\n[${condition}]\npage.10.value = yes\n[END]`,
    })
    expect([await get('/'), await get(url), await get('/'), warnings]).toEqual(['', 'yes', '', []])
  })
})

it('gives conditions the page layout that getText gives', async () => {
  const rows = {
    pages: [
      { uid: 1, backend_layout_next_level: 'wide' },
      { uid: 2, backend_layout: '0' },
    ],
  }
  const setup = 'page.10 = TEXT\n[tree.pagelayout == "wide"]\npage.10.data = pagelayout\n[END]'
  expect(await renderSetup(setup, { rows, url: '/about' })).toBe('wide')
})

it('shows edited TypoScript in development', async () => {
  const { get, root } = await createTestSite({ setup: `${BARE_PAGE}page.wrap = old`, mode: 'development' })
  expect(await get()).toBe('old')
  writeFiles(root, { 'setup.typoscript': `${BARE_PAGE}page.wrap = newer` })
  await expect.poll(get).toBe('newer')
})
