import type { Database } from '../../database/index.ts'
import { inBatches } from '../records/batches.ts'
import { isId } from '../records/ids.ts'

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

export async function insertReferences(
  { kysely }: Database,
  references: readonly Reference[],
): Promise<void> {
  for (const batch of inBatches(references)) await kysely.insertInto('sys_refindex').values(batch).execute()
}

export function workspaceOf(row: Row): number {
  return Number(row.t3ver_wsid ?? 0)
}

export function isUid(uid: number): boolean {
  return isId(uid) && uid > 0
}
