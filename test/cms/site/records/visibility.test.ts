import fc from 'fast-check'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { expect, it, onTestFinished, vi } from 'vitest'
import { describeEachDatabase } from '../../../support/databases.ts'
import { createProject } from '../../../support/project.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'
import { itMatrix } from '../../../support/slow.ts'

// Page 1 is the root, and shows pages 2 to 9 in every way that there is. Each of those has one content element with
// the same uid, and that has one file reference. Their titles are P2, C2 and F2.
const UIDS = [2, 3, 4, 5, 6, 7, 8, 9]
const ALL = UIDS.join(',')
const START = 1_800_000_000
const SOON = START + 600

const each = (write) => `COA\n${UIDS.map((uid) => write(uid).replaceAll('@', `it.${uid}`)).join('\n')}`
const select = (table, field, lines) =>
  `CONTENT\nit.table = ${table}\nit.select {\n${lines}\n}\nit.renderObj = TEXT\nit.renderObj.field = ${field}`
const menu = (lines) => `HMENU\nit {\n${lines}\n1 = TMENU\n1.NO = 1\n}`
const files = (lines) => `FILES\n${lines}\n@.renderObj = TEXT\n@.renderObj.data = file:current:title`
const linked = (parameter, text) =>
  `@ = TEXT\n@.value = ${text}\n@.if.isTrue.typolink {\nparameter = ${parameter}\nreturnLast = url\n}`

/** What each way shows, as the first letter of the titles, and its TypoScript. */
const WAYS = {
  pidInList: ['C', select('tt_content', 'header', `pidInList = ${ALL}`)],
  recursive: ['C', select('tt_content', 'header', 'pidInList = 1\nrecursive = 99')],
  uidInList: ['C', select('tt_content', 'header', `pidInList = 0\nuidInList = ${ALL}`)],
  join: [
    'C',
    select(
      'pages',
      'header',
      'pidInList = root\nselectFields = c.header\nleftjoin = tt_content AS c ON c.pid > pages.uid',
    ),
  ],
  selectPages: ['P', select('pages', 'title', `pidInList = 0\nuidInList = ${ALL}`)],
  records: [
    'C',
    `RECORDS\nit.tables = tt_content\nit.source = ${ALL}\nit.conf.tt_content = TEXT\nit.conf.tt_content.field = header`,
  ],
  recordsOfPages: [
    'P',
    `RECORDS\nit.tables = pages\nit.source = ${ALL}\nit.conf.pages = TEXT\nit.conf.pages.field = title`,
  ],
  list: ['P', menu(`special = list\nspecial.value = ${ALL}`)],
  directory: ['P', menu(`special = directory\nspecial.value = 1,${ALL}`)],
  updated: ['P', menu(`special = updated\nspecial.value = 1,${ALL}\nspecial.limit = 99`)],
  pageLink: ['P', each((uid) => linked(uid, `P${uid}`))],
  recordLink: ['C', each((uid) => linked(`t3://record?identifier=tt_content&uid=${uid}`, `C${uid}`))],
  getText: ['C', each((uid) => `@ = TEXT\n@.data = DB:tt_content:${uid}:header`)],
  getTextOfPages: ['P', each((uid) => `@ = TEXT\n@.data = DB:pages:${uid}:title`)],
  references: ['F', each((uid) => `@ = ${files(`@.references = ${uid}`)}`)],
  relation: [
    'F',
    each((uid) => `@ = ${files(`@.references {\ntable = tt_content\nuid = ${uid}\nfieldName = image\n}`)}`),
  ],
  processors: [
    'C',
    `FLUIDTEMPLATE\nit.file = rows.html\nit.dataProcessing.1 = database-query
    it.dataProcessing.1 {\ntable = tt_content\npidInList = 0\nuidInList = ${ALL}\n}`,
  ],
  fluidFragment: [
    'C',
    `FLUIDTEMPLATE\nit.file = cached.html\nlib.all = ${select('tt_content', 'header', `pidInList = ${ALL}`).replaceAll('\nit.', '\nlib.all.')}`,
  ],
  find: ['C', 'USER\nit.userFunc = find'],
  fragment: ['C', `${select('tt_content', 'header', `pidInList = ${ALL}`)}\nit.cache.key = shared`],
}

