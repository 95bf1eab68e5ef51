import type { Logger } from '../../base/errors/index.ts'
import { versionOfText } from '../../page-renderer/index.ts'
import type { ConditionContext } from './conditions/context.ts'
import { reportOnce } from './load-typoscript.ts'
import type { Homes } from './loading/import-paths.ts'
import { ProgramReader, type TypoScriptSource } from './loading/program-reader.ts'
import { SourceFiles } from './loading/source-files.ts'
import { Variants } from './loading/variants.ts'
import type { TypoScriptTree } from './tree.ts'

interface TsConfigOptions extends Homes {
  /** In order. A file is an absolute path, and need not exist. */
  readonly sources: readonly TypoScriptSource[]
  readonly constants: Readonly<Record<string, string>>
  readonly logger: Logger
}

/** Parsed TSconfig whose conditions are still open. */
export interface LoadedTsConfig {
  /** By path, the version of each file and folder that was read or looked for. */
  readonly versions: ReadonlyMap<string, string>
  hasChanged(): boolean
  treeFor(context: ConditionContext): TypoScriptTree
}

/** TSconfig is read only when a page is rendered, so a cached page has to know what it was made from. */
class VersionedFiles extends SourceFiles {
  readonly versions = new Map<string, string>()

  override isFile(path: string): boolean {
    const isFile = super.isFile(path)
    if (!isFile) this.namesIn(path)
    return isFile
  }

  override isFolder(path: string): boolean {
    const isFolder = super.isFolder(path)
    if (!isFolder) this.isFile(path)
    return isFolder
  }

  override namesIn(folder: string): string[] {
    const names = super.namesIn(folder)
    if (!super.isFile(folder)) {
      this.versions.set(folder, versionOfText(super.isFolder(folder) ? names.join('/') : undefined))
    }
    return names
  }

  override read(path: string): string {
    const text = super.read(path)
    this.versions.set(path, versionOfText(text))
    return text
  }
}

/** Reads TSconfig, which has TypoScript's syntax, with all that it imports. */
export function loadTsConfig({ sources, constants, logger, ...homes }: TsConfigOptions): LoadedTsConfig {
  const report = reportOnce(logger)
  const files = new VersionedFiles()
  const reader = new ProgramReader({ ...homes, endings: ['.tsconfig', '.typoscript'] }, files, report)
  const present = sources.filter((source) => !('file' in source) || files.isFile(source.file))
  const setup = reader.read(present, 'TSconfig')
  const variants = new Variants(
    { setup, constants: reader.read([{ values: constants }], 'site settings'), revision: '' },
    report,
  )
  return {
    versions: files.versions,
    hasChanged: () => files.hasChanged(),
    treeFor: (context) => variants.resolve(context).setup,
  }
}
