import { didYouMean } from '../../../base/errors/index.ts'
import {
  type Database,
  holdsUids,
  isLinked,
  type ParameterValue,
  relatedTable,
} from '../../database/index.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { homePageOf, PageTree } from './page-tree.ts'
import { Records } from './records.ts'
import { recordTables, type Table } from './table.ts'

const MARKER = /###(\w+)###/g
/** Strings come first, so that what is in them is never taken for SQL. */
const MARKED_VALUE = /'((?:[^']|'')*)'|(\bIN\s*\(\s*)?###(\w+)###/gi
const CLAUSE_OR_BRACKET = /'[^']*'|[()]|\b(?:ORDER\s+BY|GROUP\s+BY|LIMIT)\b/gi

/**
 * The live records that a select or group column offers: those of its table that meet `foreign_table_where`, hidden
 * ones too. `record` is the one being edited, and gives the markers their values.
 *
 * @example
 * const authors = await findChoices(database, 'book', 'authors', { pid: 12 })
 */
export async function findChoices(
  database: Database,
  table: string,
  field: string,
  record: Readonly<Fields> = {},
): Promise<StoredRecord[]> {
  const subject = { table, field }
  const { columns } = database.schema.table(table)
  const column = columns.get(field)
  const owner = recordTables(database.schema).get(table)
  if (!owner || !column || column.type === 'category' || !(holdsUids(column) || isLinked(column))) {
    const problem = `This is no group column, and no select with a foreign_table.${column ? '' : didYouMean(field, columns.keys())}`
    throw new DataHandlerError(7620, problem, { ...subject, reason: column ? 'invalid' : 'unknown' })
  }
  const { name, ctrl } = database.schema.table(relatedTable(column))
  const written = column.foreign_table_where ?? ''
  const markers = await markersOf(database, owner, { ...owner.defaults, ...record }, written)
  const { sql, parameters } = bindMarkers(written, markers, subject)
  const [condition, clauses] = splitAtClauses(sql)
  const conditions = [
    `(${condition.replace(/^\s*AND\b/i, '').trim() || '1 = 1'}\n)`,
    ...(ctrl.delete ? [`{#${name}.${ctrl.delete}} = 0`] : []),
    ...(ctrl.versioningWS ? [`{#${name}.t3ver_wsid} = 0`] : []),
  ]
  const order = /\b(?:ORDER|GROUP)\s+BY\b/i.test(clauses) ? '' : `ORDER BY {#${ctrl.sortby ?? 'uid'}}, {#uid}`
  const query = `SELECT {#${name}.*} FROM {#${name}} WHERE ${conditions.join(' AND ')} ${order} ${clauses}`
  const result = await database.getConnectionForTable(name).executeQuery(query, parameters)
  return result.fetchAllAssociative() as StoredRecord[]
}

async function markersOf(
  database: Database,
  table: Table,
  fields: Fields,
  sql: string,
): Promise<Map<string, unknown>> {
  const record = { ...fields, uid: Number(fields.uid) || 0, pid: Number(fields.pid) || 0 }
  const page = homePageOf(table, record) || record.pid
  const markers = new Map<string, unknown>(
    Object.entries(record).map(([field, value]) => [`REC_FIELD_${field}`, value]),
  )
  markers.set('THIS_UID', record.uid).set('CURRENT_PID', page)
  const pages = recordTables(database.schema).get('pages')
  if (pages && sql.includes('###SITEROOT###')) {
    markers.set('SITEROOT', await new PageTree(new Records(database, 0), pages).siteOf(table, record))
  }
  return markers
}

/** A record's values never become SQL. A string with markers in it is bound as a whole. */
function bindMarkers(
  written: string,
  markers: ReadonlyMap<string, unknown>,
  subject: Subject,
): { sql: string; parameters: ParameterValue[] } {
  const parameters: ParameterValue[] = []
  const markerValue = (name: string): string | number => {
    const value = markers.get(name) ?? ''
    if (markers.has(name)) return typeof value === 'number' ? value : String(value)
    const problem = `foreign_table_where has the unknown marker ###${name}###. Use CURRENT_PID, THIS_UID, SITEROOT, or REC_FIELD_ and a column.`
    throw new DataHandlerError(7621, problem, { ...subject, reason: 'unknown' })
  }
  const sql = written.replace(MARKED_VALUE, (match, text?: string, list?: string, name = '') => {
    if (text?.search(MARKER) === -1) return match
    if (text !== undefined) {
      parameters.push(text.replaceAll("''", "'").replace(MARKER, (_, inner) => String(markerValue(inner))))
    } else {
      parameters.push(list ? String(markerValue(name)).split(',').filter(Boolean) : markerValue(name))
    }
    return `${list ?? ''}?`
  })
  return { sql, parameters }
}

/** The condition, and what follows it from ORDER BY, GROUP BY or LIMIT on. */
function splitAtClauses(sql: string): [string, string] {
  let depth = 0
  for (const { 0: token, index } of sql.matchAll(CLAUSE_OR_BRACKET)) {
    if (token === '(') depth++
    else if (token === ')') depth--
    else if (depth === 0 && !token.startsWith("'")) return [sql.slice(0, index), sql.slice(index)]
  }
  return [sql, '']
}
