import { readdirSync } from 'node:fs'
import { basename, extname, join } from 'node:path'
import type { AssetCollector } from 'pagewright'

interface ListedFile {
  name: string
  type: string
}

/** What a page has asked for so far. The footer reads it last, when that is everything. */
export class AssetReport {
  readonly #assets: () => AssetCollector
  readonly #files: readonly string[]

  /** The collector is asked for late, because a page that is being cached has one of its own. */
  constructor(assets: () => AssetCollector, files: readonly string[]) {
    this.#assets = assets
    this.#files = files
  }

  get total(): number {
    return this.#files.length
  }

  get loaded(): ListedFile[] {
    return this.#identifiers().map(describeFile)
  }

  get leftOut(): ListedFile[] {
    const loaded = this.#identifiers()
    return this.#files.filter((file) => !loaded.includes(file)).map(describeFile)
  }

  #identifiers(): string[] {
    const assets = this.#assets()
    const all = [...assets.getStyleSheets().keys(), ...assets.getJavaScripts().keys()]
    return all.filter((identifier) => this.#files.includes(identifier))
  }
}

/** Every stylesheet and script that a page could ask for. */
export function listAssetFiles(root: string): string[] {
  const filesIn = (folder: string): string[] =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map(
      (file) => `${folder}/${file.replaceAll('\\', '/')}`,
    )
  return ['components', 'layouts']
    .flatMap(filesIn)
    .filter((file) => /\/[A-Z]\w+\.(css|ts)$/.test(file))
    .sort()
}

function describeFile(file: string): ListedFile {
  return { name: basename(file), type: extname(file).slice(1) }
}
