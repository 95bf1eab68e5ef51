import { readFile } from 'node:fs/promises'
import { join, posix, resolve } from 'node:path'
import { entriesOf, isFile, isFolder } from '../../base/text/index.ts'
import { buildIdOf } from '../joining/join-index.ts'
import { MANIFEST_FILE, OWN_MANIFEST_FILE } from '../manifest/build-manifest.ts'
import { fromHashedFolder, isHashedFolder } from '../output/built-folder.ts'
import { isHashedName } from '../output/hashed-name.ts'
import { fileNamesIn, mayNameFiles } from '../output/named-files.ts'
import { ENCODINGS, finishedNameOf } from '../output/write-built-file.ts'
import { contains } from '../paths/publishable-folders.ts'
import { BUILD_RECORD_NAME } from '../reuse/build-records.ts'
import { RECORDS_FOLDER } from '../reuse/record-file.ts'
import { RetiredFiles } from './retired-files.ts'
import type { Sweep } from './sweep.ts'

/** Removes from `outDir` the built files, records and drafts that nothing needs. It leaves every other file. */
export async function pruneOutDir(
  outDir: string,
  sweep: Sweep,
  { keepsRecords = false } = {},
): Promise<void> {
  const retired = RetiredFiles.read(outDir, OWN_MANIFEST_FILE)
  const names = filesIn(outDir)
  const built = [...new Set(names.map(withoutEncoding))].filter(isBuilt)
  const records = buildRecordsIn(outDir).filter((name) => keepsRecords || !sweep.removeIfOld(outDir, name))
  await removeUnneeded(outDir, built, sweep, { retired, records })

  const drafts = [
    ...names.filter((name) => isBuilt(withoutEncoding(finishedNameOf(name) ?? ''))),
    ...recordsIn(outDir).filter(finishedNameOf),
  ]
  for (const name of drafts) sweep.removeIfOld(outDir, name)
}

/** Removes the files of earlier builds from Vite's output folder. Only a manifest proves that Vite wrote one. */
export async function pruneViteBuild(folder: string, sweep: Sweep): Promise<void> {
  const retired = RetiredFiles.read(folder, MANIFEST_FILE)
  if (retired === undefined) return
  const { assetsDir } = retired
  const indexes = filesIn(join(folder, assetsDir)).flatMap((name) =>
    buildIdOf(name) !== undefined ? posix.join(assetsDir, name) : [],
  )
  const built = [...new Set([...retired.listed(), ...indexes])].filter(
    (name) => contains(folder, resolve(folder, name)) && isRemovable(folder, name),
  )
  await removeUnneeded(folder, built, sweep, { retired, records: [] })
}

/** Whether production has built into this folder. */
export function holdsProductionBuild(outDir: string): boolean {
  return isFile(join(outDir, OWN_MANIFEST_FILE)) || buildRecordsIn(outDir).length > 0
}

async function removeUnneeded(
  folder: string,
  built: readonly string[],
  sweep: Sweep,
  { retired, records }: { retired: RetiredFiles | undefined; records: readonly string[] },
): Promise<void> {
  const unneeded = new Set(
    built.filter((name) => !retired?.wasCurrentSince(name, sweep.cutoff) && sweep.isOld(folder, name)),
  )
  await spareNamedFiles(folder, [...records, ...built.filter((name) => !unneeded.has(name))], unneeded)
  const left = built.filter((name) => !(unneeded.has(name) && sweep.removeIfOld(folder, name)))
  if (!sweep.isDryRun) retired?.note(left)
}

/** Takes out of `unneeded` what the needed files refer to, however indirectly: fonts, lazy scripts, source maps. */
async function spareNamedFiles(folder: string, needed: string[], unneeded: Set<string>): Promise<void> {
  // Vite's names may have folders, spaces and umlauts. What follows them holds the hash.
  const byLastWord = new Map<string, string[]>()
  for (const name of unneeded) {
    const word = [...fileNamesIn(name)].at(-1) ?? name
    byLastWord.set(word, [...(byLastWord.get(word) ?? []), name])
  }
  for (const file of needed) {
    if (unneeded.size === 0) return
    if (!mayNameFiles(file)) continue
    for (const word of fileNamesIn(await textOf(join(folder, file)))) {
      for (const name of byLastWord.get(word) ?? []) if (unneeded.delete(name)) needed.push(name)
    }
  }
}

/** Another process may prune at the same time. Any other failure must stop this one, which would remove too much. */
function textOf(path: string): Promise<string> {
  return readFile(path, 'latin1').catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return ''
    throw error
  })
}

/** A published folder goes as a whole, or not at all. */
function isRemovable(folder: string, name: string): boolean {
  if (isHashedFolder(posix.basename(name))) return isFolder(join(folder, name))
  return fromHashedFolder(name) === undefined && isFile(join(folder, name))
}

function isBuilt(name: string): boolean {
  return isHashedName(name) || buildIdOf(name) !== undefined
}

function withoutEncoding(name: string): string {
  const encoding = ENCODINGS.find(({ suffix }) => name.endsWith(suffix))
  return encoding && !isBuilt(name) ? name.slice(0, -encoding.suffix.length) : name
}

function buildRecordsIn(outDir: string): string[] {
  return recordsIn(outDir).filter((name) => BUILD_RECORD_NAME.test(name.slice(RECORDS_FOLDER.length + 1)))
}

function recordsIn(outDir: string): string[] {
  return filesIn(join(outDir, RECORDS_FOLDER)).map((name) => `${RECORDS_FOLDER}/${name}`)
}

/** With the published folders and their drafts, each of which counts as one file. */
function filesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const isOurFolder = entry.isDirectory() && isHashedFolder(finishedNameOf(entry.name) ?? entry.name)
    return entry.isFile() || isOurFolder ? entry.name : []
  })
}
