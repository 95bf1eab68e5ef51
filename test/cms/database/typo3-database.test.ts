import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { describe, expect, it, onTestFinished } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { createProject } from '../../support/project.ts'
import { BARE_PAGE } from '../../support/site.ts'
import { makeTypo3Database, typo3Table } from '../../support/typo3-database.ts'

const NEWS = 'tx_news_domain_model_news'
const NUMBERS = ['pid', 'deleted', 'hidden', 'starttime', 'endtime', 'sys_language_uid', 'l10n_parent']

const newsTable = (dialect) => [
  typo3Table(dialect, NEWS, [
    'uid',
    ...[...NUMBERS, 't3ver_oid', 't3ver_wsid', 't3ver_state'].map(
      (name) => `${name} INTEGER not null default 0`,
    ),
    "fe_group VARCHAR(255) not null default '0'",
    'title BLOB',
    'day DATE',
  ]),
  `insert into ${NEWS} (pid, title, day) values (16, 'Open', '2026-03-29')`,
  ...Object.entries({
    deleted: 1,
    hidden: 1,
    starttime: 2_100_000_000,
    endtime: 1,
    fe_group: "'1'",
    t3ver_wsid: 1,
  }).map(([field, value]) => `insert into ${NEWS} (pid, title, ${field}) values (16, '${field}', ${value})`),
  `insert into ${NEWS} (pid, title, day, sys_language_uid, l10n_parent) values (16, 'Offen', '2026-03-29', 1, 1)`,
]

function open(url, tables = undefined) {
  const database = createDatabase({ url, tables })
  onTestFinished(() => database.close())
  return database
}

function siteOf(database, setup, options = {}) {
  const languages = [
    { languageId: 0, title: 'English', locale: 'en-US', base: '/' },
    { languageId: 1, title: 'German', locale: 'de-DE', base: '/de/' },
  ]
  const text = `${BARE_PAGE}config.contentObjectExceptionHandler = 0\n${setup}`
  const site = createSite({
    root: createProject(),
    database,
    setup: { text },
    languages,
    mode: 'production',
    ...options,
  })
  onTestFinished(() => site.close())
  return async (url) => (await site.render(url)).body
}

const HEADERS =
  'page.10 < styles.content.get\ntt_content = TEXT\ntt_content.field = header\ntt_content.wrap = [|]'
const changesOf = (database) => {
  const changes = []
  database.onQuery(
    ({ sql }) => /^\s*(?:create|alter|drop)/i.test(sql) && changes.push(sql.replaceAll('`', '"')),
  )
  return changes
}

describeEachDatabase("TYPO3's database", (newUrl, dialect) => {
  it("shows the visible records of an extension's table and its columns, without a definition or migrate()", async () => {
    const statements = [
      ...newsTable(dialect),
      `alter table tt_content add "tx_myBadge" VARCHAR(20) not null default ''`,
      `update tt_content set "tx_myBadge" = 'new' where uid = 1`,
    ]
    const url = await makeTypo3Database(await newUrl(), statements)
    const get = siteOf(
      open(url),
      `page.10 = CONTENT
      page.10.table = ${NEWS}
      page.10.select.pidInList = 16
      page.10.renderObj = TEXT
      page.10.renderObj.dataWrap = [{field:title} {field:day}]
      page.20 = CONTENT
      page.20.table = tt_content
      page.20.select.pidInList = 5
      page.20.select.where = tx_myBadge = 'new' AND CType = 'text'
      page.20.renderObj = TEXT
      page.20.renderObj.dataWrap = ({field:header} {field:tx_myBadge})`,
    )
    expect(await get('/')).toBe('[Open 2026-03-29](Mechanics new)')
    expect(await get('/de/')).toContain('[Offen 2026-03-29]')

    const titles = await open(url)
      .getConnectionForTable(NEWS)
      .select(['title'], NEWS, {}, { orderBy: { uid: 'ASC' } })
    expect(titles.fetchFirstColumn()).toEqual(['Open', 'fe_group', 'Offen'])
  })

  it('gets our own tables from migrate(), and of its tables only the columns that the app declares', async () => {
    const url = await makeTypo3Database(await newUrl(), [
      ...newsTable(dialect),
      'alter table pages drop column seo_title',
    ])
    const tables = (max) => ({
      pages: {
        columns: { teaser: { type: 'input' }, title: { type: 'input', max: 2000 } },
        indexes: [{ columns: ['teaser'] }],
      },
      [NEWS]: { columns: { title: { type: 'text' } } },
      notes: { columns: { text: { type: 'input', max, nullable: max > 10 } } },
    })
    const database = open(url, tables(10))
    const changes = changesOf(database)
    await database.migrate()
    const others = changes.filter(
      (sql) => !/ (?:table|on) "(?:pagewright_|sync_|notes|backend_layout)/.test(sql),
    )
    expect(others).toEqual([expect.stringMatching(/^alter table "pages" add "teaser"/)])
    expect(await database.getConnectionForTable(NEWS).count('*', NEWS)).toBe(3)

    const later = open(url, tables(20))
    const laterChanges = changesOf(later)
    await later.migrate()
    expect(new Set(laterChanges.map((sql) => /^alter table "(\w+)"/.exec(sql)?.[1]))).toEqual(
      new Set(['notes']),
    )
  })

  it('tells a cached site of what TYPO3 writes, and of our own writes by their tags', async () => {
    const url = await makeTypo3Database(await newUrl())
    const [database, typo3] = [open(url), open(url)]
    const get = siteOf(database, HEADERS)
    const connection = typo3.getConnectionForTable('tt_content')
    expect(await get('/about/team')).toContain('[Mechanics]')
    await connection.update('tt_content', { header: 'Edited' }, { uid: 1 })
    expect(await get('/about/team')).toContain('[Mechanics]')
    await connection.insert('sys_history', { tablename: 'tt_content', recuid: 1, actiontype: 2 })
    await expect.poll(() => get('/about/team'), { timeout: 20_000 }).toContain('[Edited]')

    await typo3.migrate()
    const before = await database.changes.last()
    await new DataHandler(typo3, { user: { admin: true } }).run({
      data: { tt_content: { 1: { header: 'Ours' } } },
    })
    expect(await database.changes.between(before, await database.changes.last())).toMatchObject([
      { tags: expect.arrayContaining(['tt_content_1']) },
    ])
  })
})