/** Each way has a page type, and so a cache entry, of its own: one that lacks a tag cannot hide behind another. */
const SETUP = `config {
    disableAllHeaderCode = 1
    contentObjectExceptionHandler = 0
    readHiddenRecords = 0
    recordLinks.tt_content.typolink.parameter = 1
  }
  page = PAGE
  ${Object.values(WAYS)
    .map(
      ([, text], index) =>
        `way${index} = PAGE\nway${index}.typeNum = ${index + 1}\nway${index}.10 = ${text.replace(/^\s*it\b/gm, `way${index}.10`)}`,
    )
    .join('\n')}`

const limit = fc.constantFrom(
  { hidden: 1 },
  { starttime: SOON },
  { endtime: SOON },
  { fe_group: '7' },
  { fe_group: '-1' },
)
const restriction = fc.oneof({ weight: 2, arbitrary: fc.constant({}) }, limit)
const OPEN = { hidden: 0, starttime: 0, endtime: 0, fe_group: '', deleted: 0 }
const isDeleted = fc.nat(14).map((lot) => Number(lot === 14))
const node = fc.record({
  above: fc.nat(2),
  page: restriction,
  content: restriction,
  extendToSubpages: fc.nat(1),
  isPageDeleted: isDeleted,
  isContentDeleted: isDeleted,
})
/** One record is restricted, and then a page near the root closes all below it. */
const edits = fc.tuple(
  fc.record({ table: fc.constantFrom('pages', 'tt_content'), uid: fc.constantFrom(...UIDS), fields: limit }),
  fc.constantFrom(2, 3).map((uid) => ({ table: 'pages', uid, fields: { hidden: 1, extendToSubpages: 1 } })),
)

function rowsOf(nodes) {
  const rows = {
    pages: [{ ...OPEN, uid: 1, pid: 0, title: 'Home', slug: '/', extendToSubpages: 0 }],
    tt_content: [],
  }
  for (const [
    index,
    { above, page, content, extendToSubpages, isPageDeleted, isContentDeleted },
  ] of nodes.entries()) {
    const uid = UIDS[index]
    const pid = Math.max(1, uid - 1 - above)
    rows.pages.push({
      ...OPEN,
      ...page,
      uid,
      pid,
      title: `P${uid}`,
      slug: `/p${uid}`,
      extendToSubpages,
      deleted: isPageDeleted,
    })
    rows.tt_content.push({ ...OPEN, ...content, uid, pid: uid, header: `C${uid}`, deleted: isContentDeleted })
  }
  const reference = { uid_local: 1, tablenames: 'tt_content', fieldname: 'image' }
  return {
    ...rows,
    sys_file: [{ uid: 1, storage: 1, identifier: '/a.txt', name: 'a.txt' }],
    sys_file_reference: UIDS.map((uid) => ({
      ...reference,
      uid,
      pid: uid,
      uid_foreign: uid,
      title: `F${uid}`,
    })),
  }
}

/** The rule once more, from the docs alone. */
function visibleIn(rows, now, groups) {
  const passes = (row) =>
    !row.deleted &&
    !row.hidden &&
    row.starttime <= now &&
    !(row.endtime && row.endtime <= now) &&
    ['', groups ? '7' : '-1'].includes(row.fe_group)
  const pageOf = (uid) => rows.pages.find((page) => page.uid === uid)
  const closesBelow = (page) =>
    page !== undefined &&
    (page.deleted || (page.extendToSubpages && !passes(page)) || closesBelow(pageOf(page.pid)))
  const pages = UIDS.filter((uid) => passes(pageOf(uid)) && !closesBelow(pageOf(pageOf(uid).pid)))
  const content = rows.tt_content
    .filter((row) => passes(row) && pages.includes(row.pid))
    .map(({ uid }) => uid)
  return { P: pages, C: content, F: content }
}

async function replaceRows(database, rows) {
  for (const [table, list] of Object.entries(rows)) {
    const connection = database.getConnectionForTable(table)
    await connection.createQueryBuilder().delete(table).executeStatement()
    await connection.bulkInsert(table, list)
  }
}

async function expectRule(site, rows, now) {
  // Members come first, so that a cache which mixes them up has their pages to show to guests.
  for (const groups of [[7], undefined]) {
    const visible = visibleIn(rows, now, groups)
    const [expected, shown] = [{ route: visible.P }, { route: [] }]
    for (const [index, [name, [letter]]] of Object.entries(WAYS).entries()) {
      const { body } = await site.render(`/?type=${index + 1}`, { groups })
      expected[name] = visible[letter]
      shown[name] = UIDS.filter((uid) => body.includes(`${letter}${uid}`))
    }
    for (const uid of UIDS)
      if ((await site.render(`/p${uid}`, { groups })).status === 200) shown.route.push(uid)
    expect(shown).toEqual(expected)
  }
}

