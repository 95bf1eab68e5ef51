import { randomUUID } from 'node:crypto'
import { constants, lstatSync } from 'node:fs'
import { access, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { removeScaledImages, spelledAsOnDisk } from '../../site/index.ts'
import { problemWithName } from './file-name.ts'

/** The one folder that record sync may write to. */
export class FileStorage {
  readonly maxFileSize: number
  readonly #folder: string

  constructor(folder: string, maxFileSize: number) {
    this.#folder = folder
    this.maxFileSize = maxFileSize
  }

  /** Why a path cannot be written: it is no harmless name, or has a link or a file as a folder. */
  problemWith(name: string): string | undefined {
    const problem = problemWithName(name)
    if (problem) return problem
    const parts = name.split('/')
    for (let length = 1; length <= parts.length; length++) {
      const path = parts.slice(0, length).join('/')
      const entry = lstatSync(this.#pathOf(path), { throwIfNoEntry: false })
      if (entry === undefined) return undefined
      const wanted = length === parts.length ? 'file' : 'folder'
      if (wanted === 'file' ? entry.isFile() : entry.isDirectory()) continue
      return `"${path}" is in the storage already, as a link or as something other than a ${wanted}. Choose another name.`
    }
    return undefined
  }

  has(name: string): boolean {
    return exists(this.#pathOf(name))
  }

  /** Fails now if the write after the commit would. */
  async checkWritable(name: string): Promise<void> {
    let folder = dirname(this.#pathOf(name))
    while (!exists(folder)) folder = dirname(folder)
    await access(folder, constants.W_OK)
  }

  /** Visitors never get half a file: it is renamed into place. */
  async write(name: string, content: Buffer): Promise<void> {
    const path = this.#pathOf(name)
    const isNewContent = !(await this.read(name))?.equals(content)
    const partial = join(dirname(path), `.${randomUUID()}`)
    await mkdir(dirname(path), { recursive: true })
    try {
      await writeFile(partial, content)
      await rename(partial, path)
    } finally {
      await rm(partial, { force: true })
    }
    if (isNewContent) removeScaledImages(this.#folder, name)
  }

  read(name: string): Promise<Buffer | undefined> {
    return this.has(name) ? readFile(this.#pathOf(name)) : Promise.resolve(undefined)
  }

  async remove(name: string): Promise<void> {
    if (this.problemWith(name) === undefined) await rm(this.#pathOf(name), { force: true })
    removeScaledImages(this.#folder, name)
  }

  #pathOf(name: string): string {
    return join(this.#folder, spelledAsOnDisk(this.#folder, name))
  }
}

function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined
}
