import { createRecordSync, parseOperations } from '../../../src/cms/sync/index.ts'
import { openDatabase } from '../../support/databases.ts'
import { LANGUAGES } from './catalogue.ts'

export const ADMIN = { admin: true }

/** Record sync on a new database. `send('PATCH pages/home/de', fields)` gives the outcome. */
export async function openSync({ url = 'sqlite::memory:', ...options } = {}) {
  const database = await openDatabase(url)
  const logged = []
  const logger = { warn: (message) => logged.push(message), error: (message) => logged.push(message) }
  const sync = createRecordSync({ database, languages: LANGUAGES, logger, ...options })
  const send = async (request, data = {}, user = ADMIN, metaData = {}) => {
    const [method, table, remoteId, language] = request.split(/[ /]/)
    const results = await sync.run(
      parseOperations(method, { table, remoteId, language }, { data, metaData }),
      user,
    )
    return results.map(({ outcome }) => outcome).join()
  }
  const rows = async (table) => {
    const result = await database
      .getConnectionForTable(table)
      .executeQuery(`SELECT * FROM ${table} ORDER BY uid`)
    return result.fetchAllAssociative().filter((row) => !row.deleted)
  }
  return { database, sync, send, rows, logged }
}

export function refusal(reason, details = {}) {
  return { name: 'SyncError', details: { reason, ...details } }
}
