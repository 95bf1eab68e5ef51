import { defineTable } from '../define-table.ts'
import { INTEGER, NAME } from './common.ts'

const REMOTE_ID = { type: 'passthrough', max: 255 } as const
const JSON_VALUE = { type: 'json', nullable: true } as const
const ERROR = { type: 'text', nullable: true } as const

/** Which record a remote ID stands for. `hash` is that of the last operation on it. */
export const sync_mapping = defineTable({
  ctrl: { internal: true },
  columns: {
    remote_id: REMOTE_ID,
    tablename: NAME,
    recuid: INTEGER,
    hash: REMOTE_ID,
    touched: { type: 'datetime' },
    manual: { type: 'check' },
    metadata: JSON_VALUE,
  },
  indexes: [{ columns: ['remote_id'], unique: true }],
})

/** Operations that cannot run before `waits_for` exists, or that failed once it did. */
export const sync_deferred = defineTable({
  ctrl: { internal: true },
  columns: {
    uid: { type: 'identity' },
    remote_id: REMOTE_ID,
    waits_for: REMOTE_ID,
    operation: JSON_VALUE,
    error: ERROR,
  },
  indexes: [{ columns: ['remote_id'], unique: true }, { columns: ['waits_for'] }],
})

/** The items of a relation as they were sent: each is a remote ID in `target`, or else a uid. */
export const sync_relation = defineTable({
  ctrl: { internal: true },
  columns: {
    remote_id: REMOTE_ID,
    field: NAME,
    sorting: INTEGER,
    target: REMOTE_ID,
    target_uid: INTEGER,
    sender: JSON_VALUE,
    error: ERROR,
  },
  indexes: [{ columns: ['remote_id', 'field'] }, { columns: ['target'] }],
})
