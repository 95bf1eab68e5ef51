import { CATEGORY_LINKS, type LinkField } from '../../database/index.ts'
import type { Table } from '../records/table.ts'
import type { StoredRecord } from '../types.ts'
import { cacheTagsOf, recordCacheTag } from './cache-tags.ts'
import type { Change } from './change.ts'

/** Collects what a run wrote, so that history, reference index and caches follow in few steps. */
export class Journal {
  readonly #cacheTags: Set<string>
  #changes: Change[] = []
  #latest = new Map<string, Change>()
  #rows = new Map<string, Set<number>>()

  constructor(cacheTags: Set<string>) {
    this.#cacheTags = cacheTags
  }

  /** An update joins the record's creation or update just before it: relations are written in a second pass. */
  add(change: Change): void {
    const key = `${change.table.name}:${change.record.uid}`
    const latest = this.#latest.get(key)
    if (change.status === 'update' && (latest?.status === 'new' || latest?.status === 'update')) {
      if (latest.status === 'update')
        Object.assign(latest.oldRecord, { ...change.oldRecord, ...latest.oldRecord })
      Object.assign(latest.newRecord, change.newRecord)
      return
    }
    this.#changes.push(change)
    this.#latest.set(key, change)
  }

  /** Notes a row whose references may have changed. */
  reindex(table: string, uid: number): void {
    this.#rows.set(table, (this.#rows.get(table) ?? new Set<number>()).add(uid))
  }

  /** Notes a record whose cached renderings are out of date. */
  outdate(table: Table, record: StoredRecord): void {
    for (const tag of cacheTagsOf(table.name, record)) this.#cacheTags.add(tag)
  }

  /** Notes records, such as categories, that gained or lost a link. */
  outdateLinked({ table, linkTable }: LinkField, uids: readonly number[]): void {
    for (const uid of uids) this.#cacheTags.add(recordCacheTag(table, uid))
    // A query that joins the table has its name as a tag.
    if (uids.length > 0 && linkTable !== CATEGORY_LINKS) this.#cacheTags.add(linkTable)
  }

  /** What was noted since the last call. */
  take(): { changes: Change[]; rows: Map<string, Set<number>> } {
    const taken = { changes: this.#changes, rows: this.#rows }
    this.#changes = []
    this.#latest = new Map()
    this.#rows = new Map()
    return taken
  }
}
