import type { ExpressionBuilder, Restriction, Sql, Table } from '../../database/index.ts'
import type { Row } from '../contract/config-and-row.ts'

const DELETED_DRAFT = 2

/** Puts the drafts of a workspace in the place of their live records, so that conditions and order see their values. */
export function inWorkspace(workspace: number): Restriction {
  return {
    conditionFor({ table, alias, expr }) {
      if (!table.ctrl.versioningWS) return undefined
      const isLive = `{#${alias}.t3ver_wsid} = 0`
      if (workspace === 0) return isLive
      const draft = expr.and(`{#_draft.t3ver_oid} = {#${alias}.uid}`, expr.eq('_draft.t3ver_wsid', workspace))
      return expr.or(
        `${isLive} AND NOT EXISTS (SELECT 1 FROM {#${table.name}} AS {#_draft} WHERE ${draft})`,
        expr.and(expr.eq(`${alias}.t3ver_wsid`, workspace), expr.neq(`${alias}.t3ver_state`, DELETED_DRAFT)),
      )
    },
  }
}

/** Matches the records with these uids, and their drafts. */
export function hasUid(expr: ExpressionBuilder, table: Table, uids: Sql, workspace: number): Sql {
  const isDraft = workspace !== 0 && table.ctrl.versioningWS ? expr.in(`${table.name}.t3ver_oid`, uids) : null
  return expr.or(expr.in(`${table.name}.uid`, uids), isDraft)
}

/** A draft goes by the uid of its live record. */
export function withLiveUid(row: Row): Row {
  return row.t3ver_oid ? { ...row, uid: row.t3ver_oid, _ORIG_uid: row.uid } : row
}
