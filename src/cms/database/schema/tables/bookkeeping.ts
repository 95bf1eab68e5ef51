import { defineTable } from '../define-table.ts'
import { INTEGER, NAME } from './common.ts'

/** `tablename`, `recuid` and `field` refer to the record `ref_uid` of `ref_table`. */
export const sys_refindex = defineTable({
  ctrl: { internal: true },
  columns: {
    tablename: NAME,
    recuid: INTEGER,
    field: NAME,
    sorting: INTEGER,
    softref_key: NAME,
    workspace: INTEGER,
    ref_table: NAME,
    ref_uid: INTEGER,
  },
  indexes: [{ columns: ['tablename', 'recuid'] }, { columns: ['ref_uid', 'ref_table', 'tablename'] }],
})

/** `actiontype` is 1 for add, 2 modify, 3 move, 4 delete and 5 undelete. */
export const sys_history = defineTable({
  ctrl: { internal: true },
  columns: {
    uid: { type: 'identity' },
    tstamp: { type: 'datetime' },
    actiontype: INTEGER,
    userid: INTEGER,
    username: { type: 'passthrough' },
    tablename: NAME,
    recuid: INTEGER,
    history_data: { type: 'json', nullable: true },
    workspace: INTEGER,
    correlation_id: { type: 'passthrough' },
  },
  indexes: [{ columns: ['tablename', 'recuid'] }, { columns: ['correlation_id'] }],
})
