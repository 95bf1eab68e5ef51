import type { Storage } from '../storage.ts'

/** A column as the database describes it. */
export interface FoundColumn extends Storage {
  readonly table: string
  readonly name: string
  readonly nullable: boolean
  /** The database's name for the type. */
  readonly type: string
  /** The default as SQL, if there is one. */
  readonly defaultSql: string | null
}

/** The columns of one table, by name. */
export type FoundColumns = ReadonlyMap<string, FoundColumn>

/** The columns that a database has, by table. */
export type Catalogue = ReadonlyMap<string, FoundColumns>

export function catalogueOf(columns: readonly FoundColumn[]): Catalogue {
  const tables = new Map<string, Map<string, FoundColumn>>()
  for (const column of columns) {
    tables.set(column.table, (tables.get(column.table) ?? new Map()).set(column.name, column))
  }
  return tables
}

export function isBinary({ type }: FoundColumn): boolean {
  return /blob|bytea|binary/i.test(type)
}

/** The 255 of a VARCHAR(255). SQLite has it only in the name of the type. */
export function varcharLength({ type, length }: FoundColumn): number | undefined {
  if (!/char/i.test(type)) return undefined
  return length ?? (Number(/\((\d+)\)/.exec(type)?.[1]) || undefined)
}

/** The default, if it is a plain text or number. PostgreSQL writes a cast after it. */
export function plainDefault({ defaultSql, kind }: FoundColumn): string | number | undefined {
  const [, text, number] =
    /^(?:'((?:[^']|'')*)'|(-?\d+(?:\.\d+)?))(?:::[\w ]+)?$/.exec(defaultSql ?? '') ?? []
  const value = text?.replaceAll("''", "'") ?? number
  return value === undefined || kind === 'text' ? value : Number(value)
}

/** Whether an insert may leave the column out. */
export function isOptional({ nullable, defaultSql }: FoundColumn): boolean {
  return nullable || defaultSql !== null
}
