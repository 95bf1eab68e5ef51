import { holdsUids, relatedTable } from '../../database/index.ts'
import { childrenIn, parentOf, type TableRecord } from '../records/dependents.ts'
import { homePageOf } from '../records/page-tree.ts'
import { rowUid } from '../records/records.ts'
import { originalOf, storedFields, type Table } from '../records/table.ts'
import type { LinkOwner } from '../run/links.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { forgetState } from '../typo3/translation-state.ts'
import { setLinks } from '../writing/set-links.ts'
import { createRecord } from '../writing/write-record.ts'

/** Makes the copies of one command, and points their relations at each other. */
export class Copier {
  readonly #run: Run
  readonly #adapt: (table: Table, source: StoredRecord) => Fields
  readonly #copies = new Map<string, { table: Table; source: StoredRecord; uid: number }>()
  readonly #made = new Set<string>()

  /** `adapt` gives the values in which every copy differs from its source. */
  constructor(run: Run, adapt: (table: Table, source: StoredRecord) => Fields = () => ({})) {
    this.#run = run
    this.#adapt = adapt
  }

  /** Copies a record with its inline children. */
  async copy({ table, record: source }: TableRecord, overrides: Fields): Promise<StoredRecord> {
    const run = this.#run
    await run.access.checkRecord(table, source)
    const base = { ...storedFields(source), ...this.#adapt(table, source), ...overrides }
    for (const field of [table.ctrl.crdate, table.ctrl.tstamp]) if (field) delete base[field]
    forgetState(table, source, base)
    const copy = await createRecord(run, table, { id: `NEW_copy_of_${source.uid}`, given: {}, base })
    this.#copies.set(`${table.name}:${source.uid}`, { table, source, uid: copy.uid })
    this.#made.add(`${table.name}:${copy.uid}`)
    run.handler.copyMappingArray[table.name] = Object.assign(run.handler.copyMappingArray[table.name] ?? {}, {
      [source.uid]: copy.uid,
    })

    for (const relation of table.children) {
      const childTable = run.table(relation.table)
      const place = { pid: homePageOf(table, copy), [relation.parentField]: copy.uid }
      for (const record of await childrenIn(run, relation, source.uid)) {
        if (this.#isNew(childTable, record)) await this.copy({ table: childTable, record }, place)
      }
    }
    return copy
  }

  /** Copies what lies on a page, and `levels` levels of its subpages, in the same order. */
  async copyContents(from: number, pid: number, levels: number): Promise<void> {
    const run = this.#run
    for (const table of run.tables.values()) {
      if ((table.name === 'pages' && levels < 1) || (run.workspace !== 0 && !table.versioned)) continue
      // Without its definition we cannot tell which of a table's records belong to others.
      if (table.typo3?.isDeclared === false) continue
      const records = await run.records.select(table, { pid: from })
      const isTranslation = (record: StoredRecord): number => Math.sign(originalOf(table, record))
      for (const record of records.sort((a, b) => isTranslation(a) - isTranslation(b))) {
        if (!this.#isNew(table, record) || parentOf(run, table, record)) continue
        // A copy would show a second time in its field, which no definition describes.
        if (table.typo3 && table.name === 'sys_file_reference' && record.uid_foreign) continue
        const copy = await this.copy({ table, record }, { pid, ...this.#pointers(table, record) })
        if (table.name === 'pages' && !isTranslation(record))
          await this.copyContents(record.uid, copy.uid, levels - 1)
      }
    }
  }

  /** Gives the copies their links. With `remap`, what pointed at a copied record points at its copy. */
  async finish({ remap }: { remap: boolean }): Promise<void> {
    // All are read first: a copy's links also show on their other side, which may be a source.
    const lists = new Map<LinkOwner, number[]>()
    for (const { table, source, uid } of this.#copies.values()) {
      const pointers = remap ? this.#pointers(table, source) : {}
      if (Object.keys(pointers).length > 0) await this.#run.store.update(table, uid, pointers, 'update')
      for (const link of table.links) {
        const uids = await this.#run.links.read({ table, link, uid: rowUid(source) })
        const mapped = remap ? uids.map((other) => this.#mapped(link.table, other)) : uids
        if (mapped.length > 0) lists.set({ table, link, uid }, mapped)
      }
    }
    for (const [owner, uids] of lists) await setLinks(this.#run, owner, uids)
  }

  /** A tree may be copied into itself: neither copy a copy, nor anything twice. */
  #isNew(table: Table, { uid }: StoredRecord): boolean {
    return !this.#made.has(`${table.name}:${uid}`) && !this.#copies.has(`${table.name}:${uid}`)
  }

  #mapped(table: string, uid: number): number {
    return this.#copies.get(`${table}:${uid}`)?.uid ?? uid
  }

  /** The fields of `source` that point at copied records, with the uids of the copies. */
  #pointers(table: Table, source: StoredRecord): Fields {
    const pointers: Fields = {}
    for (const [field, column] of table.columns) {
      const value = source[field]
      const target = holdsUids(column)
        ? relatedTable(column)
        : field === table.ctrl.translationSource && table.name
      if (!target || !value) continue
      const mapped = String(value).replace(/(?<=^|,)\d+(?=,|$)/g, (uid) =>
        String(this.#mapped(target, Number(uid))),
      )
      if (mapped !== String(value)) pointers[field] = typeof value === 'number' ? Number(mapped) : mapped
    }
    return pointers
  }
}

/** What `hideAtCopy` asks for. */
export function hiddenAtCopy({ ctrl }: Table): Fields {
  const field = ctrl.hideAtCopy && ctrl.enablecolumns?.disabled
  return field ? { [field]: 1 } : {}
}
