import { defineTable } from '../define-table.ts'
import {
  CHECKED,
  EDITORIAL,
  INTEGER,
  LINE,
  NAME,
  NUMERIC_CHOICE,
  OPTIONAL_TEXT,
  TIMESTAMPS,
  VISIBILITY,
} from './common.ts'

const FILE = { type: 'group', allowed: 'sys_file', maxitems: 1 } as const
const OPTIONAL_LINE = { type: 'input', nullable: true } as const

export const sys_file = defineTable({
  ctrl: { label: 'name', tstamp: 'tstamp', rootLevel: 1 },
  columns: {
    storage: NUMERIC_CHOICE,
    identifier: { type: 'input', max: 2048 },
    name: { type: 'input' },
    extension: LINE,
    mime_type: LINE,
    type: NUMERIC_CHOICE,
    size: { type: 'number', range: { lower: 0 } },
    sha1: { ...LINE, max: 40 },
    missing: { type: 'check' },
    creation_date: { type: 'datetime' },
    modification_date: { type: 'datetime' },
    identifier_hash: { type: 'passthrough', max: 40 },
    folder_hash: { type: 'passthrough', max: 40 },
    last_indexed: INTEGER,
    metadata: INTEGER,
  },
  indexes: [{ columns: ['identifier'] }],
})

export const sys_file_metadata = defineTable({
  ctrl: {
    ...TIMESTAMPS,
    label: 'title',
    languageField: 'sys_language_uid',
    transOrigPointerField: 'l10n_parent',
    versioningWS: true,
    rootLevel: 1,
  },
  columns: {
    file: { ...FILE, l10n_mode: 'exclude' },
    title: { ...OPTIONAL_LINE, l10n_mode: 'prefixLangTitle' },
    alternative: OPTIONAL_TEXT,
    description: OPTIONAL_TEXT,
    width: { type: 'number', range: { lower: 0 }, l10n_mode: 'exclude' },
    height: { type: 'number', range: { lower: 0 }, l10n_mode: 'exclude' },
    categories: { type: 'category' },
  },
  indexes: [{ columns: ['file'] }],
})

/** A text that is null is taken from the file's metadata. */
export const sys_file_reference = defineTable({
  ctrl: { ...EDITORIAL, label: 'title', enablecolumns: { disabled: 'hidden' }, rootLevel: -1 },
  columns: {
    uid_local: FILE,
    uid_foreign: INTEGER,
    tablenames: NAME,
    fieldname: NAME,
    sorting_foreign: INTEGER,
    title: { ...OPTIONAL_LINE, l10n_mode: 'prefixLangTitle' },
    alternative: OPTIONAL_TEXT,
    description: OPTIONAL_TEXT,
    link: { type: 'link' },
    crop: { type: 'text' },
    autoplay: { type: 'check' },
  },
  indexes: [{ columns: ['uid_foreign', 'tablenames', 'fieldname'] }, { columns: ['uid_local'] }],
})

export const sys_file_collection = defineTable({
  ctrl: { ...EDITORIAL, label: 'title', type: 'type', enablecolumns: VISIBILITY },
  columns: {
    title: { ...LINE, required: true },
    description: OPTIONAL_TEXT,
    type: { type: 'select', max: 30, default: 'static', items: ['static', 'folder', 'category'] },
    files: { type: 'file' },
    folder_identifier: { type: 'input', max: 2048 },
    recursive: { type: 'check' },
    category: { type: 'group', allowed: 'sys_category', maxitems: 1 },
  },
})

/** `configuration` is a FlexForm with the driver's settings, such as `basePath`. */
export const sys_file_storage = defineTable({
  ctrl: { ...TIMESTAMPS, label: 'name', delete: 'deleted', rootLevel: 1 },
  columns: {
    name: { ...LINE, required: true },
    description: OPTIONAL_TEXT,
    driver: { type: 'select', default: 'Local' },
    configuration: OPTIONAL_TEXT,
    processingfolder: OPTIONAL_TEXT,
    is_default: { type: 'check' },
    is_public: { type: 'check', default: 1 },
    is_browsable: CHECKED,
    is_writable: CHECKED,
    is_online: CHECKED,
    auto_extract_metadata: CHECKED,
  },
})
