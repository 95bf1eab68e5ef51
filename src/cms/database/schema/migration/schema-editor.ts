import { type Kysely, type RawBuilder, sql } from 'kysely'
import type { FoundColumn } from '../fitting/catalogue.ts'
import type { Storage } from '../storage.ts'

export type Session = Kysely<unknown>
export type Sql = RawBuilder<unknown>

/** A column as the database has it, or as it should. */
export interface StoredColumn extends Storage {
  readonly name: string
  readonly nullable: boolean
  /** What a plain insert gets in place of the empty value. */
  readonly default?: string | number | undefined
}

/** What differs between databases when tables are made and changed. */
export interface SchemaEditor {
  /** Runs `work` while no other process migrates this database. */
  exclusively(session: Session, work: () => Promise<void>): Promise<void>
  /** Those of one table, which has none if it is missing, or else of all. */
  readColumns(session: Session, table?: string): Promise<FoundColumn[]>
  readIndexNames(session: Session, table: string): Promise<string[]>
  /** The type of a column; for the identity, its whole definition. */
  typeOf(storage: Storage): string
  tableOptions(session: Session): Promise<string>
  /** What follows `on <table>` in an index of a column with long text. */
  longTextIndex(column: string): Sql
  widen(session: Session, table: string, column: StoredColumn): Promise<void>
}

/** A column as it stands in `create table`. */
export function columnSql(editor: SchemaEditor, column: StoredColumn): Sql {
  return sql`${sql.id(column.name)} ${sql.raw(editor.typeOf(column))}${constraintsOf(column)}`
}

function constraintsOf(column: StoredColumn): Sql {
  if (column.kind === 'identity' || (column.nullable && column.default === undefined)) return sql``
  return sql`${column.nullable ? sql`` : sql` not null`} default ${defaultSql(column)}`
}

function defaultSql(column: StoredColumn): Sql {
  // MySQL takes a default for long text only as an expression.
  return column.kind === 'text' ? sql`(${sql.lit(column.default ?? '')})` : sql.lit(column.default ?? 0)
}

/** A row of `information_schema.columns`. */
export interface ColumnRow {
  readonly table: string
  readonly name: string
  readonly type: string
  readonly length: number | null
  readonly nullable: string
  readonly defaultSql: string | null
}

export function foundColumn(row: ColumnRow): FoundColumn {
  const length = row.length === null ? undefined : Number(row.length)
  return { ...row, kind: kindOf(row.type), length, nullable: row.nullable === 'YES' }
}

/** The kind of storage behind a type name that a database reports. */
export function kindOf(type: string): Storage['kind'] {
  if (/bigint/i.test(type)) return 'bigint'
  if (/(?<!po)int(?!erval)/i.test(type)) return 'integer'
  return /double|real|float|numeric|decimal/i.test(type) ? 'double' : 'text'
}

/** Runs `work` between the statement `begin` and a commit, or rolls it back. */
export async function inTransaction(session: Session, begin: Sql, work: () => Promise<void>): Promise<void> {
  await begin.execute(session)
  try {
    await work()
  } catch (error) {
    // On a lost connection this fails too, and the first error says more.
    await sql`rollback`.execute(session).catch(() => {})
    throw error
  }
  await sql`commit`.execute(session)
}
