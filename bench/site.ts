import { createDatabase, type Database } from 'pagewright/database'
import { createSite, type Site } from 'pagewright/site'
import { type Benchmark, median, printFigures } from './measure.ts'
import { temporaryProject } from './temporary-project.ts'

const ROUNDS = 31
/** The home page, and three levels of four pages each. All others are in an archive that no menu shows. */
const MENU_PAGES = 1 + 4 + 16 + 64
const ARCHIVE = MENU_PAGES + 1
const SHOWN_PAGE = 22

const SETUP = `
page = PAGE
page.10 = HMENU
page.10 {
  1 = TMENU
  1.expAll = 1
  1.wrap = <ul>|</ul>
  1.NO = 1
  1.NO.wrapItemAndSub = <li>|</li>
  2 < .1
  3 < .1
}
page.20 < styles.content.get

tt_content.text = FLUIDTEMPLATE
tt_content.text {
  file = Text.html
  dataProcessing.10 = files
  dataProcessing.10.references.fieldName = image
}
`

const TEMPLATE = `
<f:asset.css identifier="text" href="text.css" />
<h2><f:link.typolink parameter="{data.header_link}">{data.header}</f:link.typolink></h2>
<f:format.html>{data.bodytext}</f:format.html>
<f:for each="{files}" as="file"><f:image image="{file}" /></f:for>
`

interface Sample {
  readonly cached: Site
  readonly uncached: Site
  readonly database: Database
  readonly elements: number
}

export const site: Benchmark = async () => {
  const [short, long, large] = [await sampleOf(100, 10), await sampleOf(100, 100), await sampleOf(10_000, 10)]
  const few = await queriesOf(short, short.uncached)
  const many = await queriesOf(long, long.uncached)
  const hit = await queriesOf(long, long.cached)
  printFigures(
    'A page with a three-level menu, and an image and two links in each element',
    { '10 elements': few, '100 elements': many, '100 elements, cached': hit },
    'queries',
  )
  const [small = 0, big = 0, full = 0, cached = 0] = await timesOf([
    short.uncached,
    large.uncached,
    long.uncached,
    long.cached,
  ])
  printFigures(
    'Rendering that page from SQLite in memory',
    {
      '10 elements, site of 100 pages': small,
      '10 elements, site of 10,000 pages': big,
      '100 elements': full,
      '100 elements, cached': cached,
    },
    'µs',
  )
  for (const { database } of [short, long, large]) await database.close()
  return [
    { name: 'queries for 100 elements against 10', measured: many / few, atMost: 1 },
    { name: 'queries for a cached page', measured: hit, atMost: 0 },
    { name: 'time in a site of 10,000 pages against 100', measured: big / small, atMost: 2 },
  ]
}

/** The queries of a second request, after checking that it shows all that it should. */
async function queriesOf({ database, elements }: Sample, site: Site): Promise<number> {
  await site.render(`/page-${SHOWN_PAGE}`)
  let queries = 0
  const stop = database.onQuery(() => queries++)
  const { body } = await site.render(`/page-${SHOWN_PAGE}`)
  stop()
  const count = (text: string): number => body.split(text).length - 1
  if (count('<img ') !== elements || count('<a ') !== MENU_PAGES - 1 + 2 * elements) {
    throw new Error(`The page is incomplete:\n${body}`)
  }
  return queries
}

/** Median microseconds, with the sites taking turns. */
async function timesOf(sites: readonly Site[]): Promise<number[]> {
  const runs = sites.map((site) => ({ site, times: [] as number[] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const { site, times } of runs) {
      const start = performance.now()
      await site.render(`/page-${SHOWN_PAGE}`)
      times.push((performance.now() - start) * 1000)
    }
  }
  return runs.map(({ times }) => median(times))
}

async function sampleOf(pages: number, elements: number): Promise<Sample> {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>'
  const root = temporaryProject([
    ['setup.typoscript', SETUP],
    ['Text.html', TEMPLATE],
    ['text.css', 'h2 { margin: 0 }'],
    ...upTo(elements).map((uid) => [`fileadmin/${uid}.svg`, svg] as const),
  ])
  const database = createDatabase({ url: 'sqlite::memory:' })
  await database.migrate()
  for (const [table, rows] of Object.entries(rowsOf(pages, elements))) {
    await database.getConnectionForTable(table).bulkInsert(table, rows)
  }
  const options = { root, database, mode: 'production' } as const
  return {
    cached: createSite(options),
    uncached: createSite({ ...options, pageCache: false }),
    database,
    elements,
  }
}

/** Each page has a content element of its own, so that table grows with the site too. */
function rowsOf(pages: number, elements: number): Record<string, Record<string, string | number>[]> {
  const parentOf = (uid: number): number => (uid > ARCHIVE ? ARCHIVE : uid === ARCHIVE ? 1 : (uid + 2) >> 2)
  const element = (uid: number, pid: number): Record<string, string | number> => ({
    uid,
    pid,
    sorting: uid,
    CType: 'text',
    header: `Element ${uid}`,
    header_link: `t3://page?uid=${ARCHIVE + (uid % 14)}`,
    bodytext: `<p>See <a href="t3://page?uid=${1 + (uid % 100)}">this page</a>.</p>`,
    image: 1,
  })
  return {
    pages: upTo(pages).map((uid) => ({
      uid,
      pid: parentOf(uid),
      sorting: uid,
      doktype: 1,
      title: `Page ${uid}`,
      slug: uid === 1 ? '/' : `/page-${uid}`,
      nav_hide: uid === ARCHIVE ? 1 : 0,
    })),
    tt_content: [
      ...upTo(elements).map((uid) => element(uid, SHOWN_PAGE)),
      ...upTo(pages)
        .filter((pid) => pid !== SHOWN_PAGE)
        .map((pid) => element(elements + pid, pid)),
    ],
    sys_file: upTo(elements).map((uid) => ({
      uid,
      storage: 1,
      identifier: `/${uid}.svg`,
      name: `${uid}.svg`,
    })),
    sys_file_reference: upTo(elements).map((uid) => ({
      uid,
      pid: SHOWN_PAGE,
      uid_local: uid,
      uid_foreign: uid,
      tablenames: 'tt_content',
      fieldname: 'image',
    })),
  }
}

function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1)
}
