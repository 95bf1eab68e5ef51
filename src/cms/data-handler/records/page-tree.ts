import type { StoredRecord } from '../types.ts'
import type { Records } from './records.ts'
import { originalOf, type Table } from './table.ts'

/** The pages that one run has looked at, each read once. */
export class PageTree {
  readonly #records: Records
  readonly #table: Table
  readonly #pages = new Map<number, StoredRecord | undefined>()

  constructor(records: Records, pages: Table) {
    this.#records = records
    this.#table = pages
  }

  async find(uid: number): Promise<StoredRecord | undefined> {
    if (!this.#pages.has(uid)) this.#pages.set(uid, await this.#records.find(this.#table, uid))
    return this.#pages.get(uid)
  }

  forget(uid: number): void {
    this.#pages.delete(uid)
  }

  /** The page and those above it, nearest first. It ends also where the tree is broken or loops. */
  async rootline(uid: number): Promise<StoredRecord[]> {
    const rootline = new Map<number, StoredRecord>()
    for (let next = uid; next !== 0 && !rootline.has(next); ) {
      const page = await this.find(next)
      if (page === undefined) break
      rootline.set(next, page)
      next = page.pid
    }
    return [...rootline.values()]
  }

  /** The uid of the root page of the site that a record belongs to. */
  async siteOf(table: Table, record: StoredRecord): Promise<number> {
    const isRoot = (page: StoredRecord): boolean => page.pid === 0 || Boolean(page.is_siteroot)
    if (table.name === 'pages' && isRoot(record)) return originalOf(table, record) || record.uid
    return (await this.rootline(record.pid)).find(isRoot)?.uid ?? 0
  }
}

/** The page on which a record's inline children lie: a page holds its own. */
export function homePageOf(table: Table, record: StoredRecord): number {
  return table.name === 'pages' ? originalOf(table, record) || record.uid : record.pid
}
