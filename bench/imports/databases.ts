import { join } from 'node:path'
import { createDatabase, type DialectName } from 'pagewright/database'
import { temporaryProject } from '../temporary-project.ts'

/** What is used of the tests' file, which has no types. */
interface Servers {
  isServerInstalled(dialect: string): boolean
  startServer(dialect: string): Promise<{ url: string; stop(): Promise<unknown> }>
}

export const NAMES = { sqlite: 'SQLite', postgres: 'PostgreSQL', mysql: 'MariaDB' }
const SYSTEM_DATABASES = { postgres: 'postgres', mysql: 'mysql' }

/** Runs `work` beside a new server, on which `newUrl` makes empty databases. Without the server it says so. */
export async function withServer(
  dialect: DialectName,
  work: (newUrl: () => Promise<string>) => Promise<void>,
): Promise<void> {
  if (dialect === 'sqlite') return work(async () => `sqlite:${join(temporaryProject([]), 'site.sqlite')}`)
  const servers: Servers = await import(
    new URL('../../test/support/database-servers.ts', import.meta.url).href
  )
  if (!servers.isServerInstalled(dialect))
    return console.log(`\n${NAMES[dialect]} is not installed: not measured.`)
  const { url, stop } = await servers.startServer(dialect)
  const system = createDatabase({ url: `${url}/${SYSTEM_DATABASES[dialect]}` })
  let count = 0
  try {
    await work(async () => {
      await system.getConnectionForTable('').executeStatement(`CREATE DATABASE bench_${++count}`)
      return `${url}/bench_${count}`
    })
  } finally {
    await system.close()
    await stop()
  }
}
