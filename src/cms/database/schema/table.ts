import type { Column } from './columns.ts'
import type { Ctrl, Index } from './define-table.ts'

/** A table with everything that follows from its definition. */
export interface Table {
  readonly name: string
  readonly ctrl: Ctrl
  /** All columns, with `uid`, `pid` and those of `ctrl`. */
  readonly columns: ReadonlyMap<string, Column>
  readonly indexes: readonly Index[]
  /** @internal Only in a database that TYPO3 has made. */
  readonly typo3?: Typo3Table
}

/** What a table in TYPO3's database has beside its definition. */
export interface Typo3Table {
  /** If not, the table is known only from the database. */
  readonly isDeclared: boolean
  /** Columns that no definition describes, and that a new row gets from the database. */
  readonly leftToDatabase: ReadonlySet<string>
  readonly binary: ReadonlySet<string>
}
