import type { Database } from '../../database/index.ts'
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

export function insertReferences({ rows }: Database, references: readonly Reference[]): Promise<void> {
  return rows.insertLater('sys_refindex', references)
}

export function workspaceOf(row: Row): number {
  return Number(row.t3ver_wsid ?? 0)
}

export function isUid(uid: number): boolean {
  return isId(uid) && uid > 0
}
