import { readdirSync, type Stats, statSync } from 'node:fs'
import { readText, stampOf } from '../../../base/text/index.ts'
import { type UsedFile, versionOfText } from '../../../page-renderer/index.ts'

/** Names of partials can come from requests, so the record of them needs a bound. */
const MAX_WATCHED = 10_000

/** Reads template files. When watching, it remembers what it saw, including the files that were missing. */
export class TemplateFiles {
  readonly #seen: Map<string, string> | undefined
  /** For each file that was found, the missing ones that would have come before it. */
  readonly #passedOver = new Map<string, UsedFile[]>()

  constructor(isWatching: boolean) {
    this.#seen = isWatching ? new Map() : undefined
  }

  exists(file: string): boolean {
    const stats = statsOf(file)
    if (this.#seen?.has(file) === false) this.#seen.set(file, stampOf(stats))
    return stats?.isFile() ?? false
  }

  /** The first of these files that exists. */
  first(candidates: readonly string[]): string | undefined {
    const found = candidates.find((candidate) => this.exists(candidate))
    if (found === undefined) return undefined
    const known = this.passedOver(found)
    const before = candidates.slice(0, candidates.indexOf(found))
    const added = before.filter((file) => !known.some(({ path }) => path === file))
    this.#passedOver.set(found, [...known, ...added.map((file) => this.used(file, undefined))])
    return found
  }

  passedOver(file: string): readonly UsedFile[] {
    return this.#passedOver.get(file) ?? []
  }

  /** For a cache entry that depends on a file. A missing one has no text. */
  used(path: string | undefined, text: string | undefined): UsedFile {
    return { path, version: versionOfText(text), isWatched: this.#seen !== undefined }
  }

  read(file: string): string | undefined {
    return this.exists(file) ? readText(file) : undefined
  }

  hasChanged(): boolean {
    if (this.#seen === undefined) return false
    if (this.#seen.size > MAX_WATCHED) return true
    for (const [file, stamp] of this.#seen) if (stampOf(statsOf(file)) !== stamp) return true
    return false
  }
}

/** The templates below these folders, with forward slashes and without their ending, for suggestions. */
export function listTemplates(folders: readonly string[], ending: string): string[] {
  return folders
    .filter((folder) => statsOf(folder)?.isDirectory())
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    .filter((file) => file.endsWith(ending))
    .map((file) => file.slice(0, -ending.length).replaceAll('\\', '/'))
}

/** Unlike `statOf`, this reports a folder that may not be read: a later root path would be passed over in silence. */
function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })
  } catch (error) {
    // These say that no file can have such a name.
    const { code = '' } = error as NodeJS.ErrnoException
    if (['ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(code)) return undefined
    throw error
  }
}
