import { DataHandler, type DataMap } from 'pagewright/data-handler'
import { createDatabase, type Database } from 'pagewright/database'
import { type Benchmark, type Goal, printFigures } from './measure.ts'

const ADMIN = { user: { admin: true } } as const
const SINGLE_RUNS = 300

type Scenario = { table: string; fields: (index: number) => Record<string, unknown> }

/** Page 1 is the root, and has two content elements. */
const SCENARIOS: Readonly<Record<string, Scenario>> = {
  'content, each on top': { table: 'tt_content', fields: (index) => ({ pid: 1, header: `Item ${index}` }) },
  'content, each after the last': {
    table: 'tt_content',
    fields: (index) => ({ pid: index === 0 ? -1 : `-NEW${index - 1}`, header: 'Item' }),
  },
  'content, all after one record': { table: 'tt_content', fields: () => ({ pid: -1, header: 'Item' }) },
  'pages with equal titles': { table: 'pages', fields: () => ({ pid: 1, title: 'Item' }) },
}

export const dataHandler: Benchmark = async () => {
  const goals: Goal[] = []
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    await timeCreation(scenario, 500)
    const few = await timeCreation(scenario, 1000)
    const many = await timeCreation(scenario, 10_000)
    printFigures(
      `DataHandler on SQLite in memory: ${name}`,
      {
        '1,000 records in one run': few.all,
        '10,000 records in one run': many.all,
        'a run of one record, beside 1,000': few.single,
        'a run of one record, beside 10,000': many.single,
      },
      'ms',
    )
    goals.push({ name: `10,000 records against 1,000, ${name}`, measured: many.all / few.all, atMost: 12 })
  }
  return goals
}

async function timeCreation(
  { table, fields }: Scenario,
  count: number,
): Promise<{ all: number; single: number }> {
  const database = createDatabase({ url: 'sqlite::memory:' })
  await database.migrate()
  await timeRun(database, {
    pages: { NEWroot: { pid: 0, title: 'Home' } },
    tt_content: { NEWfirst: { pid: 1 }, NEWlast: { pid: '-NEWfirst' } },
  })
  const records = Array.from({ length: count }, (_, index) => [`NEW${index}`, fields(index)])
  const all = await timeRun(database, { [table]: Object.fromEntries(records) })
  let singles = 0
  for (let run = 0; run < SINGLE_RUNS; run++)
    singles += await timeRun(database, { [table]: { NEW: fields(0) } })
  await database.close()
  return { all, single: singles / SINGLE_RUNS }
}

async function timeRun(database: Database, data: DataMap): Promise<number> {
  const start = performance.now()
  await new DataHandler(database, ADMIN).run({ data })
  return performance.now() - start
}
