import express from 'express'
import { AssetCollector, createPagewright } from 'pagewright'
import { createDatabase } from 'pagewright/database'
import { pagewright } from 'pagewright/express'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { serve } from '../support/serve.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'
import { filesOf, sample } from './markdown.ts'
import { enterProject, run, runServer, textAt } from './run-sample.ts'

const built = (name) => expect.stringContaining(`/_pagewright/${name}`)

/** Runs a sample that sets up `app`, and then serves `handler` behind it. */
async function serveAfter(code, handler, given = {}) {
  const app = express()
  await run(code, { given: { app, pagewright, ...given } })
  return serve(app.get('/', handler))
}

/** The site guide's example, which the samples about records build on. */
async function startSite() {
  const files = filesOf('docs/reference/site.md')
  enterProject(files)
  const started = await runServer(files['server.js'], ['site', 'database'])
  onTestFinished(() => started.database.close())
  return started
}

describe('assets', () => {
  it('registers a stylesheet, and a script after its library', async () => {
    const root = enterProject({ 'components/card.css': 'a{top:0}', 'map.ts': 'map()' })
    const page = createPagewright({ root }).createPage()
    page.assets.addJavaScript('leaflet', '/leaflet.js')
    await run(sample('docs/reference/assets.md', 'addStyleSheet'), { given: { res: page } })
    expect(assetsIn(page.inject(DOCUMENT)).head).toEqual([built('card'), '/leaflet.js', built('map')])
  })

  it('removes a script in a listener', async () => {
    const handler = (_, res) => {
      for (const name of ['ads', 'app']) res.assets.addJavaScript(name, `/${name}.js`, {}, { priority: true })
      res.send(DOCUMENT)
    }
    const origin = await serveAfter(sample('docs/reference/assets.md', 'pw.events.on'), handler, {
      root: enterProject(),
    })
    expect(assetsIn(await textAt(origin)).head).toEqual(['/app.js'])
  })

  it('renders a page without a framework', async () => {
    const root = enterProject({ 'site.css': 'a{top:0}', 'jquery/dist/jquery.js': 'var $' })
    const given = { createPagewright, root, html: DOCUMENT, main: '<main></main>' }
    const { page } = await run(sample('docs/reference/page.md', 'createPage()'), { given, take: ['page'] })
    expect(page.render()).toContain('<title>Shop</title>')
    expect(assetsIn(page.render())).toEqual({ head: [built('site')], body: [built('jquery')] })
  })

  it('mounts the middleware', async () => {
    enterProject({ 'a.css': 'a{top:0}' })
    const origin = await serveAfter(sample('docs/reference/frameworks.md', 'app.use'), (_, res) => {
      res.assets.addStyleSheet('a', 'a.css')
      res.send(DOCUMENT)
    })
    expect(assetsIn(await textAt(origin)).head).toEqual([built('a')])
  })

  it('caches a fragment with its stylesheet until its tag is flushed', async () => {
    const pw = createPagewright({ root: enterProject({ 'components/teaser.css': 'a{top:0}' }) })
    const page = pw.createPage()
    const given = {
      pw,
      res: { page },
      loadNews: async () => 'News',
      renderTeaser: (news) => `<p>${news}</p>`,
    }
    const { html } = await run(sample('docs/reference/caching.md', "cached('teaser'"), {
      given,
      take: ['html'],
    })
    expect(html).toBe('<p>News</p>')
    expect(page.assets.hasStyleSheet('teaser')).toBe(true)
    expect(await pw.cache.get('teaser')).toBeUndefined()
  })

  it('overrides the collector', async () => {
    enterProject()
    const { pw } = await run(sample('docs/reference/overrides.md', 'registerOverride'), { take: ['pw'] })
    const page = pw.createPage()
    page.assets.addJavaScript('a', '/a.js')
    expect(page.assets).toBeInstanceOf(AssetCollector)
    expect(page.inject(DOCUMENT)).toMatch(/<script[^>]* defer/)
  })
})

