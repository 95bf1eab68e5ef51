import { randomUUID } from 'node:crypto'
import { didYouMean } from '../../../base/errors/index.ts'
import type { ChildField } from '../../database/index.ts'
import { hiddenAtCopy } from '../copying/copier.ts'
import { DataHandlerError, type Subject } from '../data-handler-error.ts'
import { isMap } from '../maps/maps.ts'
import { childrenIn } from '../records/dependents.ts'
import { homePageOf } from '../records/page-tree.ts'
import { languageOf, originalOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Language, StoredRecord } from '../types.ts'
import { deleteRecord } from '../writing/delete-record.ts'
import { writeRelation } from '../writing/relations.ts'
import type { Command } from './command.ts'
import { findLanguage, translator } from './localize.ts'

interface Arguments {
  readonly relation: ChildField
  readonly language: Language
  /** The children to translate. Default: all. */
  readonly ids: readonly number[] | undefined
  readonly deletesOrphans: boolean
}

/** Gives a translation the inline children that its original has got since. `uid` is that of either. */
export const inlineLocalizeSynchronize: Command = async (run, table, uid, value) => {
  const { relation, language, ids, deletesOrphans } = readArguments(run, table, uid, value)
  const subject = { table: table.name, record: uid, field: relation.field }
  const { original, translation } = await findPair(run, table, uid, language)
  const childTable = run.table(relation.table)
  const attached = await childrenIn(run, relation, original.uid)
  const sources = attached.filter((child) => languageOf(childTable, child) <= 0)
  const sourceUids = new Set(sources.map((child) => child.uid))
  const stranger = ids?.find((id) => !sourceUids.has(id))
  if (stranger !== undefined) {
    const problem = `${relation.table}:${stranger} is no child of record ${original.uid} in this field. Give the uids of the original's children.`
    throw new DataHandlerError(7611, problem, { ...subject, reason: 'missing' })
  }

  const children: number[] = []
  const translated = new Set<number>()
  for (const child of await childrenIn(run, relation, translation.uid)) {
    const source = originalOf(childTable, child)
    translated.add(source)
    const isOrphan = source !== 0 && !sourceUids.has(source)
    if (isOrphan && deletesOrphans) await deleteRecord(run, childTable, child.uid, randomUUID())
    else children.push(child.uid)
  }

  const copier = translator(run, language, true)
  const place = {
    ...hiddenAtCopy(childTable),
    pid: homePageOf(table, translation),
    [relation.parentField]: translation.uid,
  }
  for (const record of sources) {
    if (translated.has(record.uid) || ids?.includes(record.uid) === false) continue
    // `localize` on the child itself makes a translation that stays with the original parent.
    const [existing] = await run.records.translationsOf(childTable, [record], language.languageId)
    children.push((existing ?? (await copier.copy({ table: childTable, record }, place))).uid)
  }
  await copier.finish({ remap: false })
  await writeRelation(
    run,
    { table, uid: translation.uid, field: relation.field },
    children.map(String),
    subject,
  )
}

function readArguments(run: Run, table: Table, uid: number, value: unknown): Arguments {
  const subject = { table: table.name, record: uid }
  const { field, language, action, ids, ...unknown } = isMap(value) ? value : {}
  const isWhole = action === 'localize' || action === 'synchronize'
  const namesChildren = action === undefined && Array.isArray(ids)
  if (typeof field !== 'string' || !(isWhole || namesChildren) || Object.keys(unknown).length > 0) {
    const problem =
      "Give { field, language, action: 'localize' or 'synchronize' }, or { field, language, ids: [uids] }."
    throw new DataHandlerError(7612, problem, { ...subject, reason: 'invalid' })
  }
  const relation = findRelation(run, table, field, subject)
  return {
    relation,
    language: findLanguage(run, language, { ...subject, field }),
    ids: namesChildren ? ids.map((id) => run.uidOf(String(id), relation.table, subject)) : undefined,
    deletesOrphans: action === 'synchronize',
  }
}

function findRelation(run: Run, table: Table, field: string, subject: Subject): ChildField {
  const relation = table.children.find((child) => child.field === field)
  if (relation && run.table(relation.table).translation) return relation
  const problem = relation
    ? `Its children cannot be translated. Give ${relation.table} a languageField and a transOrigPointerField.`
    : `This is no inline or file field.${didYouMean(
        field,
        table.children.map((child) => child.field),
      )}`
  throw new DataHandlerError(7613, problem, {
    ...subject,
    field,
    reason: table.columns.has(field) ? 'invalid' : 'unknown',
  })
}

async function findPair(
  run: Run,
  table: Table,
  uid: number,
  { languageId }: Language,
): Promise<{ original: StoredRecord; translation: StoredRecord }> {
  const named = await run.records.existing(table, uid)
  const original = await run.records.existing(table, originalOf(table, named) || uid)
  const [translation] = await run.records.translationsOf(table, [original], languageId)
  if (translation === undefined) {
    const problem = `The record has no translation into language ${languageId}. Localize it first.`
    throw new DataHandlerError(7614, problem, { table: table.name, record: uid, reason: 'missing' })
  }
  await run.access.checkRecord(table, translation)
  return { original, translation }
}
