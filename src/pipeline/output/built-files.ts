import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { LRUCache } from 'lru-cache'
import { ConfigurationError, type Logger } from '../../base/errors/index.ts'
import { statOf } from '../../base/text/index.ts'
import { typeOf } from '../paths/file-types.ts'
import type { PublishedFile } from '../source-resolver.ts'
import {
  type FolderContents,
  findInHashedFolder,
  fromHashedFolder,
  hashedFolderName,
  isHashedFolder,
  rereaderOf,
  writeBuiltFolder,
} from './built-folder.ts'
import { FOLDER_TYPE, hashedName, integrityOf, isHashedName } from './hashed-name.ts'
import { fileNamesIn, mayNameFiles } from './named-files.ts'
import { NeededFiles } from './needed-files.ts'
import { writeBuiltFile } from './write-built-file.ts'

const MAX_KEPT_BYTES = 64 * 1024 * 1024
const ENTRY_OVERHEAD_BYTES = 256

/** A file on disk that may be served. */
export interface BuiltFile {
  readonly folder: string
  readonly name: string
  /** Its name changes with its content. */
  readonly isHashed: boolean
}

/** A file that a build has written. */
export interface OutputFile {
  readonly name: string
  readonly size: number
  /** The path of the file that it is a copy of. */
  readonly original?: string | undefined
}

export interface BuiltFilesOptions {
  readonly outDir: string
  /** What every URL starts with: a path or a CDN's URL, ending in `/`. The default is `/_pagewright/`. */
  readonly base?: string | undefined
  readonly integrity?: boolean | undefined
  readonly logger: Logger
}

