import { DataHandler, selectInWorkspace } from 'pagewright/data-handler'
import { FIXTURE, withFixtureDatabase } from '../../support/fixture-database.ts'

/** Runs `work` on the fixture site, with shorthands for writing to it and reading from it. */
export function withSite(databaseOptions, work) {
  return withFixtureDatabase(databaseOptions, (database) => {
    const flushed = []
    const cache = { flushByTags: async (tags) => void flushed.push(...tags) }
    const handler = (options) =>
      new DataHandler(database, {
        user: { admin: true },
        languages: FIXTURE.site.languages,
        cache,
        ...options,
      })
    const rows = (table, where = {}, workspace = 0) => selectInWorkspace(database, table, where, workspace)
    return work({
      database,
      flushed,
      handler,
      rows,
      write: (data, options) => handler(options).run({ data }),
      command: (table, uid, commands, options) =>
        handler(options).run({ cmd: { [table]: { [uid]: commands } } }),
      column: async (table, field, where, workspace) =>
        (await rows(table, where, workspace)).map((row) => row[field]),
      dump: () =>
        Promise.all(
          [...database.schema.tables.keys()].map((table) =>
            database.kysely.selectFrom(table).selectAll().execute(),
          ),
        ),
    })
  })
}
