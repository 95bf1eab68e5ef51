import { randomUUID } from 'node:crypto'
import { constants, lstatSync } from 'node:fs'
import { access, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'

const SEGMENT = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .,()+@-]*(?<![. ])$/u
const RESERVED = /^(?:_processed_|(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?)$/i
/** What a browser or a web server would run, and what a site reads as its configuration. */
const ACTIVE = /\.(?:[sx]?html?|xht|[cm]?js|php\d?|phtml|phar|cgi|typoscript|tsconfig)(?:\.|$)/i
const MAX_NAME_BYTES = 255

/** The one folder that record sync may write to. */
export class FileStorage {
  readonly maxFileSize: number
  readonly #folder: string

  constructor(folder: string, maxFileSize: number) {
    this.#folder = folder
    this.maxFileSize = maxFileSize
  }

  /** Whether a path is a harmless file name that stays inside the storage, with no link or file as a folder. */
  accepts(name: string): boolean {
    const segments = name.split('/')
    if (Buffer.byteLength(name) > MAX_NAME_BYTES || ACTIVE.test(name) || !/\.[a-z\d]+$/i.test(name))
      return false
    if (!segments.every((segment) => SEGMENT.test(segment) && !RESERVED.test(segment))) return false
    return segments.every((_, index) => {
      const entry = lstatSync(join(this.#folder, ...segments.slice(0, index + 1)), { throwIfNoEntry: false })
      return entry === undefined || (index === segments.length - 1 ? entry.isFile() : entry.isDirectory())
    })
  }

  has(name: string): boolean {
    return exists(join(this.#folder, name))
  }

  /** Fails now if the write after the commit would. */
  async checkWritable(name: string): Promise<void> {
    let folder = dirname(join(this.#folder, name))
    while (!exists(folder)) folder = dirname(folder)
    await access(folder, constants.W_OK)
  }

  /** Visitors never get half a file: it is renamed into place. */
  async write(name: string, content: Buffer): Promise<void> {
    const path = join(this.#folder, name)
    const partial = join(dirname(path), `.${randomUUID()}`)
    await mkdir(dirname(path), { recursive: true })
    try {
      await writeFile(partial, content)
      await rename(partial, path)
    } finally {
      await rm(partial, { force: true })
    }
  }

  read(name: string): Promise<Buffer | undefined> {
    return this.has(name) ? readFile(join(this.#folder, name)) : Promise.resolve(undefined)
  }

  async remove(name: string): Promise<void> {
    if (this.accepts(name)) await rm(join(this.#folder, name), { force: true })
  }
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined
}
