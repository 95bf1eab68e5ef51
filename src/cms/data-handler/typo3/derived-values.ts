import { hash } from 'node:crypto'
import { posix } from 'node:path'
import { pickWhere } from '../records/fields.ts'
import { languageOf, type Table } from '../records/table.ts'
import type { Run } from '../run/run.ts'
import type { Fields } from '../types.ts'
import { diffSourceField, type TranslationWrite, translationValues } from './translation-state.ts'

/** TYPO3's default rights: all for the owner, and all but deleting for the group. */
const PAGE_RIGHTS = { perms_user: 31, perms_group: 27, perms_everybody: 0 }

/** What TYPO3 needs in a changed record of its database, beside what the user has given. */
export async function derivedValues(run: Run, table: Table, write: TranslationWrite): Promise<Fields> {
  return onlyColumnsOf(table, {
    ...fileHashes(table, write),
    ...(await translationValues(run, table, write)),
  })
}

/** The same for a new record. What the user has given, or a copy brings along, stays. */
export async function derivedNewValues(run: Run, table: Table, write: TranslationWrite): Promise<Fields> {
  const { record } = write
  const diffSource = diffSourceField(table)
  const initial = {
    ...(diffSource && { [diffSource]: '' }),
    ...(table.name === 'pages' && (await pageRights(run, table, record.pid))),
  }
  const open = pickWhere(
    onlyColumnsOf(table, initial),
    (field) => !(field in write.before) && !write.given.includes(field),
  )
  if (table.name === 'sys_file_metadata' && languageOf(table, record) <= 0) await countMetadata(run, record)
  return { ...open, ...(await derivedValues(run, table, write)) }
}

/** We know no backend groups. The parent's is the one whose editors work in this part of the tree. */
async function pageRights(run: Run, pages: Table, pid: number): Promise<Fields> {
  const parent = await run.records.find(pages, pid)
  return {
    ...PAGE_RIGHTS,
    perms_userid: run.options.user.uid ?? 0,
    perms_groupid: parent?.perms_groupid ?? 0,
  }
}

/** TYPO3 finds a file, and the files of a folder, by these. Without them it would index the file a second time. */
function fileHashes(table: Table, { record, given }: TranslationWrite): Fields {
  if (table.name !== 'sys_file' || !given.includes('identifier')) return {}
  const identifier = String(record.identifier ?? '')
  return { identifier_hash: hash('sha1', identifier), folder_hash: hash('sha1', posix.dirname(identifier)) }
}

async function countMetadata(run: Run, metadata: Fields): Promise<void> {
  const files = run.tables.get('sys_file')
  if (!files?.columns.has('metadata') || !metadata.file) return
  await run.store.updateRow(files, Number(metadata.file), { metadata: 1 })
}

function onlyColumnsOf({ columns }: Table, values: Fields): Fields {
  return pickWhere(values, (field) => columns.has(field))
}
