import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { createRecordSync, parseOperations, type RecordSync } from 'pagewright/sync'
import { type Benchmark, printFigures } from './measure.ts'

const RECORDS = 5000
const BATCH = 250
const PAGES = 200
const CATEGORIES = 100
/** It has no factor in common with RECORDS, so stepping by it visits each record once, out of order. */
const STRIDE = 1777

type Entry = [table: string, remoteId: string, fields: Record<string, unknown>]

export const sync: Benchmark = async () => {
  const folder = mkdtempSync(join(tmpdir(), 'pagewright-bench-'))
  const database = createDatabase({ url: `sqlite:${join(folder, 'sync.sqlite')}` })
  try {
    await database.migrate()
    const recordSync = createRecordSync({ database })
    const first = await timeImport(recordSync)
    const second = await timeImport(recordSync)
    printFigures(
      'Record sync of 5,000 records into a SQLite file',
      { 'first time': first, unchanged: second },
      'ms',
    )
    return [{ name: 'An unchanged import against the first', measured: first / second, atLeast: 5 }]
  } finally {
    await database.close()
    rmSync(folder, { recursive: true })
  }
}

async function timeImport(recordSync: RecordSync): Promise<number> {
  const start = performance.now()
  for (let first = 0; first < RECORDS; first += BATCH) {
    const data: Record<string, Record<string, unknown>> = { pages: {}, sys_category: {}, tt_content: {} }
    for (let index = first; index < first + BATCH; index++) {
      const [table, remoteId, fields] = entry(((index + 1) * STRIDE) % RECORDS)
      Object.assign(data[table] ?? {}, { [remoteId]: fields })
    }
    await recordSync.run(parseOperations('PATCH', {}, { data }), { admin: true })
  }
  return performance.now() - start
}

function entry(index: number): Entry {
  const id = `r${index}`
  if (index < PAGES) return ['pages', id, { pid: index < 10 ? 0 : `r${index % 10}`, title: id }]
  if (index < PAGES + CATEGORIES) return ['sys_category', id, { title: id }]
  return [
    'tt_content',
    id,
    { pid: `r${index % PAGES}`, header: id, categories: [`r${PAGES + (index % CATEGORIES)}`] },
  ]
}