describe('languages', () => {
  it('renders a Fluid component in Express', async () => {
    const home = sample('docs/reference/fluid.md', '<my:card')
    enterProject({ ...filesOf('docs/reference/fluid.md'), 'views/home.html': home })
    const handler = (_, res) => res.render('home', { count: 4, price: '3 €' })
    const origin = await serveAfter(sample('docs/reference/fluid.md', 'fluid.express'), handler)
    expect(await textAt(origin)).toContain(
      '<article><h2>Tea</h2>Green or black<footer>3 €</footer></article>',
    )
  })

  it('defines a ViewHelper', async () => {
    enterProject()
    const { fluid } = await run(sample('docs/reference/fluid.md', 'defineViewHelper'), { take: ['fluid'] })
    expect(await fluid.renderString('{price -> shop:price()}', { price: 3 })).toBe('€3.00')
  })

  it('loads TypoScript', async () => {
    const root = enterProject({
      'setup.typoscript': '[page["uid"] == 1]\npage.10 = TEXT\npage.10.value = {$color}',
    })
    const { setup } = await run(sample('docs/reference/typoscript.md', 'loadTypoScript'), {
      given: { root },
      take: ['setup'],
    })
    expect(setup['page.']).toMatchObject({ 10: 'TEXT', '10.': { value: 'teal' } })
  })
})

describe('records', () => {
  const column = async (database, table, field) =>
    (
      await database.getConnectionForTable(table).select([field], table, {}, { orderBy: { sorting: 'ASC' } })
    ).fetchFirstColumn()

  it('serves a site', async () => {
    const { origin } = await startSite()
    const html = await textAt(origin)
    expect(html).toMatch(/<h1>Home<\/h1>\s*<p[^>]*>Welcome<\/p>/)
    expect(await textAt(origin, assetsIn(html).head[0])).toContain('40rem')
  })

  it('selects rows', async () => {
    enterProject()
    const database = createDatabase({ url: 'sqlite:var/site.sqlite' })
    await database.migrate()
    await database.getConnectionForTable('tt_content').insert('tt_content', { pid: 1, header: 'Hello' })
    await database.close()
    const log = vi.spyOn(console, 'log').mockReturnValue()
    await run(sample('docs/reference/database.md', 'createDatabase'))
    expect(log.mock.calls).toEqual([[1, 'Hello']])
  })

  it('migrates a table of its own', async () => {
    enterProject()
    const { database } = await run(sample('docs/reference/schema.md', 'defineTable'), { take: ['database'] })
    onTestFinished(() => database.close())
    await database.getConnectionForTable('news').insert('news', { pid: 0, title: 'First' })
    expect(await column(database, 'news', 'title')).toEqual(['First'])
  })

  it('writes with DataHandler', async () => {
    const { database } = await startSite()
    await database.getConnectionForTable('tt_content').update('tt_content', { uid: 7 }, { uid: 1 })
    await run(sample('docs/reference/data-handler.md', 'new DataHandler'), {
      given: { database, pw: createPagewright() },
    })
    expect(await column(database, 'tt_content', 'header')).toEqual(['Welcome', 'Renamed'])
  })

  it('syncs records that arrive before their page', async () => {
    const { database, site, origin } = await startSite()
    await run(sample('docs/reference/sync.md', 'createRecordSync'), { given: { database, site } })
    expect(await textAt(origin, '/shop')).toContain('<h1>Shop</h1>')
    expect(await column(database, 'tt_content', 'header')).toContain('Welcome')
  })

  it('takes records over HTTP', async () => {
    const { database, site } = await startSite()
    const app = express()
    vi.stubEnv('API_TOKEN', 'a-token-for-this-test')
    await run(sample('docs/reference/sync-api.md', 'recordApi'), { given: { app, database, site } })
    const origin = await serve(app)
    const headers = { authorization: `Bearer ${process.env.API_TOKEN}`, 'content-type': 'application/json' }
    const body = /-d '(.*)'/.exec(sample('docs/reference/sync-api.md', 'curl'))[1]
    const response = await fetch(`${origin}/api/pages/shop`, { method: 'PATCH', headers, body })
    expect(await response.json()).toEqual(JSON.parse(sample('docs/reference/sync-api.md', '"success"')))
  })
})
