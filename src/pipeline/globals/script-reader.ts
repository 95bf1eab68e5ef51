import { BoundedMap } from '../bounded-map.ts'
import { BuildInputs } from '../build-inputs.ts'
import { typeOf } from '../paths/file-types.ts'
import { isBare, type SourcePaths } from '../paths/source-paths.ts'
import { loaderOf } from '../scripts/transpiler.ts'
import { type PackageModule, readPackageModule } from './package-module.ts'
import { readScriptFacts, type ScriptFacts } from './script-facts.ts'

const MAX_FILES = 2000
const MAX_TEXTS = 500

export interface ReadScript {
  readonly facts: ScriptFacts
  readonly package?: PackageModule | undefined
}

/** Reads scripts for the checks of their globals, each once for as long as it stays the same. */
export class ScriptReader {
  readonly #paths: SourcePaths
  readonly #files = new BoundedMap<string, { inputs: BuildInputs; script: ReadScript | undefined }>(MAX_FILES)
  readonly #texts = new BoundedMap<string, ReadScript | undefined>(MAX_TEXTS)

  constructor(paths: SourcePaths) {
    this.#paths = paths
  }

  /** Undefined for a source that is missing or broken, which the build reports in better words. */
  file(source: string): ReadScript | undefined {
    try {
      const request = { kind: 'script', identifier: source, source } as const
      const file = this.#paths.locate(request)
      const key = `${source} ${file}`
      const known = this.#files.get(key)
      if (known && !known.inputs.haveChanged()) return known.script

      const inputs = new BuildInputs()
      const read = readScriptFacts(inputs.readText(file), loaderOf(file))
      const facts = read && ['.mjs', '.mts'].includes(typeOf(file)) ? { ...read, isModule: true } : read
      const isPackage = isBare(source) && !this.#paths.exists(request)
      const script = facts && {
        facts,
        package: isPackage ? readPackageModule(source, file, facts) : undefined,
      }
      return this.#files.keep(key, { inputs, script }).script
    } catch {
      return undefined
    }
  }

  code(text: string): ReadScript | undefined {
    if (this.#texts.has(text)) return this.#texts.get(text)
    const facts = readScriptFacts(text)
    return this.#texts.keep(text, facts && { facts })
  }
}
