import type { AnyRow, Link } from '../dialects/dialect.ts'
import { quoteIdentifier as quote } from '../query/identifiers.ts'
import { PlainTable } from './plain-table.ts'

/** Putting writes off takes up to four statements, which fewer writes would not earn back. */
const SINGLE_WRITES = 6
const UIDS_PER_BLOCK = 250
const SEQUENCE = "cast(pg_get_serial_sequence($1, 'uid') as regclass)"

/**
 * Decides which writes to the records of one PostgreSQL table can be put off. It takes uids from the table's sequence in
 * blocks, so that a record has its uid before its insert is sent.
 */
export class RecordWrites {
  readonly #name: string
  /** `null` once the table is known not to be plain. */
  #table: PlainTable | null | undefined
  #singleWrites = 0
  #lastInserted: AnyRow = {}
  /** The reserved uids, highest first, so that `pop()` gives the next. */
  #uids: number[] = []

  constructor(table: string) {
    this.#name = table
  }

  get table(): PlainTable | undefined {
    return this.#table ?? undefined
  }

  /** The row with its uid, if there is one at hand and the insert can be put off. */
  withUid(row: AnyRow): (AnyRow & { uid: number }) | undefined {
    const uid = this.#uids.at(-1)
    if (uid === undefined || 'uid' in row) return undefined
    const numbered = { ...row, uid }
    if (!this.#table?.takesRow(numbered, this.#lastInserted)) return undefined
    this.#uids.pop()
    return numbered
  }

  /** Counts the writes that were sent one by one. After a few, it asks whether the table's writes can be put off. */
  async afterSingleWrite(link: Link): Promise<void> {
    if (++this.#singleWrites < SINGLE_WRITES || this.#table !== undefined) return
    this.#table = (await PlainTable.describe(link, this.#name)) ?? null
  }

  /** The same for an insert. If the next ones can be put off, it reserves a block of uids for them. */
  async afterSingleInsert(link: Link, row: AnyRow): Promise<void> {
    await this.afterSingleWrite(link)
    if (!this.#table || this.#singleWrites < SINGLE_WRITES) return
    const { rows } = await link.run(
      `select nextval(name) as uid, (select max(uid) from ${quote(this.#name)}) as highest ` +
        `from ${SEQUENCE} name, generate_series(1, ${UIDS_PER_BLOCK}) order by 1 desc`,
      [quote(this.#name)],
    )
    this.#lastInserted = row
    this.#uids = rows.map(({ uid }) => Number(uid))
    // A sequence that is behind the rows, as after a careless restore, will give a uid that is taken.
    if (Number(rows[0]?.highest) >= Number(this.#uids.at(-1))) await this.giveBackUids(link)
  }

  /** Sets the sequence back, so that uids go on without a gap. If others have drawn from it since, the gap stays. */
  async giveBackUids(link: Link): Promise<void> {
    const uids = this.#uids.splice(0)
    const [last, next] = [uids[0], uids.at(-1)]
    if (last === undefined || next === undefined) return
    this.#singleWrites = 0
    if (last - next >= uids.length) return
    const sql = `select setval(name, $2) from ${SEQUENCE} name where pg_sequence_last_value(name) = $3`
    await link.run(sql, [quote(this.#name), next - 1, last])
  }
}
