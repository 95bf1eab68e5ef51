import type { Work } from '../../../base/waiting/index.ts'
import {
  type Condition,
  type Database,
  DeletedRestriction,
  type QueryBuilder,
  RestrictionContainer,
  type Sql,
  type Table,
} from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import { Family } from './family.ts'
import { originalOf } from './overlay.ts'
import { PAGE_TYPE } from './page-types.ts'
import { isUid } from './uids.ts'
import { hasUid, inWorkspace, withLiveUid } from './workspace.ts'

/** A query names its uids up to three times, and SQLite takes 32,766 values. */
const UIDS_PER_QUERY = 10_000

/** Loads the records of one table in batches, and keeps them for a request. */
export class RecordStore {
  readonly table: Table
  readonly #database: Database
  readonly #workspace: number
  readonly #families = new Map<number, Family | undefined>()
  readonly #children = new Map<number, Family[]>()
  readonly #childBatches = new Map<Family[], Family[]>()

  constructor(database: Database, table: Table, workspace: number) {
    this.table = table
    this.#database = database
    this.#workspace = workspace
  }

  has(uid: number): boolean {
    return this.#families.has(uid)
  }

  /** A family that `load` has fetched. */
  get(uid: number): Family | undefined {
    return this.#families.get(uid)
  }

  async load(uids: readonly number[]): Promise<void> {
    const missing = [...new Set(uids)].filter((uid) => isUid(uid) && !this.has(uid))
    if (missing.length === 0) return
    const pointer = this.table.ctrl.transOrigPointerField
    const rows = await this.#select(missing, (query, list) => {
      const expr = query.expr()
      return expr.or(hasUid(expr, this.table, list, this.#workspace), pointer && expr.in(pointer, list))
    })
    const wanted = new Set(missing)
    this.#remember(rows, (row) => wanted.has(Number(row.uid)), [])
    for (const uid of missing) this.#families.set(uid, this.get(uid))
  }

  /** Rows of any language, in their order. They are not kept. */
  async rowsWhere(where: (query: QueryBuilder) => Condition): Promise<Row[]> {
    const { name, ctrl } = this.table
    const query = this.#database.getQueryBuilderForTable(name).from(name)
    query.setRestrictions(new RestrictionContainer([new DeletedRestriction(), inWorkspace(this.#workspace)]))
    const rows = (await query.where(where(query)).executeQuery()).fetchAllAssociative().map(withLiveUid)
    const sortby = ctrl.sortby ?? 'uid'
    // Sorted here, because drafts sort by their live uid.
    return rows.sort((a, b) => Number(a[sortby]) - Number(b[sortby]) || Number(a.uid) - Number(b.uid))
  }

  /** The originals on a page, in their order. */
  *childrenOf(pid: number): Work<Family[]> {
    if (!this.#children.has(pid) && (pid === 0 || isUid(pid))) yield this.#loadWithSiblings(pid)
    return this.#children.get(pid) ?? []
  }

  *loadChildren(pids: readonly number[]): Work<void> {
    const missing = [...new Set(pids)].filter((pid) => isUid(pid) && !this.#children.has(pid))
    // For a single page, `childrenOf` knows better what to take along.
    if (missing.length > 1) yield this.#loadChildren(missing, [])
  }

  /**
   * A menu that opens one branch must not load them all. So the first page of a batch is asked for alone, and the
   * second takes the others along, but not those that menus skip: an archive may hold most of the site.
   */
  async #loadWithSiblings(pid: number): Promise<void> {
    const siblings = this.get(pid)?.batch ?? []
    const asked = this.get(pid)?.row
    const alike = asked && isInMenus(asked) ? siblings.filter(({ row }) => isInMenus(row)) : siblings
    const others = this.#childBatches.has(siblings) ? alike.map(({ row }) => Number(row.uid)) : []
    const pids = [...new Set([pid, ...others])].filter((uid) => !this.#children.has(uid))
    const batch = this.#childBatches.get(siblings) ?? []
    this.#childBatches.set(siblings, batch)
    await this.#loadChildren(pids, batch)
  }

  async #loadChildren(pids: number[], batch: Family[]): Promise<void> {
    const rows = await this.#select(pids, (query, list) => query.expr().in('pid', list))
    for (const uid of pids) this.#children.set(uid, [])
    for (const family of this.#remember(rows, (row) => originalOf(this.table, row) === 0, batch)) {
      this.#children.get(Number(family.row.pid))?.push(family)
    }
  }

  #remember(rows: readonly Row[], isWanted: (row: Row) => boolean, batch: Family[]): Family[] {
    const translations = new Map<number, Row[]>()
    for (const row of rows) {
      const original = originalOf(this.table, row)
      if (original) translations.set(original, [...(translations.get(original) ?? []), row])
    }
    return rows.filter(isWanted).map((row) => {
      const uid = Number(row.uid)
      const family = this.get(uid) ?? new Family(this.table, row, translations.get(uid), batch)
      family.batch = batch
      batch.push(family)
      this.#families.set(uid, family)
      return family
    })
  }

  async #select(uids: number[], where: (query: QueryBuilder, list: Sql) => Condition): Promise<Row[]> {
    const chunks: Row[][] = []
    for (let start = 0; start < uids.length; start += UIDS_PER_QUERY) {
      const chunk = uids.slice(start, start + UIDS_PER_QUERY)
      chunks.push(await this.rowsWhere((query) => where(query, query.createNamedParameter(chunk))))
    }
    return ([] as Row[]).concat(...chunks)
  }
}

function isInMenus(page: Row): boolean {
  return !page.hidden && !page.nav_hide && page.doktype !== PAGE_TYPE.folder
}