describe("TYPO3's SQLite file", () => {
  it.each(['DELETE', 'WAL'])('is the same to the byte after reading, in journal mode %s', async (mode) => {
    const folder = createProject()
    const file = join(folder, 'typo3.sqlite')
    await makeTypo3Database(`sqlite:${file}`, [`PRAGMA journal_mode = ${mode}`])
    const before = readFileSync(file)
    const database = open(`sqlite:${file}`)
    expect(await siteOf(database, HEADERS)('/about/team')).toContain('[Mechanics]')
    await database.close()
    expect(readFileSync(file).equals(before)).toBe(true)
    if (mode === 'DELETE') expect(readdirSync(folder)).toEqual(['typo3.sqlite'])
  })

  it("routes and queries by an extension's table, and gives a sitemap without the SEO columns", async () => {
    const drops = ['no_index', 'canonical_link', 'sitemap_priority'].map(
      (name) => `alter table pages drop ${name}`,
    )
    const root = createProject({
      'config/sites/main/config.yaml': JSON.stringify({
        rootPageId: 1,
        base: '/',
        dependencies: ['typo3/seo-sitemap'],
        settings: { 'seo.sitemap.pages.additionalWhere': '' },
        languages: [{ languageId: 0, title: 'English', locale: 'en_US', base: '/' }],
        routeEnhancers: {
          News: {
            type: 'Simple',
            routePath: '/{news}',
            aspects: { news: { type: 'PersistedAliasMapper', tableName: NEWS, routeFieldName: 'slug' } },
          },
        },
      }),
      'config/sites/main/setup.typoscript': `${BARE_PAGE}page.10 = FLUIDTEMPLATE
        page.10.template = TEXT
        page.10.template.value = <f:for each="{records}" as="news">[{news.data.title}]</f:for>
        page.10.dataProcessing.10 = database-query
        page.10.dataProcessing.10 {
          table = ${NEWS}
          pidInList = 16
          uidInList.data = GP:news
        }`,
    })
    const slugs = [`alter table ${NEWS} add slug VARCHAR(2048)`, `update ${NEWS} set slug = lower(title)`]
    const url = await makeTypo3Database(`sqlite:${root}/typo3.sqlite`, [
      ...newsTable('sqlite'),
      ...slugs,
      ...drops,
    ])
    const site = createSite({ root, database: open(url) })
    onTestFinished(() => site.close())
    expect((await site.render('/about/open')).body).toBe('[Open]')
    expect((await site.render('/about/hidden')).status).toBe(404)
    expect((await site.render('/?type=1533906435&sitemap=pages')).body).toContain('/about</loc>')
  })

  it('keeps its journal mode through migrate() and a write', async () => {
    const database = open(await makeTypo3Database(`sqlite:${createProject()}/typo3.sqlite`))
    await database.migrate()
    await new DataHandler(database, { user: { admin: true } }).run({
      data: { pages: { 2: { title: 'Us' } } },
    })
    const mode = await database.getConnectionForTable('pages').executeQuery('PRAGMA journal_mode')
    expect(mode.fetchOne()).toBe('delete')
  })
})
