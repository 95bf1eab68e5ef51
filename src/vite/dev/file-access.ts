import { isAbsolute } from 'node:path'
import type { DevEnvironment } from 'vite'
import { isFile } from '../../base/text/index.ts'
import { NamedImages, splitUrl } from '../../pipeline/index.ts'
import { addToAllowList, type ModuleUrls, notLoadable } from '../vite-internals.ts'
import type { Vite } from './load-vite.ts'

const CLOSING: Readonly<Record<string, string>> = { '"': '"', "'": "'", '(': ')' }

/**
 * Vite serves the whole project, server code included. Here its allow list starts empty, and grows by the entries and
 * by what served code refers to. Vite adds imported modules by itself.
 */
export class FileAccess {
  readonly #vite: Vite
  readonly #config: DevEnvironment['config']
  readonly #urls: ModuleUrls
  readonly #allowed = new Set<string>()

  constructor(vite: Vite, config: DevEnvironment['config'], urls: ModuleUrls) {
    this.#vite = vite
    this.#config = config
    this.#urls = urls
    this.allow(config.cacheDir)
  }

  allow(file: string): void {
    const path = this.#vite.normalizePath(file)
    if (this.#allowed.has(path)) return
    this.#allowed.add(path)
    addToAllowList(this.#config, path)
  }

  /** Allows the fonts, images and workers whose URLs stand in transformed code, and the images that go with one. */
  allowMentioned(code: string): void {
    const { base } = this.#config
    const images = new NamedImages()
    for (let at = code.indexOf(base); at !== -1; at = code.indexOf(base, at + 1)) {
      const closing = CLOSING[code.charAt(at - 1)]
      if (closing === undefined) continue
      const [path = ''] = code.slice(at + base.length - 1, code.indexOf(closing, at)).split(/[?#\\]/, 1)
      const file = this.#urls.fileOf(splitUrl(path).path)
      if (isFile(file)) for (const each of [file, ...images.beside(file)]) this.allow(each)
    }
  }

  /** Plugins read files in their `load` hooks, where Vite does not look at its allow list. */
  refuseUnlisted(id: string): void {
    const [file = ''] = id.split('?', 1)
    if (!isAbsolute(file) || !isFile(file) || this.#vite.isFileLoadingAllowed(this.#config, file)) return
    throw notLoadable(`No entry imports ${file}.`)
  }
}
