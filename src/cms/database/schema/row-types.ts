import type { TableDefinition } from './define-table.ts'

type NumericType = 'number' | 'datetime' | 'check' | 'category' | 'inline' | 'file' | 'identity'
type OneRecord = { type: 'group'; maxitems: 1 } | { type: 'select'; maxitems: 1; default?: never }
type Numeric = { type: NumericType } | OneRecord | { MM: string } | { default: number }
type ValueOf<Column> =
  (Column extends Numeric ? number : string) | (Column extends { nullable: true } ? null : never)

/** The column names that `Settings` gives under `Keys`. */
type Named<Settings, Keys> = Extract<Settings[Keys & keyof Settings], string>
type EnableColumns<Ctrl> = Ctrl extends { enablecolumns: infer Columns } ? Columns : unknown
type LanguageKey = 'languageField' | 'transOrigPointerField' | 'translationSource'

type SystemNumbers<Ctrl> =
  | (Ctrl extends { internal: true } ? never : 'uid' | 'pid')
  | (Ctrl extends { versioningWS: true } ? 't3ver_wsid' | 't3ver_oid' | 't3ver_state' : never)
  | Named<Ctrl, 'tstamp' | 'crdate' | 'delete' | 'sortby' | LanguageKey>
  | Named<EnableColumns<Ctrl>, 'disabled' | 'starttime' | 'endtime'>

/**
 * A row of a table, with the columns that its `ctrl` adds.
 *
 * @example
 * type News = RowOf<typeof news> // { uid: number, pid: number, deleted: number, title: string }
 */
export type RowOf<Definition extends TableDefinition> = Record<SystemNumbers<Definition['ctrl']>, number> &
  Record<Named<EnableColumns<Definition['ctrl']>, 'fe_group'>, string> & {
    -readonly [Name in keyof Definition['columns']]: ValueOf<Definition['columns'][Name]>
  }
