import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { describeEachDatabase } from '../../../support/databases.ts'
import { fillWithFixture } from '../../../support/fixture-database.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const content = (select, more = '') => `
  page.10 = CONTENT
  page.10 {
    table = tt_content
    select.orderBy = sorting
    select {
      ${select}
    }
    renderObj = TEXT
    renderObj.field = header
    renderObj.wrap = [|]
    ${more}
  }`

const WAYS_TO_A_HEADER = {
  'a marker': 'where = header = ###q###\nmarkers.q.data = GP:q',
  'a quoted marker': "where = header = '###q###'\nmarkers.q.data = GP:q",
  insertData: "where = {#header} = '{GP:q}'\nwhere.insertData = 1",
  dataWrap: 'where.dataWrap = header = {GP:q}',
  'data and a wrap': "where.data = GP:q\nwhere.wrap = header='|'",
  'a changed value': 'where.data = GP:q\nwhere.substring = 0,99\nwhere.wrap = header="|"',
  'a COA':
    'where.cObject = COA\nwhere.cObject {\n10 = TEXT\n10.value = header =\n20 = TEXT\n20.data = GP:q\n}',
  override: "where = 1=0\nwhere.override.data = GP:q\nwhere.override.wrap = header LIKE '|'",
}

describeEachDatabase('select', (newUrl) => {
  let database
  beforeAll(async () => {
    database = createDatabase({ url: await newUrl() })
    await database.migrate()
    await fillWithFixture(database, {
      tt_content: [{ uid: 20, pid: 1, sorting: 2000, header: "Tim's | {x} :a ?" }],
      sys_category_record_mm: [
        { uid_local: 3, uid_foreign: 2, tablenames: 'tt_content', fieldname: 'categories' },
      ],
    })
  })
  afterAll(() => database.close())

  const siteWith = async (setup) =>
    (
      await createTestSite({
        database,
        setup: `${BARE_PAGE}config.contentObjectExceptionHandler = 0\n${setup}`,
      })
    ).get

  it.each(Object.entries(WAYS_TO_A_HEADER))(
    'binds a request value that comes through %s',
    async (_, select) => {
      const statements = []
      onTestFinished(database.onQuery(({ sql }) => statements.push(sql)))
      const get = await siteWith(content(select))
      expect(await get(`/?q=${encodeURIComponent("Tim's | {x} :a ?")}`)).toBe("[Tim's | {x} :a ?]")
      expect(await get(`/?q=${encodeURIComponent("Tim' OR '1'='1")}`)).toBe('')
      expect(statements.join()).not.toContain('Tim')
    },
  )

  it('matches nothing with a value that the column could not hold', async () => {
    const get = await siteWith(content('where.dataWrap = uid IN ({GP:q}) AND colPos = 0'))
    expect(await get('/?q=2,1')).toBe('[Welcome][With image]')
    for (const q of ['1 OR 1=1', '', '99999999999', '%00']) expect(await get(`/?q=${q}`)).toBe('')
  })

  it('does not compare a text column with a number', async () => {
    const get = await siteWith(content(WAYS_TO_A_HEADER['a marker']))
    expect(await get('/?q=0')).toBe('')
  })

  it('orders by a requested column, and refuses anything else', async () => {
    const get = await siteWith(content('orderBy.data = GP:by\nmax = 2'))
    expect(await get('/?by=colPos DESC, uid')).toBe('[Sidebar][Welcome]')
    await expect(get('/?by=(SELECT 1)')).rejects.toThrow(/select\.orderBy .*setup\.typoscript.*only columns/)
    await expect(get('/?by=missing')).rejects.toThrow('only columns')
  })

  it('reads only numbers from a requested list of pages, and no hidden page', async () => {
    const get = await siteWith(content('pidInList.data = GP:p'))
    expect(await get('/?p=5,6,1) OR (1=1,99999999999')).toBe('[Raw]')
  })

  it("gives a joined table's columns, but keeps the record's own uid", async () => {
    const select = 'join = pages ON pages.uid = tt_content.pid\nuidInList = 20\norderBy = tt_content.sorting'
    const get = await siteWith(
      content(select, 'renderObj >\nrenderObj = TEXT\nrenderObj.dataWrap = {field:uid}{field:slug}'),
    )
    expect(await get()).toBe('20/')
  })

  it('joins, groups and counts', async () => {
    const joined = await siteWith(
      content(
        'join = sys_category_record_mm mm ON mm.uid_foreign = tt_content.uid\nwhere = mm.uid_local = 3\norderBy = tt_content.sorting',
      ),
    )
    expect(await joined()).toBe('[With image]')
    const grouped = await siteWith(
      content(
        'selectFields = colPos, COUNT(*) AS header\ngroupBy = colPos\norderBy = colPos\nbegin = total-4',
      ),
    )
    expect(await grouped()).toBe('[3][1]')
  })

  it('shows translations, and drafts in their workspace only', async () => {
    const get = await siteWith(content('uidInList = 5,6\npidInList = 0'))
    await new DataHandler(database, { user: { admin: true }, workspace: 1 }).run({
      data: { tt_content: { 5: { header: 'Soon' }, 9: { header: 'Bald' } } },
      cmd: { tt_content: { 6: { delete: 1 } } },
    })
    expect([await get('/'), await get('/de/')]).toEqual(['[About us][List]', '[Über uns]'])
    expect([await get('/', { workspace: 1 }), await get('/de/', { workspace: 1 })]).toEqual([
      '[Soon]',
      '[Bald]',
    ])
  })
})

describe('select', () => {
  it('refuses a condition that is all data', async () => {
    await expect(renderSetup(content('where.data = GP:q'), { url: '/?q=1=1' })).rejects.toThrow(
      'nothing but data',
    )
  })

  it('lets conditions see the real value', async () => {
    const setup = content('where.data = GP:q\nwhere.required = 1\nwhere.intval = 1\nwhere.wrap = uid=|')
    expect(await renderSetup(setup, { url: '/?q=2x' })).toBe('[With image]')
    expect(await renderSetup(setup)).toBe('[Welcome][With image][Sidebar]')
  })

  it('leaves a record out inside itself', async () => {
    const setup = content(
      'max = 1',
      'renderObj.append = RECORDS\nrenderObj.append {\ntables = tt_content\nsource = 1\n}',
    )
    expect(await renderSetup(setup)).toBe('[Welcome]')
  })

  it('renders the records of categories', async () => {
    const link = (uid_foreign, sorting) => ({
      uid_local: 3,
      uid_foreign,
      sorting,
      tablenames: 'tt_content',
      fieldname: 'categories',
    })
    const setup =
      'page.10 = RECORDS\npage.10 {\ntables = tt_content\ncategories = 3\nconf.tt_content = TEXT\nconf.tt_content.field = uid\n}'
    expect(
      await renderSetup(setup, { rows: { sys_category_record_mm: [link(1, 3), link(3, 2), link(5, 1)] } }),
    ).toBe('51')
  })
})