/** The output folder, with content-hashed names, so that processes can share it. */
export class BuiltFiles {
  readonly base: string
  readonly outDir: string
  readonly hasIntegrity: boolean
  readonly #logger: Logger
  readonly #mirrors = new Set<BuiltFiles>()
  /** What it takes to write a deleted file again: its bytes, the path of its original, or what reads a folder. */
  readonly #originals = new LRUCache<string, Buffer | string | (() => FolderContents)>({
    maxSize: MAX_KEPT_BYTES,
    sizeCalculation: (original) => original.length + ENTRY_OVERHEAD_BYTES,
  })
  readonly #needed = new NeededFiles((name) =>
    [this, ...this.#mirrors].map(({ outDir }) => join(outDir, name)),
  )

  constructor({ outDir, base = '/_pagewright/', integrity = false, logger }: BuiltFilesOptions) {
    this.base = base
    this.outDir = resolve(outDir)
    this.hasIntegrity = integrity
    this.#logger = logger
  }

  /** Stores built text under a name from `hashedName`. */
  write(name: string, text: string): PublishedFile {
    const bytes = Buffer.from(text)
    this.#store(name, bytes)
    this.#originals.set(name, bytes)
    return this.#published(name, bytes)
  }

  /** Stores the bytes of an image, font or the like, and gives the name of the copy. */
  copy(file: string, bytes: Buffer): string {
    const type = typeOf(file)
    const name = hashedName(file, type === FOLDER_TYPE ? '.bin' : type, bytes)
    this.#store(name, bytes)
    this.#originals.set(name, file)
    return name
  }

  /** Stores files that keep their names, and gives the name of their folder. */
  copyFolder(contents: FolderContents): string {
    const name = hashedFolderName(contents)
    this.#store(name, contents)
    this.#originals.set(name, rereaderOf(contents))
    return name
  }

  /** Stores a built script among the files that it loads. */
  writeInFolder(contents: FolderContents & { readonly built: string }): PublishedFile {
    const { files, built } = contents
    return this.#published(`${this.copyFolder(contents)}/${built}`, files.get(built) ?? Buffer.of())
  }

  /** Treats a file that an earlier process wrote as if this one had. False if it is gone or cut short. */
  adopt({ name, size, original }: OutputFile): boolean {
    const path = join(this.outDir, name)
    // A record does not say how to write a folder again, and building finds out without writing.
    if (isHashedFolder(name) || statOf(path)?.size !== size) return false
    if (this.#originals.has(name)) return true
    const kept = original ?? bytesOf(path)
    if (kept === undefined) return false
    this.#originals.set(name, kept)
    if (this.#mirrors.size > 0) this.#restore(name)
    return true
  }

  /** The files that a build's result names, and those that they name in turn. */
  reachedFrom(result: object): OutputFile[] {
    const outputs: OutputFile[] = []
    const names = new Set(hashedNamesIn(JSON.stringify(result)))
    for (const name of names) {
      const path = join(this.outDir, name)
      const kept = this.#originals.peek(name)
      const size = typeof kept === 'object' ? kept.length : statOf(path)?.size
      if (size === undefined) continue
      outputs.push({ name, size, original: typeof kept === 'string' ? kept : undefined })
      if (typeof kept === 'string' || typeof kept === 'function' || !mayNameFiles(name)) continue
      for (const next of hashedNamesIn((kept ?? bytesOf(path))?.toString('latin1') ?? '')) names.add(next)
    }
    return outputs
  }

  /**
   * Saves the files that `result` names, and `others`, from pruning while this process runs, or until `user` keeps
   * another result. Pruning itself finds what those files refer to.
   */
  keep(user: string, result: object, others: readonly string[] = []): void {
    this.#needed.keep(user, [...hashedNamesIn(JSON.stringify(result)), ...others])
  }

  /** Keeps a copy of every file in `other`, which answers the same URLs before this one is asked. */
  mirrorInto(other: BuiltFiles): void {
    if (other.outDir === this.outDir || this.#mirrors.has(other)) return
    this.#mirrors.add(other)
    for (const name of [...this.#originals.keys()]) this.#restore(name)
  }

  /** Writes everything again if the folder is gone, since other processes can only serve what is on disk. */
  heal(): void {
    if (existsSync(this.outDir)) return
    for (const name of [...this.#originals.keys()]) this.#restore(name)
  }

  /** `name` is still percent-encoded. Only in a published folder do names need that. */
  find(name: string): BuiltFile | undefined {
    if (fromHashedFolder(name) === name) {
      const [folder = ''] = name.split('/', 1)
      const found = this.#provide(folder) ? findInHashedFolder(this.outDir, name) : undefined
      return found === undefined ? undefined : { folder: this.outDir, name: found, isHashed: true }
    }
    return isHashedName(name) && !isHashedFolder(name) && this.#provide(name)
      ? { folder: this.outDir, name, isHashed: true }
      : undefined
  }

  #published(name: string, bytes: Buffer): PublishedFile {
    const integrity = this.hasIntegrity ? integrityOf(bytes) : undefined
    return { url: this.base + name, integrity, size: bytes.length }
  }

  #provide(name: string): boolean {
    const path = join(this.outDir, name)
    if (existsSync(path)) return true
    try {
      this.heal()
      this.#restore(name)
    } catch (error) {
      this.#logger.error(`The deleted file ${name} could not be written again. ${error}`)
    }
    return existsSync(path)
  }

  #restore(name: string): void {
    const original = this.#originals.get(name)
    if (typeof original === 'function') {
      this.copyFolder(original())
    } else if (typeof original !== 'string') {
      if (original) this.#store(name, original)
    } else if (existsSync(original)) {
      // An original that has changed gets another name, so the old one never has other content.
      this.copy(original, readFileSync(original))
    }
  }

  #store(name: string, content: Buffer | FolderContents): void {
    try {
      for (const { outDir } of [this, ...this.#mirrors]) {
        if (Buffer.isBuffer(content)) writeBuiltFile(join(outDir, name), content)
        else writeBuiltFolder(join(outDir, name), content)
      }
    } catch (cause) {
      throw new ConfigurationError(
        2101,
        `Built files cannot be written to ${this.outDir} (${(cause as NodeJS.ErrnoException).code}). ` +
          'Set the outDir option to a folder that this process may write to.',
        { option: 'outDir', outDir: this.outDir },
        { cause },
      )
    }
  }
}

function hashedNamesIn(text: string): string[] {
  return [...fileNamesIn(text)].filter(isHashedName)
}

function bytesOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path)
  } catch {
    return undefined
  }
}