describeEachDatabase('every way from a record to a page', (newUrl, dialect) => {
  itMatrix(['uncached', 'cached'])(
    'shows just what the visitor may see, %s',
    { timeout: 600_000 },
    async (kind) => {
      onTestFinished(() => vi.useRealTimers())
      const database = createDatabase({ url: await newUrl() })
      onTestFinished(() => database.close())
      await database.migrate()
      const root = createProject({
        'fileadmin/a.txt': 'a',
        'cached.html': '<f:cache key="all"><f:cObject typoscriptObjectPath="lib.all" /></f:cache>',
        'rows.html': '<f:for each="{records}" as="row">{row.data.header}</f:for>',
      })
      const find = async (_content, _conf, { request }) =>
        (await request.records.find('tt_content', () => {})).map(({ header }) => header).join()
      const options = { root, database, setup: { text: SETUP }, userFunctions: { find }, mode: 'production' }

      const trees = fc.array(node, { minLength: UIDS.length, maxLength: UIDS.length })
      const property = fc.asyncProperty(trees, edits, async (nodes, changes) => {
        vi.setSystemTime(START * 1000)
        const rows = rowsOf(nodes)
        await replaceRows(database, rows)
        const site = createSite({ ...options, pageCache: kind === 'cached' })
        await expectRule(site, rows, START)
        if (kind === 'uncached') return

        vi.setSystemTime((SOON + 1) * 1000)
        await expectRule(site, rows, SOON + 1)
        for (const { table, uid, fields } of changes) {
          const row = rows[table].find((one) => one.uid === uid)
          if (row.deleted) continue
          await site.dataHandler({ admin: true }).run({ data: { [table]: { [uid]: fields } } })
          Object.assign(row, fields)
          await expectRule(site, rows, SOON + 1)
        }
      })
      const numRuns = Number(process.env.VISIBILITY_RUNS ?? (dialect === 'sqlite' ? 8 : 2))
      await fc.assert(property, { seed: 16 + dialect.length, numRuns, endOnFailure: true })
    },
  )
})

const LOCKED = {
  pages: [
    { uid: 90, pid: 1, title: 'Members', fe_group: '7', extendToSubpages: 1 },
    { uid: 91, pid: 90, title: 'Minutes', slug: '/minutes' },
  ],
  tt_content: [
    { uid: 90, pid: 91, header: 'Secret', sorting: 1 },
    { uid: 91, pid: 1, header: 'Public', sorting: 2 },
  ],
}

it.each([
  [
    'a limit counts only what is shown',
    select('tt_content', 'header', 'pidInList = 0\nuidInList = 90,91\norderBy = sorting\nmax = 1'),
    'Public',
  ],
  [
    'numRows leaves it out',
    'TEXT\nit.numRows.table = tt_content\nit.numRows.select.pidInList = 0\nit.numRows.select.uidInList = 90,91',
    '1',
  ],
  [
    'DB: does not read it',
    'TEXT\nit.data = DB:tt_content:90:header // DB:pages:90:title // DB:pages:91:title',
    '',
  ],
  [
    'dontCheckPid shows it',
    'RECORDS\nit.tables = tt_content\nit.source = 90\nit.dontCheckPid = 1\nit.conf.tt_content = TEXT\nit.conf.tt_content.field = header',
    'Secret',
  ],
  [
    'linkAccessRestrictedPages links to it',
    'TEXT\nit.typolink.parameter = 91\nit.typolink.returnLast = url\nit.typolink.linkAccessRestrictedPages = 1',
    '/minutes',
  ],
])('for what lies below a locked page, %s', async (_, text, expected) => {
  expect(await renderSetup(`page.10 = ${text.replace(/^it\b/gm, 'page.10')}`, { rows: LOCKED })).toBe(
    expected,
  )
})

it("removes each group's form of a fragment when its key is deleted", async () => {
  let renders = 0
  let cache
  const count = (_content, _conf, cObj) => {
    cache = cObj.request.site.cache
    return cObj.page.cached('count', {}, () => String(++renders))
  }
  const { get } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = USER\npage.10.userFunc = count`,
    userFunctions: { count },
    pageCache: false,
  })
  const both = async () => [await get('/', { groups: [7] }), await get('/')]
  expect([await both(), await both()]).toEqual([
    ['1', '2'],
    ['1', '2'],
  ])
  await cache.delete('count')
  expect(await both()).toEqual(['3', '4'])
})
