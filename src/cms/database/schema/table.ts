import type { Column } from './columns.ts'
import type { Ctrl, Index } from './define-table.ts'

/** A table with everything that follows from its definition. */
export interface Table {
  readonly name: string
  readonly ctrl: Ctrl
  /** All columns, with `uid`, `pid` and those of `ctrl`. */
  readonly columns: ReadonlyMap<string, Column>
  readonly indexes: readonly Index[]
}
