import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Kysely, type SqliteDatabase, SqliteDialect, type SqliteStatement } from 'kysely'
import Sqlite from 'libsql'
import { createDatabase, type Database, type ShippedRows } from 'pagewright/database'
import { type Benchmark, median, printFigures } from './measure.ts'
import { temporaryProject } from './temporary-project.ts'

const PAGES = 500
const PER_PAGE = 10
const ROUNDS = 11

type Select = (pid: number) => Promise<unknown[]>

/** The content of one page, by the query builder and by Kysely with the same conditions written out. */
export const select: Benchmark = async () => {
  const file = join(temporaryProject([]), 'site.sqlite')
  const database = createDatabase({ url: `sqlite:${file}` })
  try {
    await fill(database)
    const handle = new Sqlite(file) as unknown as SqliteDatabase
    const [ours = 0, plain = 0, reusing = 0] = await compare([
      (pid) => withQueryBuilder(database, pid),
      withKysely(handle),
      withKysely(reusingStatements(handle)),
    ])
    handle.close()
    const figures = { Pagewright: ours, Kysely: plain, 'Kysely, reusing statements as we do': reusing }
    printFigures(`Selecting ${PER_PAGE} of ${PAGES * PER_PAGE} records on SQLite`, figures, 'µs')
    return [
      { name: "a select, in times plain Kysely's", measured: ours / plain, atMost: 1.3 },
      { name: "a select, in times Kysely's with reused statements", measured: ours / reusing, atMost: 1.3 },
    ]
  } finally {
    await database.close()
  }
}

async function fill(database: Database): Promise<void> {
  await database.migrate()
  const rows = Array.from({ length: PAGES * PER_PAGE }, (_, index) => ({
    pid: index % PAGES,
    sorting: index,
    header: `Element ${index}`,
  }))
  await database.getConnectionForTable('tt_content').bulkInsert('tt_content', rows)
}

async function withQueryBuilder(database: Database, pid: number): Promise<unknown[]> {
  const query = database.getQueryBuilderForTable('tt_content')
  query.select('uid', 'header').from('tt_content').where(query.expr().eq('pid', pid)).orderBy('sorting')
  return (await query.executeQuery()).fetchAllAssociative()
}

function withKysely(database: SqliteDatabase): Select {
  const kysely = new Kysely<ShippedRows>({ dialect: new SqliteDialect({ database }) })
  const now = Math.floor(Date.now() / 1000)
  return (pid) =>
    kysely
      .selectFrom('tt_content')
      .select(['uid', 'header'])
      .where('pid', '=', pid)
      .where('deleted', '=', 0)
      .where('hidden', '=', 0)
      .where('starttime', '<=', now)
      .where((where) => where.or([where('endtime', '=', 0), where('endtime', '>', now)]))
      .where('t3ver_wsid', '=', 0)
      .orderBy('sorting')
      .execute()
}

function reusingStatements(handle: SqliteDatabase): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>()
  return {
    close: () => handle.close(),
    prepare(sql) {
      const statement = statements.get(sql) ?? handle.prepare(sql)
      statements.set(sql, statement)
      return statement
    },
  }
}

/** Microseconds a select, as the median of rounds in which the contestants take turns. */
async function compare(contestants: readonly Select[]): Promise<number[]> {
  const results = await Promise.all(contestants.map((run) => run(1)))
  if (!results.every((rows) => rows.length === PER_PAGE && isDeepStrictEqual(rows, results[0]))) {
    throw new Error('The contestants select different rows.')
  }
  const runs = contestants.map((run) => ({ run, times: [] as number[] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, times } of runs) {
      const start = performance.now()
      for (let pid = 0; pid < PAGES; pid++) await run(pid)
      times.push(((performance.now() - start) * 1000) / PAGES)
    }
  }
  return runs.map(({ times }) => median(times))
}
