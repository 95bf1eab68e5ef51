import { type Database, emptyValue, type LinkField } from '../../database/index.ts'
import { inBatches } from '../records/batches.ts'
import { linksByRow, lookupsOf } from '../records/lookups.ts'
import { draftsAmong, isLinkOfDraft, readLinks, storedLinks } from '../records/read-links.ts'
import { asRecord, matching, type Records } from '../records/records.ts'
import { recordTables, type Table } from '../records/table.ts'
import type { Fields } from '../types.ts'
import type { Journal } from './journal.ts'

/** One category or `MM` field of one row. A draft has links of its own, under the uid of its row. */
export interface LinkOwner {
  readonly table: Table
  readonly link: LinkField
  readonly uid: number
}

/** Reads and writes the rows that link records to each other. It makes no drafts. */
export class Links {
  readonly #database: Database
  readonly #tables: ReadonlyMap<string, Table>
  readonly #records: Records
  readonly #journal: Journal

  constructor(database: Database, records: Records, journal: Journal) {
    this.#database = database
    this.#tables = recordTables(database.schema)
    this.#records = records
    this.#journal = journal
  }

  /** The uids of the linked records, in their order. */
  async read({ table, link, uid }: LinkOwner): Promise<number[]> {
    const query = { table: table.name, field: link.field, workspace: this.#records.workspace }
    return (await readLinks(this.#database, query, [uid])).get(uid) ?? []
  }

  /** Stores the links of a row as they are given. */
  async write(owner: LinkOwner, uids: readonly number[]): Promise<void> {
    const { link, uid } = owner
    const stored = await storedLinks(this.#database, link, [uid])
    const old = stored.map((row) => Number(row[link.other]))
    const others = link.opposite ? this.#tables.get(link.table) : undefined
    const drafts = others && (await draftsAmong(this.#records, others, old))
    const listed = new Set(uids)
    const ofDrafts = stored.filter((row) => {
      const other = Number(row[link.other])
      return !listed.has(other) && isLinkOfDraft(drafts?.get(other), this.#records.workspace)
    })
    const rows = await this.#rowsFor(owner, uids, stored)
    if (stored.length > 0) await this.clear(owner)
    await this.#records.batched.insertLater(link.linkTable, [...rows, ...ofDrafts])
    this.#note(owner, [...old, ...uids])
  }

  /** Gives the row that `insert` makes the links of row `source`, and returns its uid. */
  async copyTo(table: Table, source: number, insert: () => Promise<number>): Promise<number> {
    // Read first: once the draft exists, it decides on a record's link to itself.
    const lists = new Map<LinkField, number[]>()
    for (const link of table.links) lists.set(link, await this.read({ table, link, uid: source }))
    const uid = await insert()
    for (const [link, uids] of lists) {
      const rows = await this.#rowsFor(
        { table, link, uid },
        uids,
        await storedLinks(this.#database, link, [source]),
      )
      await this.clear({ table, link, uid })
      await this.#records.batched.insertLater(link.linkTable, rows)
      this.#journal.reindex(table.name, uid)
    }
    return uid
  }

  /** Removes the links of a row, and tells nobody. */
  clear({ link, uid }: LinkOwner): Promise<void> {
    return this.#records.batched.deleteLater(linksByRow(this.#database.schema, link), uid)
  }

  /** Removes the links from and to a row that is being removed. */
  async removeAll(table: Table, uid: number): Promise<void> {
    for (const holder of this.#tables.values()) {
      for (const link of holder.links) if (link.table === table.name) await this.#removeTo(holder, link, uid)
    }
    for (const link of table.links) await this.write({ table, link, uid }, [])
  }

  /** Corrects the counts of the rows on the other side of `link`, if that has a field for it. */
  async recountOpposite(link: LinkField, uids: readonly number[]): Promise<void> {
    const table = this.#tables.get(link.table)
    const opposite = table?.links.find(({ field }) => field === link.opposite)
    if (table && opposite) await this.#recount(table, opposite, uids)
  }

  /** A link that stays keeps its other columns, above all its place in the list on its other side. */
  async #rowsFor(
    { link, uid }: LinkOwner,
    uids: readonly number[],
    stored: readonly Readonly<Fields>[],
  ): Promise<Fields[]> {
    const kept = new Map(stored.map((row) => [Number(row[link.other]), row]))
    const blank: Fields = {}
    for (const [field, column] of this.#database.schema.table(link.linkTable).columns) {
      if (column.type !== 'identity') blank[field] = emptyValue(column)
    }
    const places = await this.#placesOnOtherSide(
      link,
      link.opposite ? uids.filter((one) => !kept.has(one)) : [],
    )
    return uids.map((other, index) => ({
      ...blank,
      ...link.match,
      ...(kept.get(other) ?? places.get(other)),
      [link.own]: uid,
      [link.other]: other,
      [link.sortby]: index + 1,
    }))
  }

  /** A new link comes last in the list of the other record. */
  async #placesOnOtherSide(link: LinkField, uids: readonly number[]): Promise<Map<number, Fields>> {
    const sortby = link.sortby === 'sorting' ? 'sorting_foreign' : 'sorting'
    const places = new Map<number, Fields>(uids.map((uid) => [uid, { [sortby]: 1 }]))
    for (const batch of inBatches(uids)) {
      const rows = await this.#records.sql
        .selectFrom(link.linkTable)
        .select(({ fn }) => [`${link.other} as other`, fn.max(sortby).as('last')])
        .where(matching({ ...link.match, [link.other]: batch }))
        .groupBy(link.other)
        .execute()
      for (const { other, last } of rows) places.set(Number(other), { [sortby]: Number(last) + 1 })
    }
    return places
  }

  #note({ table, link, uid }: LinkOwner, others: readonly number[]): void {
    this.#journal.reindex(table.name, uid)
    // The reference index lists a link under its local side.
    if (link.opposite && link.own === 'uid_foreign') {
      for (const other of others) this.#journal.reindex(link.table, other)
    }
    if (this.#records.workspace === 0) this.#journal.outdateLinked(link, others)
  }

  async #removeTo(table: Table, link: LinkField, uid: number): Promise<void> {
    const where = { ...link.match, [link.other]: uid }
    const owners = (await this.#records.rows(link.linkTable, where)).map((row) => Number(row[link.own]))
    if (owners.length === 0) return
    await this.#records.sql.deleteFrom(link.linkTable).where(matching(where)).execute()
    for (const owner of owners) this.#note({ table, link, uid: owner }, [uid])
    await this.#recount(table, link, owners)
  }

  async #recount(table: Table, link: LinkField, uids: readonly number[]): Promise<void> {
    const { batched } = this.#records
    for (const row of await batched.find(lookupsOf(table).rowsByUid, [...new Set(uids)])) {
      const count = await this.#count(link, row)
      const isChanged = count !== row[link.field]
      if (isChanged)
        await batched.update({ table: table.name, by: 'uid', key: Number(row.uid) }, { [link.field]: count })
      if (!row.t3ver_wsid && (isChanged || this.#records.workspace === 0))
        this.#journal.outdate(table, asRecord(row))
    }
  }

  /** In SQL, as a tag may have very many articles. */
  async #count(link: LinkField, row: Readonly<Fields>): Promise<number> {
    const { sql } = this.#records
    let query = sql
      .selectFrom(link.linkTable)
      .select(({ fn }) => fn.countAll().as('total'))
      .where(matching({ ...link.match, [link.own]: row.uid }))
    if (link.opposite && this.#tables.get(link.table)?.versioned) {
      const other = sql
        .selectFrom(`${link.table} as _other`)
        .select('_other.uid')
        .whereRef('_other.uid', '=', `${link.linkTable}.${link.other}`)
        .where(matching({ '_other.t3ver_oid': 0, '_other.t3ver_wsid': [0, row.t3ver_wsid ?? 0] }))
      query = query.where(({ exists }) => exists(other))
    }
    return Number((await query.executeTakeFirstOrThrow()).total)
  }
}
