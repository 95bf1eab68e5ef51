import { createDatabase, type Database } from 'pagewright/database'
import { createSite, type Site } from 'pagewright/site'
import { type Benchmark, median, printFigures } from '../measure.ts'
import { temporaryProject } from '../temporary-project.ts'
import { checkComplete, filesOf, rowsOf, SHOWN_PATH } from './sample-site.ts'

const ROUNDS = 31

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
  await site.render(SHOWN_PATH)
  let queries = 0
  const stop = database.onQuery(() => queries++)
  const { body } = await site.render(SHOWN_PATH)
  stop()
  checkComplete(body, elements)
  return queries
}

/** Median microseconds, with the sites taking turns. */
async function timesOf(sites: readonly Site[]): Promise<number[]> {
  const runs = sites.map((site) => ({ site, times: [] as number[] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const { site, times } of runs) {
      const start = performance.now()
      await site.render(SHOWN_PATH)
      times.push((performance.now() - start) * 1000)
    }
  }
  return runs.map(({ times }) => median(times))
}

async function sampleOf(pages: number, elements: number): Promise<Sample> {
  const root = temporaryProject(filesOf(elements))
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
