import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DataHandler, DataHandlerError } from 'pagewright/data-handler'
import { withFixtureDatabase } from '../../support/fixture-database.ts'

export const usesDatabase = true

const RECORD_TABLES = ['pages', 'tt_content', 'sys_category', 'sys_file_reference']

/** For each column that holds uids, the table that they belong to. */
const UID_COLUMNS = {
  uid: (table) => table,
  pid: () => 'pages',
  l18n_parent: (table) => table,
  l10n_parent: (table) => table,
  l10n_source: (table) => table,
  parent: (table) => table,
  records: () => 'tt_content',
  uid_local: (table) => (table === 'sys_file_reference' ? 'sys_file' : 'sys_category'),
  uid_foreign: (_table, row) => row.tablenames,
  recuid: (_table, row) => row.tablename,
  ref_uid: (_table, row) => row.ref_table,
}
const BY_OWNER = ['tablenames', 'uid_foreign', 'fieldname', 'sorting_foreign']

export function runCase(testCase, fixture, { url }) {
  const { languages } = JSON.parse(readFileSync(join(fixture, 'site.json'), 'utf8')).site
  return withFixtureDatabase({ url, rows: testCase.rows }, async (database) => {
    const before = await readTables(database, RECORD_TABLES)
    const failures = []
    for (const { data, cmd, copyTree = 0 } of testCase.steps) {
      const dataHandler = new DataHandler(database, { user: { admin: true }, languages })
      dataHandler.copyTree = copyTree
      await dataHandler.run({ data, cmd }).catch((error) => {
        if (!(error instanceof DataHandlerError)) throw error
        failures.push(error)
      })
    }
    const after = await readTables(database, database.schema.tables.keys())
    const listing = new Listing(before, after, testCase.pids)
    const shown = Object.entries(testCase.expected.tables).map(([table, [first]]) => [
      table,
      listing.show(table, first && Object.keys(first)),
    ])
    const errors = failures.length > 0
    // TYPO3 logs some failures and throws others. Here all are thrown.
    return { errors, ...(testCase.expected.throws && { throws: errors }), tables: Object.fromEntries(shown) }
  })
}

async function readTables(database, names) {
  const tables = {}
  for (const name of names) tables[name] = await database.kysely.selectFrom(name).selectAll().execute()
  return tables
}

/** The rows in the order, and with the labels for new uids, in which the cases were recorded. */
class Listing {
  #before
  #rows = {}
  #numbers = new Map()

  constructor(before, after, pids) {
    this.#before = before
    for (const table of RECORD_TABLES) this.#rows[table] = this.#list(table, after[table], pids[table])

    const isListed = ({ tablename, recuid }) =>
      tablename in pids && this.#rows[tablename].some(({ uid }) => uid === recuid)
    const references = after.sys_refindex.filter(isListed)
    this.#keep('sys_refindex', references, ['tablename', 'recuid', 'field', 'ref_table', 'ref_uid'])
    this.#keep('sys_category_record_mm', after.sys_category_record_mm, BY_OWNER)
    this.#rows.sys_history = after.sys_history.sort((a, b) => a.uid - b.uid)
  }

  show(table, columns = ['uid']) {
    return this.#rows[table].map((row) =>
      Object.fromEntries(columns.map((column) => [column, this.#cell(table, row, column)])),
    )
  }

  #list(table, rows, pids = []) {
    const order = ['sys_language_uid', ...(table === 'sys_file_reference' ? BY_OWNER : ['sorting'])]
    const pages = [...pids.toSorted((a, b) => a - b), ...this.#created('pages', this.#rows.pages ?? [])]
    const listed = []
    let count = 0
    for (const pid of pages) {
      const onPage = this.#sorted(
        table,
        rows.filter((row) => row.pid === pid),
        order,
      )
      listed.push(...onPage)
      for (const uid of this.#created(table, onPage)) {
        this.#numbers.set(`${table}:${uid}`, ++count)
        if (table === 'pages') pages.push(uid)
      }
    }
    return listed
  }

  #created(table, rows) {
    return rows.map(({ uid }) => uid).filter((uid) => !this.#before[table].some((old) => old.uid === uid))
  }

  #keep(table, rows, columns) {
    this.#rows[table] = this.#sorted(table, rows, columns)
  }

  #sorted(table, rows, columns) {
    const rank = (row, column) => {
      const number = this.#numbers.get(`${UID_COLUMNS[column]?.(table, row)}:${row[column]}`)
      return number === undefined ? row[column] : 2 ** 31 + number
    }
    return rows.toSorted((a, b) => {
      const column = columns.find((name) => rank(a, name) !== rank(b, name))
      if (column === undefined) return 0
      return rank(a, column) < rank(b, column) ? -1 : 1
    })
  }

  #cell(table, row, column) {
    const target = UID_COLUMNS[column]?.(table, row)
    if (target === undefined) return row[column]
    const label = (uid) => {
      const number = this.#numbers.get(`${target}:${uid}`)
      if (number === undefined) return uid
      return target === table ? `new:${number}` : `${target}:new:${number}`
    }
    return column === 'records' ? row[column].split(',').map(label).join(',') : label(row[column])
  }
}
