import { createHash } from 'node:crypto'
import type { SlugColumn } from '../../database/index.ts'
import { languageOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields, StoredRecord } from '../types.ts'
import { slugify } from '../values/index.ts'
import { checkedValue } from './check-fields.ts'
import { freeNumberAfter } from './free-number.ts'

/** Spacers and folders have no URL, so they add nothing to a path. */
const DOKTYPES_WITHOUT_URL = [199, 254]

interface SlugField {
  readonly table: Table
  readonly field: string
  readonly column: SlugColumn
  readonly record: StoredRecord
}

/** The record's slugs: made where they are empty, and numbered where they are taken. */
export async function completeSlugs(
  run: Run,
  table: Table,
  id: number | string,
  record: StoredRecord,
  old?: Fields,
): Promise<Fields> {
  const slugs: Fields = {}
  for (const [field, column] of table.slugs) {
    const slugField = { table, field, column, record }
    const wanted = String(record[field] ?? '') || (await generate(run, slugField))
    const slug = column.unique ? await makeUnique(run, slugField, wanted, String(old?.[field])) : wanted
    if (slug !== record[field]) checkedValue(column, slug, { table: table.name, record: id, field })
    slugs[field] = slug
  }
  return slugs
}

/** Numbers the slugs of a record that came back or moved, where others have them now. */
export async function keepSlugsUnique(run: Run, table: Table, record: StoredRecord): Promise<void> {
  if (!table.slugs.some(([field]) => record[field])) return
  await run.store.update(table, record.uid, await completeSlugs(run, table, record.uid, record), 'update')
}

async function generate(run: Run, { table, column, record }: SlugField): Promise<string> {
  if (table.name === 'pages' && column.prefixParentPageSlug && (record.pid === 0 || record.is_siteroot))
    return '/'
  const text = column.fields.map((field) => record[field] ?? '').join('/')
  const own = slugify(text) || `default-${createHash('sha256').update(text).digest('hex').slice(0, 10)}`
  if (!column.prefixParentPageSlug) return own
  const prefix = await parentSlug(run, record.pid, languageOf(table, record))
  return `${prefix.replace(/\/$/, '')}/${own}`
}

async function parentSlug(run: Run, pid: number, language: number): Promise<string> {
  const parent = (await run.pages.rootline(pid)).find(
    ({ doktype }) => !DOKTYPES_WITHOUT_URL.includes(Number(doktype)),
  )
  if (parent === undefined) return ''
  const pages = run.table('pages')
  const translations = language > 0 ? await run.records.withValue(pages, 'l10n_parent', parent.uid) : []
  const translation = translations.find((record) => languageOf(pages, record) === language)
  return String(translation?.slug || parent.slug)
}

async function makeUnique(run: Run, slugField: SlugField, wanted: string, current: string): Promise<string> {
  const { table, field, record } = slugField
  const scope = await scopeOf(run, slugField)
  const language = languageOf(table, record)
  const isTaken = async (slug: string): Promise<boolean> => {
    for (const other of await run.records.withValue(table, field, slug)) {
      const languages = [language, languageOf(table, other)]
      if (other.uid === record.uid || (languages[0] !== languages[1] && !languages.includes(-1))) continue
      if ((await scopeOf(run, { ...slugField, record: other })) === scope) return true
    }
    return false
  }
  if (!(await isTaken(wanted))) return wanted

  const stem = `${wanted.replace(/(?<=.)\/$/, '')}-`
  // Saving the same wish again must not change a URL.
  const hasNumber = current.startsWith(stem) && /^\d+$/.test(current.slice(stem.length))
  if (hasNumber && !(await isTaken(current))) return current

  const key = [table.name, field, language, scope, stem].join(' ')
  const number = await freeNumberAfter(run.slugNumbers.get(key) ?? 0, (candidate) =>
    isTaken(stem + candidate),
  )
  run.slugNumbers.set(key, number)
  return stem + number
}

/** Records with the same scope may not share a slug. */
async function scopeOf(run: Run, { table, column, record }: SlugField): Promise<number> {
  if (column.unique === 'site') return run.pages.siteOf(table, record)
  return column.unique === 'pid' ? record.pid : 0
}
