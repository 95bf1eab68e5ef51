import { hash, randomUUID } from 'node:crypto'
import { hostname } from 'node:os'
import { sqliteFileOf } from './dialects/sqlite-file.ts'
import { CHANGES_TABLE, hasTable, type Schema } from './schema/index.ts'
import type { AnyKysely } from './session/create-kysely.ts'
import type { Session } from './session/session.ts'
import { hasForeignEntries, lastHistoryEntry } from './typo3-history.ts'

const KEPT_ROWS = 1000
const WRITES_BETWEEN_TRIMS = 100
/** A reader that is further behind takes everything as changed. It is well below what a trim leaves. */
const MOST_ROWS_READ = 200
/** The tags of a larger transaction are left out, and it counts as a change to everything. */
const MOST_CHARACTERS = 32_000

/** One commit in the log. */
export interface LogPosition {
  readonly uid: number
  /** Random. A database that was restored from a backup gives the same uids again. */
  readonly token: string
}

/** A commit, and the cache tags that it has outdated. */
export interface LoggedChange {
  readonly token: string
  readonly tags: readonly string[]
}

/**
 * The cache tags that the last commits have outdated. A row is written in the transaction that it tells of, so no
 * crash can lose it, and under the write lock, so uids rise in the order of the commits.
 */
export class ChangeLog {
  /** Names the database in a cache that several may share. There is none if no other process can reach it. */
  readonly name: string | undefined
  /** Called after each commit that was made through this `Database`. */
  readonly listeners = new Set<(change: LoggedChange) => Promise<void>>()
  /** Set when the database closes. Whoever polls the log then stops. */
  isClosed = false
  readonly #session: Session
  readonly #sql: AnyKysely
  readonly #schema: () => Schema
  readonly #tagsByTransaction = new WeakMap<object, Set<string>>()
  #hasTable = false
  #writes = 0

  constructor(session: Session, sql: AnyKysely, url: string, schema: () => Schema) {
    this.#schema = schema
    this.#session = session
    this.#sql = sql
    this.name = nameOf(url)
  }

  /** Notes tags in the open transaction, which gets one row however many runs it holds. */
  add(tags: Iterable<string>): void {
    const callbacks = this.#session.beforeCommit()
    const all = this.#tagsByTransaction.get(callbacks) ?? new Set<string>()
    if (!this.#tagsByTransaction.has(callbacks)) callbacks.push(() => this.#write([...all]))
    this.#tagsByTransaction.set(callbacks, all)
    for (const tag of tags) all.add(tag)
  }

  /** The last commit, if there is one. TYPO3 writes no log of ours, so in its database its history counts too. */
  last(): Promise<LogPosition | undefined> {
    return this.#session.outsideTransaction(async () => {
      const own = await this.#lastLogged()
      if (!this.#followsHistory()) return own
      return { uid: own?.uid ?? 0, token: `${own?.token ?? ''} ${await lastHistoryEntry(this.#sql)}` }
    })
  }

  /** The commits after `from`, up to and with `to`. Where the log cannot tell, anything may have changed. */
  async between(from: LogPosition | undefined, to: LogPosition): Promise<LoggedChange[] | 'everything'> {
    if (!this.#followsHistory()) return this.#loggedBetween(from, to)
    const [token, entry] = from?.token.split(' ') ?? []
    if (from === undefined || entry === undefined || to.uid === 0) return 'everything'
    const lastEntry = Number(to.token.split(' ')[1])
    if (await this.#session.outsideTransaction(() => hasForeignEntries(this.#sql, Number(entry), lastEntry)))
      return 'everything'
    return this.#loggedBetween(token ? { uid: from.uid, token } : undefined, to)
  }

  #followsHistory(): boolean {
    return this.#schema().tables.get('sys_history')?.typo3 !== undefined
  }

  async #lastLogged(): Promise<LogPosition | undefined> {
    if (!(await this.#exists())) return undefined
    const rows = this.#sql.selectFrom(CHANGES_TABLE.name).select(['uid', 'token'])
    const row = await rows.orderBy('uid', 'desc').limit(1).executeTakeFirst()
    return row && { uid: Number(row.uid), token: String(row.token) }
  }

  async #loggedBetween(
    from: LogPosition | undefined,
    to: LogPosition,
  ): Promise<LoggedChange[] | 'everything'> {
    const query = this.#sql
      .selectFrom(CHANGES_TABLE.name)
      .select(['token', 'tags'])
      .where('uid', '>=', from?.uid ?? 0)
      .where('uid', '<=', to.uid)
      .orderBy('uid')
      .limit(MOST_ROWS_READ)
    const rows = await this.#session.outsideTransaction(() => query.execute())
    if (rows.length === MOST_ROWS_READ) return 'everything'
    if (from !== undefined && rows.shift()?.token !== from.token) return 'everything'
    if (rows.some(({ tags }) => tags === '')) return 'everything'
    return rows.map(({ token, tags }) => ({ token: String(token), tags: JSON.parse(String(tags)) }))
  }

  async #write(tags: readonly string[]): Promise<void> {
    if (tags.length === 0) return
    const token = randomUUID()
    for (const listener of this.listeners) await this.#session.afterCommit(() => listener({ token, tags }))
    if (this.name === undefined || !(await this.#exists())) return
    await this.#session.lockForWriting()
    const text = JSON.stringify(tags)
    const row = { token, tags: text.length > MOST_CHARACTERS ? '' : text }
    await this.#sql.insertInto(CHANGES_TABLE.name).values(row).execute()
    // The first write trims too, since a command may make only one.
    if (this.#writes++ % WRITES_BETWEEN_TRIMS === 0) await this.#trim()
  }

  async #trim(): Promise<void> {
    const uids = this.#sql.selectFrom(CHANGES_TABLE.name).select('uid').orderBy('uid', 'desc')
    const surplus = await uids.limit(1).offset(KEPT_ROWS).executeTakeFirst()
    if (surplus) await this.#sql.deleteFrom(CHANGES_TABLE.name).where('uid', '<=', surplus.uid).execute()
  }

  /** A database that an earlier release has made lacks the table until `migrate()`. */
  async #exists(): Promise<boolean> {
    this.#hasTable ||= await hasTable(this.#sql, this.#session.dialect.name, CHANGES_TABLE.name)
    return this.#hasTable
  }
}

function nameOf(url: string): string | undefined {
  const isSqlite = url.startsWith('sqlite:')
  const file = isSqlite ? sqliteFileOf(url) : undefined
  if (isSqlite && file === undefined) return undefined
  // The name is stored, so no password may go into it.
  const place = file === undefined ? url.replace(/\/\/.*@|\?.*/gs, '') : `${hostname()}:${file}`
  return hash('sha256', place, 'base64url')
}
