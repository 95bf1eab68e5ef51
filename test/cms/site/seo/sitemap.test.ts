import { describe, expect, it } from 'vitest'
import { CONFIG, extension, openProject, SETUP, SITE } from '../project/open-project.ts'

const INDEX = '/?type=1533906435'
const PAGES = `${INDEX}&sitemap=pages`
const RECORDS = 'TYPO3\\CMS\\Seo\\XmlSitemap\\RecordsXmlSitemapDataProvider'
const open = (files = {}, options = {}) =>
  openProject({ [CONFIG]: `${SITE}dependencies: [typo3/seo-sitemap]\n`, ...files }, options)
const sitemap = (text) => ({ [SETUP]: `plugin.tx_seo.config.xmlSitemap.sitemaps.own {\n${text}\n}` })
const pathsIn = (xml) =>
  [...xml.matchAll(/<loc>http:\/\/localhost(.*?)</g)].map(([, path]) => path.replaceAll('&amp;', '&'))

describe('the sitemap of pages', () => {
  it('shows a member what it shows a guest', async () => {
    const pages = [
      { uid: 13, extendToSubpages: 1 },
      { uid: 30, pid: 13, slug: '/members/inner' },
      { uid: 31, pid: 1, slug: '/later', starttime: 2_000_000_000 },
      { uid: 32, pid: 16, slug: '/in-folder' },
      { uid: 33, pid: 34, slug: '/loop' },
      { uid: 34, pid: 33, slug: '/loop-too' },
    ]
    const { get } = await open({}, { rows: { pages }, groups: () => undefined })
    const paths = pathsIn(await get(PAGES, { groups: [1] }))
    expect(paths).toContain('/in-folder')
    expect(paths.join()).not.toMatch(/members|later|draft|loop/)
    expect(pathsIn(await get(PAGES))).toEqual(paths)
  })

  it('leaves out a site inside the site', async () => {
    const { get } = await open({ 'config/sites/inner/config.yaml': 'rootPageId: 2\nbase: /inner/\n' })
    expect(pathsIn(await get(PAGES)).join()).not.toMatch(/about|inner/)
  })

  it('is cached until a page changes', async () => {
    const { get, queries, site } = await open()
    expect(await get(PAGES)).toContain('/contact')
    queries.length = 0
    await get(PAGES)
    expect(queries).toEqual([])
    const dataHandler = site.dataHandler({ admin: true })
    await dataHandler.run({ data: { pages: { 4: { no_index: 1 } } } })
    expect(await get(PAGES)).not.toContain('/contact')
  })

  it('comes in parts of 1,000, with a few queries for each', async () => {
    const { get, queries, database } = await open()
    await database.getConnectionForTable('pages').executeStatement(`
      WITH RECURSIVE numbers(n) AS (SELECT 1000 UNION ALL SELECT n + 1 FROM numbers WHERE n < 1999)
      INSERT INTO pages (uid, pid, doktype, nav_hide, slug)
      SELECT n, CASE WHEN n < 1500 THEN 16 ELSE n - 500 END, 1, 1, '/p' || n FROM numbers`)
    const parts = pathsIn(await get(INDEX))
    expect(parts).toEqual(['/?sitemap=pages&type=1533906435', '/?page=1&sitemap=pages&type=1533906435'])
    queries.length = 0
    expect(pathsIn(await get(parts[0]))).toHaveLength(1000)
    expect(queries.length).toBeLessThan(15)
    expect(pathsIn(await get(parts[1])).at(-1)).toBe('/p1999')
  })

  it.each(['sitemap=none', 'sitemap[a]=1', 'sitemap=pages&page=-1'])('is 404 for %s', async (query) => {
    expect((await (await open()).site.render(`${INDEX}&${query}`)).status).toBe(404)
  })

  it('can be included by a template record, with its constants', async () => {
    const template = {
      uid: 1,
      pid: 1,
      root: 1,
      include_static_file: 'EXT:seo/Configuration/TypoScript/XmlSitemap',
      constants: 'plugin.tx_seo.settings.xmlSitemap.sitemaps.pages.additionalWhere = AND {#uid} < 3',
    }
    const { get } = await openProject({}, { rows: { sys_template: [template] } })
    expect(pathsIn(await get(PAGES))).toEqual(['/', '/about'])
  })

  it("takes the site's own template and stylesheet", async () => {
    const { get } = await open({
      ...extension('packages/site', 'site', {
        'Views/XmlSitemap/Sitemap.xml': '{items.1.data.title}',
        'Resources/Public/map.xsl': '',
      }),
      'config/sites/main/settings.yaml': 'seo.sitemap.view.templateRootPath: EXT:site/Views/',
      [SETUP]: 'plugin.tx_seo.config.xslFile = EXT:site/Resources/Public/map.xsl',
    })
    expect(await get(PAGES)).toBe('About')
    expect(await get(INDEX)).toContain('<?xml-stylesheet type="text/xsl" href="/_assets/site/map.xsl"?>')
  })
})

describe('further sitemaps', () => {
  it('list visible records', async () => {
    const { get } = await open(
      sitemap(`provider = ${RECORDS}
        config {
          table = tt_content
          pid = 2
          recursive = 1
          additionalWhere = AND {#uid} <> 3
          sortField = header
          changeFreqField = subheader
          url.pageId = 4
          url.fieldToParameterMap.uid = a[uid]
          url.additionalGetParameters.a.do = show
        }`),
      { rows: { tt_content: [{ uid: 1, subheader: 'daily' }] } },
    )
    const xml = await get(`${INDEX}&sitemap=own`)
    expect(pathsIn(xml)).toEqual([5, 1, 2].map((uid) => `/contact?a%5Bdo%5D=show&a%5Buid%5D=${uid}`))
    expect(xml).toContain('<changefreq>daily</changefreq>')
  })

  it('list what a user function gives', async () => {
    const userFunctions = { 'Acme\\Provider': () => [{ loc: '/a?b=<&c', lastMod: 86400, priority: 1 }] }
    const { get } = await open(sitemap('provider = Acme\\Provider'), { userFunctions, timeZone: 'UTC' })
    expect((await get(`${INDEX}&sitemap=own`)).replace(/\s/g, '')).toContain(
      '<loc>http://localhost/a?b=%3C&amp;c</loc><lastmod>1970-01-02T00:00:00+00:00</lastmod><priority>1</priority>',
    )
  })

  it('are left out, with a warning, where the provider is unknown', async () => {
    const { get, warnings } = await open(sitemap('provider = Acme\\Gone'))
    expect(pathsIn(await get(INDEX))).toHaveLength(1)
    expect(warnings.join()).toContain('no sitemap provider "Acme\\Gone"')
  })

  it('fail as a whole, and say why, where the table is unknown', async () => {
    const { site } = await open(sitemap(`provider = ${RECORDS}\nconfig.table = tt_contnet`))
    await expect(site.render(INDEX)).rejects.toThrow('Did you mean')
  })
})
