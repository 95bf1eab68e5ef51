import type { Column } from './columns.ts'

/** Which columns have a meaning of their own. Those that `columns` does not define are added. */
export interface Ctrl {
  /** The column that names a record. */
  readonly label?: string
  /** The column that says what kind of record it is. */
  readonly type?: string
  readonly tstamp?: string
  readonly crdate?: string
  /** With it, deleting a record only marks it. */
  readonly delete?: string
  readonly sortby?: string
  readonly enablecolumns?: {
    readonly disabled?: string
    readonly starttime?: string
    readonly endtime?: string
    readonly fe_group?: string
  }
  readonly languageField?: string
  readonly transOrigPointerField?: string
  readonly translationSource?: string
  /** Records can have drafts in workspaces. Adds `t3ver_wsid`, `t3ver_oid` and `t3ver_state`. */
  readonly versioningWS?: boolean
  /** Where records may be: 0 on pages (the default), 1 on pid 0, -1 both. */
  readonly rootLevel?: -1 | 0 | 1
  readonly hideAtCopy?: boolean
  /** Added to a copy's label when that is taken; `%s` is a number. */
  readonly prependAtCopy?: string
  /** A copy placed after a record takes these columns from it. */
  readonly copyAfterDuplFields?: readonly string[]
  /** A plain table without records: no `uid` or `pid` is added, and DataHandler does not write it on request. */
  readonly internal?: boolean
}

/** An index on one or more columns. */
export interface Index {
  readonly columns: readonly string[]
  readonly unique?: boolean
}

/** A table as it is written down. */
export interface TableDefinition {
  readonly ctrl?: Ctrl
  readonly columns: Readonly<Record<string, Column>>
  readonly indexes?: readonly Index[]
}

/** Definitions by table name. One for a shipped table adds to it. */
export type TableDefinitions = Readonly<Record<string, TableDefinition>>

/**
 * Describes a table, keeping the exact types for `RowOf`.
 *
 * @example
 * const news = defineTable({
 *   ctrl: { label: 'title', delete: 'deleted' },
 *   columns: { title: { type: 'input', required: true } },
 * })
 */
export function defineTable<const Definition extends TableDefinition>(definition: Definition): Definition {
  return definition
}
