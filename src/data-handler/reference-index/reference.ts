import type { Database, Table } from '../../database/index.ts'

export type Row = Record<string, unknown>

/** A record that something refers to. */
export interface Target {
  readonly table: string
  readonly uid: number
}

/** A row of `sys_refindex`. */
export type Reference = {
  tablename: string
  recuid: number
  field: string
  sorting: number
  softref_key: string
  workspace: number
  ref_table: string
  ref_uid: number
}

/** Small enough for every database's limit on the values of a statement. */
export const BATCH_SIZE = 500

export function* batchesOf<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += BATCH_SIZE) yield items.slice(start, start + BATCH_SIZE)
}

export async function insertReferences(
  { kysely }: Database,
  references: readonly Reference[],
): Promise<void> {
  for (const batch of batchesOf(references)) await kysely.insertInto('sys_refindex').values(batch).execute()
}

export function isDeleted({ ctrl }: Table, row: Row): boolean {
  return ctrl.delete !== undefined && Boolean(row[ctrl.delete])
}

export function workspaceOf(row: Row): number {
  return Number(row.t3ver_wsid ?? 0)
}

export function isUid(uid: number): boolean {
  return Number.isInteger(uid) && uid > 0 && uid < 2 ** 31
}
