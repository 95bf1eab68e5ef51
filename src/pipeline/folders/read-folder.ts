import { readdirSync } from 'node:fs'
import { join, sep } from 'node:path'
import { AssetBuildError, AssetPathError, LimitError } from '../../base/errors/index.ts'
import { statOf } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import { detailsOf, nameOf, whereIs } from '../describe-asset.ts'
import type { FolderContents } from '../output/built-folder.ts'
import { realPathOf } from '../paths/file-lookup.ts'
import { contains, isHidden, isInPackage, wayFrom } from '../paths/publishable-folders.ts'
import type { SourceRequest } from '../source-resolver.ts'
import { holdsServerText, isLeftOut, isSampleFolder } from './folder-rules.ts'

const MAX_FILES = 10_000
const MAX_MEGABYTES = 100

export interface FolderReading {
  readonly request: SourceRequest
  readonly inputs: BuildInputs
  /** Never taken along, as each build would then cause the next. */
  readonly outDir: string
}

/** The files of a folder, given by its real path, that may be published. */
export function readFolder(path: string, reading: FolderReading): FolderContents {
  const { request, inputs } = reading
  const isPackaged = isInPackage(path + sep)
  const files = new Map<string, Buffer>()
  for (const name of listFolder(path, reading, isPackaged)) {
    const bytes = inputs.readBytes(join(path, name))
    if (!holdsServerText(name, bytes, isPackaged)) files.set(name, bytes)
  }
  if (files.size > 0) return { path, files }
  const message =
    `${nameOf(request)} has no file that may be published${whereIs(request)}. ` +
    'Only the types that browsers load are taken, and nothing is compiled.'
  throw new AssetBuildError(2406, message, detailsOf(request))
}

/** Checks the limits before any file is read. */
function listFolder(top: string, { request, inputs, outDir }: FolderReading, isPackaged: boolean): string[] {
  const realOutDir = realPathOf(outDir)
  const names: string[] = []
  let size = 0
  const visit = (folder: string, prefix: string, above: readonly string[]): void => {
    inputs.watchFolder(folder)
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue
      const name = prefix + entry.name
      const path = join(folder, entry.name)
      const stats = statOf(path)
      const isSkipped = stats?.isDirectory()
        ? path === realOutDir || (isPackaged && isSampleFolder(name))
        : !stats?.isFile() || isLeftOut(name, isPackaged)
      if (stats === undefined || isSkipped) continue
      const real = entry.isSymbolicLink() ? targetOf(path, name, top, request) : path
      if (stats.isDirectory()) {
        if (!above.includes(real)) visit(real, `${name}/`, [...above, real])
      } else if (!isLeftOut(real, isPackaged)) {
        size += stats.size
        if (names.push(name) > MAX_FILES) throw tooLarge(request, MAX_FILES, 'files')
        if (size > MAX_MEGABYTES * 1024 * 1024) throw tooLarge(request, MAX_MEGABYTES, 'MB')
      }
    }
  }
  visit(top, '', [top])
  return names
}

function targetOf(link: string, name: string, top: string, request: SourceRequest): string {
  const real = realPathOf(link)
  if (contains(top, real) && !isHidden(wayFrom(top, real))) return real
  const message =
    `${nameOf(request)} has a symbolic link that leads out of the folder or to a hidden file: ${name}` +
    `${whereIs(request)}. Put a copy in its place, or remove it.`
  throw new AssetPathError(2404, message, detailsOf(request))
}

function tooLarge(request: SourceRequest, limit: number, unit: string): LimitError {
  const message =
    `${nameOf(request)} has more than the ${limit} ${unit} that one folder may publish${whereIs(request)}. ` +
    'Name a folder inside it, or serve it as static files.'
  return new LimitError(2405, message, { limit })
}
