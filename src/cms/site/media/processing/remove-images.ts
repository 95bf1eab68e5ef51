import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { entriesOf } from '../../../../base/text/index.ts'
import { toText } from '../../../../languages/php/index.ts'
import type { Change } from '../../../data-handler/index.ts'
import type { Database } from '../../../database/index.ts'
import {
  originalNameOf,
  PROCESSED_FOLDER,
  realPathAt,
  type Storage,
  spelledAsOnDisk,
} from '../../files/index.ts'
import { recipePathOf } from './image-recipes.ts'
import { removeEmptyFolders } from './prune-images.ts'

/** When one of these changes, the record stands for other content. */
const CONTENT_FIELDS = ['storage', 'identifier', 'sha1', 'missing']

/** Removes the scaled copies of the file `original` in a storage's folder, and their recipes. */
export function removeScaledImages(storage: string, original: string): void {
  const folder = spelledAsOnDisk(storage, `${PROCESSED_FOLDER}/${original}`)
  // The name may come from a record, and must not lead elsewhere.
  if (!realPathAt({ folder: { path: storage }, name: folder }, 'folder')) return
  const names = entriesOf(join(storage, folder))
    .filter((entry) => entry.isFile())
    .map(({ name }) => `${folder}/${name}`)
    .filter((name) => originalNameOf(name) !== undefined)
  for (const name of names) {
    rmSync(recipePathOf(storage, name), { force: true })
    rmSync(join(storage, name), { force: true })
  }
  if (names.length > 0) removeEmptyFolders(storage, folder)
}

/** After the commit, removes the scaled copies of the files whose records DataHandler has deleted, renamed or replaced. */
export async function removeImagesOfChanged(
  database: Database,
  storages: () => Promise<readonly Storage[]>,
  changes: readonly Change[],
): Promise<void> {
  for (const { table, record, oldRecord } of changes) {
    if (table.name !== 'sys_file' || !CONTENT_FIELDS.some((field) => field in oldRecord)) continue
    const before = { ...record, ...oldRecord }
    const storage = (await storages()).find(({ uid }) => uid === Number(before.storage))
    const name = toText(before.identifier).replace(/^\/+/, '')
    if (storage) await database.afterCommit(() => removeScaledImages(storage.path, name))
  }
}
