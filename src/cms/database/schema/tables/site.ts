import { defineTable } from '../define-table.ts'
import { LINE, NUMERIC_CHOICE, OPTIONAL_TEXT, TIMESTAMPS, VISIBILITY } from './common.ts'

const TITLED = { ...TIMESTAMPS, label: 'title', delete: 'deleted' } as const
const TITLE = { ...LINE, required: true } as const

/** TypoScript in the database. The bits of `clear` drop the constants (1) and the setup (2) that came before. */
export const sys_template = defineTable({
  ctrl: { ...TITLED, sortby: 'sorting', enablecolumns: VISIBILITY, prependAtCopy: '(copy %s)' },
  columns: {
    title: TITLE,
    description: OPTIONAL_TEXT,
    root: { type: 'check' },
    clear: { type: 'check', bits: 2 },
    constants: OPTIONAL_TEXT,
    config: OPTIONAL_TEXT,
    include_static_file: OPTIONAL_TEXT,
    basedOn: { type: 'group', allowed: 'sys_template', nullable: true },
    includeStaticAfterBasedOn: { type: 'check' },
    static_file_mode: NUMERIC_CHOICE,
  },
})

export const backend_layout = defineTable({
  ctrl: {
    ...TITLED,
    sortby: 'sorting',
    enablecolumns: { disabled: 'hidden' },
    versioningWS: true,
    rootLevel: -1,
  },
  columns: { title: TITLE, description: OPTIONAL_TEXT, config: OPTIONAL_TEXT, icon: { type: 'file' } },
})

export const fe_groups = defineTable({
  ctrl: { ...TITLED, enablecolumns: { disabled: 'hidden' }, prependAtCopy: '(copy %s)' },
  columns: {
    title: { ...TITLE, max: 50 },
    description: OPTIONAL_TEXT,
    subgroup: { type: 'group', allowed: 'fe_groups' },
  },
})
