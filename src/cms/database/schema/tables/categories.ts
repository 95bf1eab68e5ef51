import { defineTable } from '../define-table.ts'
import { EDITORIAL, INTEGER, LINE, NAME, OPTIONAL_TEXT, VISIBILITY } from './common.ts'

export const sys_category = defineTable({
  ctrl: { ...EDITORIAL, label: 'title', sortby: 'sorting', enablecolumns: VISIBILITY, rootLevel: -1 },
  columns: {
    title: { ...LINE, required: true },
    description: OPTIONAL_TEXT,
    parent: { type: 'group', allowed: 'sys_category', maxitems: 1 },
  },
  indexes: [{ columns: ['parent'] }],
})

/** `uid_local` is the category and `uid_foreign` the record. */
export const sys_category_record_mm = defineTable({
  ctrl: { internal: true },
  columns: {
    uid_local: INTEGER,
    uid_foreign: INTEGER,
    tablenames: NAME,
    fieldname: NAME,
    sorting: INTEGER,
    sorting_foreign: INTEGER,
  },
  indexes: [{ columns: ['uid_local'] }, { columns: ['uid_foreign', 'tablenames', 'fieldname'] }],
})
