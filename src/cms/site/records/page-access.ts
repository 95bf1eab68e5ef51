import { LimitError } from '../../../base/errors/index.ts'
import type { Work } from '../../../base/waiting/index.ts'
import type { EntryRules } from '../../../cache/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import { recordCacheTag } from '../../data-handler/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import { originalOf } from './overlay.ts'
import type { RecordStore } from './record-store.ts'
import { isUid } from './uids.ts'
import { expireAt, isVisible, type Visitor } from './visibility.ts'

const MAX_ROOTLINE_DEPTH = 100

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
  /** For each page, fragment or set of variables that is being made, the pages whose tags and times it has got. */
  readonly #noted = new Map<EntryRules, Set<number>>()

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

  /** A page and those above it, up to the site's root, as far as they exist. */
  *uidsUpFrom(uid: number): Work<number[]> {
    const store = this.#store
    const { page: active, site } = this.#request
    const uids: number[] = []
    for (let next = uid; next !== 0; ) {
      if (uids.length === MAX_ROOTLINE_DEPTH) {
        const message = `Page ${uid} is more than ${MAX_ROOTLINE_DEPTH} levels deep. Check the pid of page ${next} for a loop.`
        throw new LimitError(5800, message, { limit: MAX_ROOTLINE_DEPTH, uid })
      }
      if (!store.has(next)) yield store.load([next])
      const page = this.#read(next, active)
      if (page === undefined) break
      uids.push(next)
      if (next === site.rootPageId) break
      const siblings = store.get(next)?.batch ?? []
      next = Number(page.pid)
      if (!store.has(next)) yield store.load(siblings.map(({ row }) => Number(row.pid)))
    }
    return uids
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
    const family = this.#store.get(uid)
    const row = family?.row
    const { now } = this.#request
    const { newest } = page.scope.rules
    const noted = this.#noted.get(newest) ?? new Set()
    if (noted.has(uid)) return row
    this.#noted.set(newest, noted.add(uid))
    page.addCacheTags(family?.tag ?? recordCacheTag('pages', uid))
    for (const time of family?.times ?? []) expireAt(page, now, time)
    return row
  }
}
