import { basename, join, posix, resolve } from 'node:path'
import type { ResolvedConfig, Rollup } from 'vite'
import type { Entry } from '../../discovery/index.ts'
import {
  BuildInputs,
  type FolderContents,
  folderOfScript,
  hashedFolderName,
  integrityOf,
  type ManifestFile,
  NamedImages,
  readFolder,
  sizeOfFolder,
  writeBuiltFolder,
} from '../../pipeline/index.ts'

type AssetNames = Rollup.OutputOptions['assetFileNames']

const DEFAULT_ASSET_NAMES = 'assets/[name]-[hash][extname]'

/** The folders of one build whose files keep their names. They bypass the bundler, whose plugins would change them. */
export class PublishedFolders {
  readonly #config: ResolvedConfig
  readonly #images = new NamedImages()
  /** By their paths in the output folder. */
  readonly #folders = new Map<string, FolderContents>()

  constructor(config: ResolvedConfig) {
    this.#config = config
  }

  /** What the manifest lists: each folder, and a script in it that gets a tag. */
  get listed(): [string, ManifestFile][] {
    return [...this.#folders].flatMap(([name, contents]): [string, ManifestFile][] => {
      const folder: [string, ManifestFile] = [name, { size: sizeOfFolder(contents), hashed: true }]
      const script = contents.files.get(contents.built ?? '')
      if (script === undefined) return [folder]
      const file = { size: script.length, hashed: true, integrity: integrityOf(script) }
      return [folder, [`${name}/${contents.built}`, file]]
    })
  }

  /** Gives the folder's path, with a slash at its end. */
  addFolder(entry: Entry): string {
    return this.#add(readFolder(entry.file, this.#readingFor(entry)))
  }

  /** Gives the path of a classic script that is published with its neighbours, if it is one. */
  addScript(entry: Entry, code: string): string | undefined {
    const folder = folderOfScript(entry.file, code, this.#readingFor(entry), () => {})
    return folder && this.#add(folder) + folder.built
  }

  keepsName(file: string): boolean {
    return this.#images.beside(file).length > 0
  }

  /** Gives the path of an image that must keep its name, if it is one. */
  addImage(original: string): string | undefined {
    const file = resolve(this.#config.root, original)
    const folder = this.#images.folderOf(file, new BuildInputs())
    return folder && this.#add(folder) + basename(file)
  }

  /** Call before the bundler writes its images into them. */
  write(outDir: string): void {
    for (const [name, contents] of this.#folders) writeBuiltFolder(join(outDir, name), contents)
  }

  #add(contents: FolderContents): string {
    const name = posix.join(this.#config.build.assetsDir, hashedFolderName(contents))
    this.#folders.set(name, contents)
    return `${name}/`
  }

  #readingFor({ kind, source, isAnyFile }: Entry): Parameters<typeof readFolder>[1] {
    const { root, build } = this.#config
    const request = { kind, identifier: source, source, isAnyFile }
    return { request, inputs: new BuildInputs(), outDir: resolve(root, build.outDir) }
  }
}

/** The given names for assets, but for the images that must keep their own. */
export function withNamedImages(given: AssetNames, folders: () => PublishedFolders): NonNullable<AssetNames> {
  return (asset) => {
    const [kept] = asset.originalFileNames.flatMap((original) => folders().addImage(original) ?? [])
    return kept ?? (typeof given === 'function' ? given(asset) : (given ?? DEFAULT_ASSET_NAMES))
  }
}
