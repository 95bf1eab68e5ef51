import {
  BuiltFiles,
  type FolderContents,
  type ManifestFile,
  type PublishedFile,
  sizeOfFolder,
} from '../pipeline/index.ts'

/** Built code finds other files relatively, so one build works below any base. */
const BESIDE = './'

/** The output folder, with a list of what one build has put there. */
export class BundleFiles extends BuiltFiles {
  readonly listed = new Map<string, ManifestFile>()
  /** The scripts and stylesheets. */
  readonly texts = new Map<string, string>()

  constructor(outDir: string) {
    super({ outDir, base: BESIDE, integrity: true, logger: console })
  }

  override write(name: string, text: string): PublishedFile {
    const file = super.write(name, text)
    this.listed.set(name, { size: file.size ?? 0, hashed: true, integrity: file.integrity })
    this.texts.set(name, text)
    return file
  }

  override copy(file: string, bytes: Buffer): string {
    const name = super.copy(file, bytes)
    if (!this.listed.has(name)) this.listed.set(name, { size: bytes.length, hashed: true })
    return name
  }

  override copyFolder(contents: FolderContents): string {
    const name = super.copyFolder(contents)
    this.listed.set(name, { size: sizeOfFolder(contents), hashed: true })
    return name
  }

  /** The script is not among the `texts`, as it must never be joined. */
  override writeInFolder(contents: FolderContents & { readonly built: string }): PublishedFile {
    const file = super.writeInFolder(contents)
    this.listed.set(fileNameOf(file), { size: file.size ?? 0, hashed: true, integrity: file.integrity })
    return file
  }
}

export function fileNameOf({ url }: PublishedFile): string {
  return url.slice(BESIDE.length)
}
