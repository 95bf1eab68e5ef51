// An Express app that serves the site in its working directory without the page cache. It answers each message with its usage.
import { readFileSync } from 'node:fs'
import express from 'express'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'

export interface Usage {
  /** User and system time of all threads since the start, in microseconds. */
  readonly cpu: number
  /** Resident memory in bytes. */
  readonly rss: number
}

const database = createDatabase({ url: 'sqlite:site.db' })
await database.migrate()
const tables: Record<string, Record<string, string | number>[]> = JSON.parse(
  readFileSync('rows.json', 'utf8'),
)
for (const [table, rows] of Object.entries(tables)) {
  await database.getConnectionForTable(table).bulkInsert(table, rows)
}

const site = createSite({ root: process.cwd(), database, mode: 'production', pageCache: false })
const server = express()
  .use(site)
  .listen(0, '127.0.0.1', () => process.send?.(server.address()))
// Its connections must outlast the other app's turn.
server.keepAliveTimeout = 600_000

process.on('message', () => {
  const { user, system } = process.cpuUsage()
  process.send?.({ cpu: user + system, rss: process.memoryUsage.rss() } satisfies Usage)
})
process.on('disconnect', () => process.exit())
