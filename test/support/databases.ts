import { randomUUID } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, inject, onTestFinished } from 'vitest'
import { createDatabase } from '../../src/cms/database/index.ts'
import { isServerInstalled } from './database-servers.ts'
import { describeWith } from './describe-with.ts'
import { SLOW } from './slow.ts'

export const DATABASES = [
  { name: 'SQLite', dialect: 'sqlite', isInstalled: true },
  { name: 'PostgreSQL', dialect: 'postgres', isInstalled: isServerInstalled('postgres') },
  { name: 'MariaDB', dialect: 'mysql', isInstalled: isServerInstalled('mysql') },
]

/**
 * The suite once for each database, slow on all but SQLite. `await newUrl()` gives an empty database, in a test or hook.
 *
 * @example
 * describeEachDatabase('migrate', (newUrl, dialect) => { it('…', async () => createDatabase({ url: await newUrl() })) })
 */
export function describeEachDatabase(title, suite) {
  for (const { name, dialect, isInstalled } of DATABASES) {
    describeWith(name, isInstalled, `${title} on ${name}`, dialect === 'sqlite' ? {} : SLOW, () => {
      suite(dialect === 'sqlite' ? sqliteFiles() : () => createOnServer(dialect), dialect)
    })
  }
}

/** A migrated database, until the test ends. */
export async function openDatabase(url, tables = undefined) {
  const database = createDatabase({ url, tables })
  onTestFinished(() => database.close())
  await database.migrate()
  return database
}

/** Gives URLs of new SQLite files, which are removed after the suite. */
export function sqliteFiles() {
  const folders = []
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true })
  })
  return async () => {
    folders.push(mkdtempSync(join(tmpdir(), 'pagewright-sqlite-')))
    return `sqlite:${join(folders.at(-1), 'test.sqlite')}`
  }
}

/** The URL of an empty database on the shared server. */
export async function createOnServer(dialect) {
  const response = await fetch(`${inject('databaseServers')}/${dialect}`)
  const server = await response.text()
  if (!response.ok) throw new Error(server)
  const name = `test_${randomUUID().replaceAll('-', '')}`
  const client = await connect(dialect, server)
  try {
    await client.query(`create database ${name}`)
  } finally {
    await client.end()
  }
  return `${server}/${name}`
}

async function connect(dialect, server) {
  if (dialect === 'mysql') return (await import('mysql2/promise')).createConnection(server)
  const client = new (await import('pg')).Client(`${server}/postgres`)
  await client.connect()
  return client
}
