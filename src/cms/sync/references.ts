import { didYouMean } from '../../base/errors/index.ts'
import type { Fields } from '../data-handler/index.ts'
import {
  childFieldsOf,
  isRelation,
  mostItemsOf,
  relatedTable,
  type Schema,
  type Table,
} from '../database/index.ts'
import { findMappings } from './find-mappings.ts'
import { isRemoteId, isUid, REMOTE_ID_RULE } from './remote-id.ts'
import type { Reference } from './sent-relations.ts'
import type { SyncContext } from './sync-context.ts'
import { SyncError } from './sync-error.ts'

/** The place that an error names. */
export type Place = { table: string; remoteId: string; field: string }

/** A field that names other records. */
export interface Link {
  readonly tables: readonly [string, ...string[]]
  readonly maxItems: number
  /** Whether the record cannot be written while none of the targets exists. */
  readonly isNeeded: boolean
  /** A plain integer column, which takes no list. */
  readonly isScalar: boolean
}

/** Fields with uids in place of remote IDs. */
export interface ResolvedFields {
  readonly fields: Fields
  /** The items of each relation, as they were sent. */
  readonly relations: Map<string, Reference[]>
  /** A remote ID without which the record cannot be written. */
  readonly waitsFor: string | undefined
}

export const PAGE: Link = { tables: ['pages'], maxItems: 1, isNeeded: true, isScalar: true }

/** Items that are not there yet are left out. */
export async function resolveFields(
  context: SyncContext,
  table: Table,
  remoteId: string,
  data: Fields,
): Promise<ResolvedFields> {
  const fields = { ...data }
  const relations = new Map<string, Reference[]>()
  let waitsFor: string | undefined
  for (const [field, value] of Object.entries(data)) {
    const place = { table: table.name, remoteId, field }
    const link = linkOf(context.database.schema, table, place)
    if (link === undefined || value === undefined) continue
    const items = referencesIn(value, link, place)
    const uids = await uidsOf(context, items, link, place)
    if (link.isNeeded && uids.length === 0 && items.length > 0) waitsFor ??= String(items[0])
    fields[field] = link.isScalar ? (uids[0] ?? 0) : uids
    relations.set(field, items)
  }
  return { fields, relations, waitsFor }
}

/** The uids of the items, in their order. Those that are not there yet are left out. */
export async function uidsOf(
  context: SyncContext,
  items: readonly Reference[],
  link: Link,
  place: Place,
): Promise<number[]> {
  const remoteIds = items.filter((item) => typeof item === 'string')
  const targets = await findMappings(context.database, remoteIds)
  return items.flatMap((item) => {
    if (typeof item === 'number') return item
    const target = targets.get(item)
    if (target?.record === undefined) return []
    if (link.tables.includes(target.table)) return target.uid
    const problem = `"${item}" is a record of ${target.table}. Name one of ${link.tables.join(' or ')}.`
    throw new SyncError(4250, problem, { ...place, reason: 'invalid' })
  })
}

export function referencesIn(value: unknown, link: Link, place: Place): Reference[] {
  const items = [...new Set([value ?? []].flat())].filter((item) => item !== '')
  if (!items.every((item) => isUid(item) || isRemoteId(item))) {
    const problem = `Name a record by its remote ID, or by its uid as a number. ${REMOTE_ID_RULE}`
    throw new SyncError(4251, problem, { ...place, reason: 'invalid' })
  }
  if (items.length > link.maxItems) {
    const problem = `The field takes at most ${link.maxItems} records, not ${items.length}.`
    throw new SyncError(4252, problem, { ...place, reason: 'invalid' })
  }
  return items
}

function linkOf(schema: Schema, table: Table, place: Place): Link | undefined {
  const { field } = place
  const column = table.columns.get(field)
  if (column === undefined) {
    // DataHandler would say so too, but for a deferred operation only after the sender has gone.
    const hint = didYouMean(field, table.columns.keys()) || ' Add it to the schema, or leave it out.'
    throw new SyncError(4253, `There is no such field.${hint}`, { ...place, reason: 'unknown' })
  }
  if (!isRelation(column)) {
    if (column.type !== 'passthrough' && column.type !== 'number') return undefined
    const [parent, ...others] = parentTables(schema, place)
    return parent === undefined ? undefined : { ...PAGE, tables: [parent, ...others] }
  }
  // A file field checks the type of a reference's file, so a reference must have one.
  const isFileOfReference = table.name === 'sys_file_reference' && field === 'uid_local'
  const isNeeded = column.required === true || isFileOfReference
  return { tables: [relatedTable(column)], maxItems: mostItemsOf(column), isNeeded, isScalar: false }
}

/** The tables whose inline children point at them with this field. */
function parentTables(schema: Schema, place: Place): string[] {
  const isParent = (table: Table): boolean =>
    childFieldsOf(table).some((child) => child.table === place.table && child.parentField === place.field)
  return [...schema.tables.values()].filter(isParent).map(({ name }) => name)
}
