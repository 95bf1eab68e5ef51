import { join, resolve } from 'node:path'
import type { BuildSettings } from '../build-context.ts'
import type { BuildInputs } from '../build-inputs.ts'
import type { OutputFile } from '../output/built-files.ts'
import { digestOf } from '../output/hashed-name.ts'
import { kindOf } from '../paths/file-types.ts'
import type { Reference } from '../paths/source-paths.ts'
import { UnresolvedImports } from '../scripts/unresolved-imports.ts'
import type { SourceDependencies, SourceRequest } from '../source-resolver.ts'
import { checkStoredInputs, type StoredInputs, storedPath } from '../stored-inputs.ts'
import { RECORDS_FOLDER, readRecord, writeRecord } from './record-file.ts'
import { settingsDigest } from './settings-digest.ts'

/** The names of builds' records in `RECORDS_FOLDER`. */
export const BUILD_RECORD_NAME = /^build-[\da-f]{32}\.json$/

/** What a build gave, and what it warned of. */
export interface Outcome<Result> {
  readonly result: Result
  readonly warnings: readonly string[]
}

/** Its paths start at the root. */
interface BuildRecord<Result> extends Outcome<Result> {
  readonly unresolved: readonly Reference[]
  readonly inputs: StoredInputs
  readonly outputs: readonly OutputFile[]
}

/** The records in the output folder by which a process uses the builds of an earlier one. */
export class BuildRecords {
  readonly #settings: BuildSettings
  readonly #settingsDigest: string
  readonly #onOutdated: () => void
  /** The content of each script that went into a build of this process, and into one that it reused. */
  readonly #builtScripts = new Map<string, string>()
  readonly #reusedScripts = new Map<string, string>()

  /**
   * `onOutdated` is called when a script has changed since a build with it was reused. The reused builds must then
   * be asked for again, or a library would have one URL in them and another in the newer build.
   */
  constructor(settings: BuildSettings, onOutdated: () => void) {
    this.#settings = settings
    this.#settingsDigest = settingsDigest(settings)
    this.#onOutdated = onOutdated
  }

  /** The record's path in the output folder. Apps with other settings can share the folder, as theirs differ. */
  nameOf(recipe: string, file: string): string {
    const key = [this.#settingsDigest, recipe, storedPath(this.#settings.paths.root, file)].join(' ')
    return `${RECORDS_FOLDER}/build-${digestOf(key).slice(0, 32)}.json`
  }

  /** Undefined unless every input is unchanged and every output is there. */
  reuse<Result extends SourceDependencies>(
    name: string,
    request: SourceRequest,
  ): Outcome<Result> | undefined {
    const { paths, files } = this.#settings
    const record = readRecord<BuildRecord<Result>>(join(files.outDir, name))
    if (record === undefined || contradicts(record.inputs, this.#builtScripts)) return undefined
    const { changed, missing } = checkStoredInputs(record.inputs, paths.root)
    if (changed.length > 0 || missing.length > 0) return undefined
    const absolute = (path: string): string => resolve(paths.root, path)
    if (!record.outputs.every((output) => files.adopt(withOriginal(output, absolute)))) return undefined

    this.#noteScripts(record.inputs, this.#reusedScripts)
    const references = record.unresolved.map((it) => ({ ...it, from: absolute(it.from) }))
    const unresolved = UnresolvedImports.of(references, paths, request)
    return { result: { ...record.result, unresolved }, warnings: record.warnings }
  }

  save(name: string, { result, warnings }: Outcome<SourceDependencies>, inputs: BuildInputs): void {
    const { paths, files } = this.#settings
    const portable = (path: string): string => storedPath(paths.root, path)
    const { unresolved, ...plain } = result
    const references = unresolved instanceof UnresolvedImports ? unresolved.references : []
    const record: BuildRecord<SourceDependencies> = {
      result: plain,
      warnings,
      unresolved: references.map((it) => ({ ...it, from: portable(it.from) })),
      inputs: inputs.toStored(paths.root),
      outputs: files.reachedFrom(plain).map((output) => withOriginal(output, portable)),
    }
    this.#noteScripts(record.inputs, this.#builtScripts)
    writeRecord(join(files.outDir, name), record)
  }

  #noteScripts(inputs: StoredInputs, scripts: Map<string, string>): void {
    if (contradicts(inputs, this.#reusedScripts)) {
      this.#reusedScripts.clear()
      this.#onOutdated()
    }
    for (const [path, content] of Object.entries(inputs.contents)) {
      if (kindOf(path) === 'script') scripts.set(path, content)
    }
  }
}

function contradicts({ contents }: StoredInputs, scripts: ReadonlyMap<string, string>): boolean {
  return Object.entries(contents).some(([path, content]) => (scripts.get(path) ?? content) !== content)
}

function withOriginal(output: OutputFile, convert: (path: string) => string): OutputFile {
  return { ...output, original: output.original && convert(output.original) }
}
