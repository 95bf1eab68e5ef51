import type { PageRenderer } from '../../../page-renderer/index.ts'
import { recordCacheTag } from '../../data-handler/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import { originalOf } from './overlay.ts'
import type { RecordStore } from './record-store.ts'
import { isUid } from './uids.ts'
import { expireAt, isVisible, timeColumns, type Visitor } from './visibility.ts'

export const MAX_ROOTLINE_DEPTH = 100

/** What {@link PageAccess} reads of a request. */
interface AccessContext extends Visitor {
  readonly site: { readonly rootPageId: number }
  readonly page: PageRenderer
  /** Absent or empty until the route is known. */
  readonly rootlineUids?: readonly number[]
}

/**
 * The one rule for what a page means to the records on it and the pages below it. A page that is deleted or missing
 * closes everything below it. So does one with `extendToSubpages` that the visitor may not see. Any other page that the
 * visitor may not see closes only its own records. Nothing above the site's root counts.
 */
export class PageAccess {
  readonly #request: AccessContext
  readonly #store: RecordStore
  /** The pages whose ancestors are loaded. */
  readonly #loaded = new Set<number>()
  /** For each page or fragment that is being rendered, the pages whose tags and times it has got. */
  readonly #noted = new Map<PageRenderer, Set<number>>()

  constructor(request: AccessContext, store: RecordStore) {
    this.#request = request
    this.#store = store
  }

  isLoaded(uid: number): boolean {
    return uid === 0 || this.#loaded.has(uid)
  }

  /** Loads these pages and all above them, with one query for each level at most. */
  async load(uids: readonly number[]): Promise<void> {
    const seen = new Set<number>()
    const isNew = (uid: number): boolean => !this.isLoaded(uid) && !seen.has(uid)
    // Most pages that are asked for lie below the request's own rootline.
    const likely = this.#request.rootlineUids ?? []
    for (let level = uids.filter(isNew); level.length > 0; ) {
      for (const uid of level) seen.add(uid)
      if (level.some((uid) => !this.#store.has(uid))) await this.#store.load([...level, ...likely])
      level = [...new Set(level.map((uid) => this.#above(uid)))].filter(isNew)
    }
    for (const uid of seen) this.#loaded.add(uid)
  }

  /** The page that decides about a row, beside the row's own fields. It is 0 where there is none. */
  holderOf(table: string, row: Row): number {
    if (table !== 'pages') return isUid(Number(row.pid)) ? Number(row.pid) : 0
    return this.#parentOf(row)
  }

  /** Whether a loaded page lets the visitor see its records of this table. For `pages`, those are its subpages. */
  admits(uid: number, table: string, visitor: Visitor): boolean {
    const { page: active } = this.#request
    let next = uid
    for (let depth = 0; next !== 0 && depth < MAX_ROOTLINE_DEPTH; depth++) {
      const page = this.#read(next, active)
      if (page === undefined) return false
      const counts = page.extendToSubpages || (depth === 0 && table !== 'pages')
      if (counts && !isVisible(this.#store.table, page, visitor)) return false
      next = this.#above(next)
    }
    return true
  }

  /** The page whose rule holds for this one too. For a translation that is its original. */
  #above(uid: number): number {
    const page = this.#store.get(uid)?.row
    return page === undefined ? 0 : originalOf(this.#store.table, page) || this.#parentOf(page)
  }

  #parentOf(page: Row): number {
    const uid = originalOf(this.#store.table, page) || Number(page.uid)
    return uid !== this.#request.site.rootPageId && isUid(Number(page.pid)) ? Number(page.pid) : 0
  }

  /** `page`, which is being rendered now, depends on this one. */
  #read(uid: number, page: PageRenderer): Row | undefined {
    const row = this.#store.get(uid)?.row
    const { now } = this.#request
    const noted = this.#noted.get(page) ?? new Set()
    if (noted.has(uid)) return row
    this.#noted.set(page, noted.add(uid))
    page.addCacheTags(recordCacheTag('pages', uid))
    for (const column of timeColumns(this.#store.table)) expireAt(page, now, row?.[column])
    return row
  }
}
