import { holdsUids } from '../../database/index.ts'
import { DataHandlerError } from '../data-handler-error.ts'
import { parentOf } from '../records/dependents.ts'
import { changedFields, pick, pickWhere } from '../records/fields.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Listeners } from '../run/listeners.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { derivedNewValues, derivedValues } from '../typo3/derived-values.ts'
import { passToTranslations } from '../typo3/translation-state.ts'
import { type CheckedFields, checkFields, listValue } from './check-fields.ts'
import { dropIfWrongFileType, writeRelation } from './relations.ts'
import { completeSlugs } from './slugs.ts'
import { checkOriginal, inheritedValues } from './translations.ts'

export interface NewRecord {
  /** The NEW id. */
  readonly id: string
  /** The user's fields, which are checked. */
  readonly given: Fields
  /** The position and, for a copy, the values of its source, which are taken as they are. */
  readonly base: Fields
}

export async function createRecord(run: Run, table: Table, newRecord: NewRecord): Promise<StoredRecord> {
  const { id, base } = newRecord
  run.access.checkTable(table, id)
  const given = afterListeners(run.listeners, table, newRecord)
  const start = { ...table.defaults, ...base }
  const { values, relations } = checkFields(run, table, id, given, start)
  const missing = table.required.find(
    (field) => given[field] === undefined && !(field in base) && !table.defaults[field],
  )
  if (missing) {
    throw new DataHandlerError(9490, 'The value is required.', {
      table: table.name,
      record: id,
      field: missing,
      reason: 'invalid',
    })
  }

  const draft = { ...start, ...values, uid: 0, pid: Number(base.pid) }
  await checkOwners(run, table, id, draft, values)
  if (originalOf(table, draft) !== 0) Object.assign(draft, await inheritedValues(run.records, table, draft))
  if (table.slugs.length > 0) Object.assign(draft, await completeSlugs(run, table, id, draft))
  if (table.typo3) {
    const write = { record: draft, before: base, given: [...Object.keys(values), ...relations.keys()] }
    Object.assign(draft, await derivedNewValues(run, table, write))
  }
  const { uid, ...row } = draft
  const counts = [...relations].flatMap(([field, { length }]) =>
    length > 0 && table.links.some((link) => link.field === field) ? [[field, length]] : [],
  )
  const record = await run.store.insert(table, id, row, Object.fromEntries(counts))
  // A new record has no relations to clear, unless it is a copy.
  const toWrite = [...relations].filter(([field, items]) => items.length > 0 || field in base)
  deferRelations(run, table, record.uid, id, new Map(toWrite))
  deferFileCheck(run, table, record, id, values)
  return record
}

export async function updateRecord(run: Run, table: Table, uid: number, given: Fields): Promise<void> {
  const old = await run.records.existing(table, uid, { withDeleted: true })
  await run.access.checkRecord(table, old)
  // A record that was read can be written back: what only commands change may be repeated.
  const isRepeated = (field: string): boolean =>
    table.reserved.has(field) && String(given[field]) === String(old[field])
  const fields = pickWhere(given, (field) => !isRepeated(field))
  const { values, relations } = checkFields(run, table, uid, fields, old)

  const next = { ...old, ...values }
  await checkOwners(run, table, uid, next, changedFields(old, values))
  if (table.typo3) {
    const write = { record: next, before: old, given: [...Object.keys(values), ...relations.keys()] }
    Object.assign(values, await derivedValues(run, table, write))
  }
  Object.assign(values, await inheritedValues(run.records, table, next))
  const changesScope = languageOf(table, next) !== languageOf(table, old)
  if (changesScope || table.slugs.some(([field]) => field in values)) {
    Object.assign(values, await completeSlugs(run, table, uid, next, old))
  }
  const record = await run.store.change(table, old, values, 'update')
  if (table.inherited.some((field) => field in values)) {
    for (const translation of await run.records.translationsOf(table, [record])) {
      await run.store.update(table, translation.uid, pick(record, table.inherited), 'update')
    }
  }
  if (table.typo3) await passToTranslations(run, table, record, Object.keys(changedFields(old, values)))
  deferRelations(run, table, uid, uid, relations)
  deferFileCheck(run, table, record, uid, values)
}

/** The fields to check: the user's, and whatever listeners added or changed. */
function afterListeners(listeners: Listeners, table: Table, { id, given, base }: NewRecord): Fields {
  const record = listeners.beforeInsert(table.name, id, { ...base, ...given })
  return pickWhere(record, (field) => !Object.hasOwn(base, field) || record[field] !== base[field])
}

/** Pointing at an original or an inline parent changes what that record shows, so it takes the right to write it. */
async function checkOwners(
  run: Run,
  table: Table,
  id: number | string,
  record: StoredRecord,
  changed: Fields,
): Promise<void> {
  const subject = { table: table.name, record: id }
  if (originalOf(table, changed)) await checkOriginal(run, table, record, subject)
  const parent = parentOf(run, table, record)
  if (parent === undefined) return
  const { parentField, match } = parent.relation
  if (![parentField, 'uid_local', ...Object.keys(match)].some((name) => name in changed)) return
  const owner = await run.records.existing(parent.table, parent.uid, {
    subject: { ...subject, field: parentField },
  })
  await run.access.checkRecord(parent.table, owner)
  run.store.touch(parent.table, owner)
}

/** A file reference can also get into a field through its own columns. */
function deferFileCheck(
  run: Run,
  table: Table,
  record: StoredRecord,
  id: number | string,
  changed: Fields,
): void {
  if (!['uid_local', 'uid_foreign', 'tablenames', 'fieldname'].some((name) => name in changed)) return
  const parent = parentOf(run, table, record)
  if (parent === undefined) return
  const owner = { table: parent.table, field: parent.relation.field }
  const subject = { table: table.name, record: id, field: 'uid_local' }
  run.defer('followers', async () => void (await dropIfWrongFileType(run, owner, record.uid, subject)))
}

function deferRelations(
  run: Run,
  table: Table,
  uid: number,
  id: number | string,
  relations: CheckedFields['relations'],
): void {
  for (const [field, items] of relations) {
    const subject = { table: table.name, record: id, field }
    const column = table.columns.get(field)
    if (column && holdsUids(column)) {
      run.defer('uids', () =>
        updateRecord(run, table, uid, { [field]: listValue(run, column, items, subject) }),
      )
    } else {
      run.defer('relations', () => writeRelation(run, { table, uid, field }, items, subject))
    }
  }
}
