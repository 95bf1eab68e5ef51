/** What the columns of every type may say. */
interface Common<Value> {
  readonly label?: string
  /** What DataHandler gives a new record. A plain insert gets `0`, `''` or, if nullable, `null`. */
  readonly default?: Value
  /** Whether `default` is the column's default in SQL too, so that a plain insert gets it. */
  readonly defaultInSql?: boolean
  readonly required?: boolean
  readonly nullable?: boolean
  /** `exclude`: translations follow the original. `prefixLangTitle`: a new translation is marked as untranslated. */
  readonly l10n_mode?: 'exclude' | 'prefixLangTitle'
}

interface Text extends Common<string> {
  /** The most characters (code points). */
  readonly max?: number
  readonly trim?: boolean
  /** Whether the `t3://` links in it go into the reference index. */
  readonly softref?: boolean
}

/** A number outside of it becomes the nearer bound. */
export interface Range {
  readonly lower?: number
  readonly upper?: number
}

/** A line of text, of 255 characters unless `max` says otherwise. */
export interface InputColumn extends Text {
  readonly type: 'input'
}

/** Text of many lines. */
export interface TextColumn extends Text {
  readonly type: 'text'
  /** Whether it holds HTML: always, or in records of these types (`ctrl.type`). */
  readonly richtext?: boolean | readonly string[]
}

/** An e-mail address. */
export interface EmailColumn extends Common<string> {
  readonly type: 'email'
  readonly max?: number
}

/** A URL or a `t3://` link. */
export interface LinkColumn extends Common<string> {
  readonly type: 'link'
  readonly max?: number
}

/** A URL path or one segment of it, made from `fields` when it is empty. */
export interface SlugColumn extends Common<string> {
  readonly type: 'slug'
  readonly max?: number
  readonly fields: readonly string[]
  /** The slug is a path that starts with the parent page's. */
  readonly prefixParentPageSlug?: boolean
  readonly unique?: 'site' | 'pid' | 'table'
}

/** An integer, or with `format: 'decimal'` a double. */
export interface NumberColumn extends Common<number> {
  readonly type: 'number'
  readonly format?: 'integer' | 'decimal'
  readonly range?: Range
}

/** Seconds since 1970; 0 is "not set". */
export interface DatetimeColumn extends Common<number> {
  readonly type: 'datetime'
  readonly range?: Range
}

/** One checkbox, or a mask of `bits` of them. */
export interface CheckColumn extends Common<number> {
  readonly type: 'check'
  readonly bits?: number
}

/** How a select or group column refers to records. */
export interface ForeignRecords {
  readonly foreign_table?: string
  /** Which of them `findChoices` offers, as in `AND {#news}.{#pid} = ###CURRENT_PID### ORDER BY title`. */
  readonly foreign_table_where?: string
  readonly maxitems?: number
  /** The table of links, which is added to the schema. The column then holds their count. */
  readonly MM?: string
  /** The column of the other table that has the same `MM`. This one shows its links from the other side. */
  readonly MM_opposite_field?: string
  /** Values that tell this column's links from others in the same table. */
  readonly MM_match_fields?: Readonly<Record<string, string | number>>
}

/** A choice. It holds integers when `default` is a number, else text. `items` are suggestions, as in TYPO3. */
export interface SelectColumn extends Common<string | number>, ForeignRecords {
  readonly type: 'select'
  readonly items?: readonly (string | number)[]
  readonly max?: number
}

/** Any JSON value, stored and read as its text. */
export interface JsonColumn extends Common<string> {
  readonly type: 'json'
}

/** A FlexForm, stored and read as TYPO3's XML. */
export interface FlexColumn extends Common<string> {
  readonly type: 'flex'
}

/** A value without rules. It holds integers when `default` is a number, else text. */
export interface PassthroughColumn extends Common<string | number> {
  readonly type: 'passthrough'
  readonly max?: number
}

/** Records of the table `allowed`: a comma list of uids, or with `maxitems: 1` one uid as an integer. */
export interface GroupColumn extends Common<never>, ForeignRecords {
  readonly type: 'group'
  readonly allowed: string
}

/** Categories, linked in `sys_category_record_mm`. The column holds their count. */
export interface CategoryColumn extends Common<never> {
  readonly type: 'category'
}

/** How child records point at their parent. */
export interface ChildRelation {
  readonly foreign_table: string
  /** The child's column with the parent's uid. */
  readonly foreign_field: string
  readonly foreign_sortby?: string
  /** The child's column with the name of the parent's table. */
  readonly foreign_table_field?: string
  readonly foreign_match_fields?: Readonly<Record<string, string | number>>
}

/** Child records that belong to this one. The column holds their count. */
export interface InlineColumn extends Common<never>, ChildRelation {
  readonly type: 'inline'
  readonly maxitems?: number
}

/** Children in `sys_file_reference`. The column holds their count. */
export interface FileColumn extends Common<never> {
  readonly type: 'file'
  /** File extensions, in lower case. Without it, any. */
  readonly allowed?: readonly string[]
  readonly maxitems?: number
}

/** The primary key, counted up by the database. Only internal tables declare it themselves. */
export interface IdentityColumn extends Common<never> {
  readonly type: 'identity'
}

/** A column whose value stands for itself. */
export type ScalarColumn =
  | InputColumn
  | TextColumn
  | EmailColumn
  | LinkColumn
  | SlugColumn
  | NumberColumn
  | DatetimeColumn
  | CheckColumn
  | SelectColumn
  | JsonColumn
  | FlexColumn
  | PassthroughColumn

/** A column that lists records: in its value, or with `MM` in a table of links. */
export type ListColumn = GroupColumn | (SelectColumn & { readonly foreign_table: string })

/** A column that refers to other records. */
export type RelationColumn = ListColumn | CategoryColumn | InlineColumn | FileColumn

/** The definition of one column. */
export type Column = ScalarColumn | RelationColumn | IdentityColumn

/** Whether `column` refers to other records. */
export function isRelation(column: Column): column is RelationColumn {
  return isList(column) || column.type === 'category' || column.type === 'inline' || column.type === 'file'
}

function isList(column: Column): column is ListColumn {
  return column.type === 'group' || (column.type === 'select' && column.foreign_table !== undefined)
}

/** Whether the value of `column` is the uids of its records. */
export function holdsUids(column: Column): column is ListColumn & { readonly MM?: undefined } {
  return isList(column) && column.MM === undefined
}

/** Whether the records of `column` are in a table of links. */
export function isLinked(column: Column): column is CategoryColumn | (ListColumn & { readonly MM: string }) {
  return column.type === 'category' || (isList(column) && column.MM !== undefined)
}

/** The table of the records that `column` refers to. */
export function relatedTable(column: RelationColumn): string {
  if (column.type === 'category') return 'sys_category'
  if (column.type === 'file') return 'sys_file_reference'
  return column.type === 'group' ? column.allowed : column.foreign_table
}
