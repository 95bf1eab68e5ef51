import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { UsageError } from '../base/errors/index.ts'
import { createDatabase, type Database, type DatabaseOptions } from '../cms/database/index.ts'
import { CommandLineError, type Invocation } from './command.ts'
import type { Config } from './config.ts'

/** Runs `work` on the database that the flag, the config or the environment names, and closes it. */
export function withDatabase<Result>(
  invocation: Invocation,
  config: Config,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  return withNewOrOldDatabase(invocation, config, (database) => {
    requireFile(database)
    return work(database)
  })
}

/** The first query would create a SQLite file that is missing. */
export function requireFile({ file }: Database): void {
  if (file === undefined || existsSync(file)) return
  const message = `There is no database at ${file}. Check the path, or run "pagewright migrate" to create one there.`
  throw new UsageError(4623, message, { file })
}

/** As `withDatabase`, but a SQLite file that is missing is created. */
export async function withNewOrOldDatabase<Result>(
  invocation: Invocation,
  config: Config,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const database = openDatabase(invocation, config)
  try {
    return await work(database)
  } finally {
    await database.close()
  }
}

export function openDatabase(invocation: Invocation, config: Config): Database {
  const named = namedDatabase(invocation, config)
  if ('migrate' in named) return named
  if (named.url) return createDatabase(named)
  const message =
    'No database is named. Give --database <url>, set DATABASE_URL, or export "database" from pagewright.config.js.'
  throw new CommandLineError(4621, message, {})
}

/** The config's open database, or else its options with the URL that counts, which may be empty. */
export function namedDatabase({ flags, env, cwd }: Invocation, config: Config): Database | DatabaseOptions {
  const given = config.database ?? config.site?.database ?? config.sync?.database ?? {}
  const flag = flags.database?.[0]
  if (!('migrate' in given)) {
    return { ...given, url: fromFolder(cwd, flag) ?? given.url ?? fromFolder(cwd, env.DATABASE_URL) ?? '' }
  }
  if (flag === undefined) return given
  const message =
    '--database cannot redirect the open database that the config exports. Export its options instead: database = { url, tables }.'
  throw new CommandLineError(4620, message, {})
}

/** The process has moved to the config's folder, but a path from outside the config starts where it was typed. */
function fromFolder(folder: string, url: string | undefined): string | undefined {
  return url?.replace(/^sqlite:(?:\/\/)?(.+)/, (_, path) =>
    path === ':memory:' ? url : `sqlite:${resolve(folder, path)}`,
  )
}
