import { dirname, join } from 'node:path'
import type { Export } from 'es-module-lexer'
import { statOf } from '../../base/text/index.ts'
import type { BuildContext } from '../build-context.ts'
import { isBare } from '../paths/source-paths.ts'
import { loadLexer } from '../tools/load-tools.ts'

/** Where an export is defined, and under which name. */
export interface Origin {
  readonly file: string
  readonly name: string
}

/**
 * Follows re-exports through packages that declare `"sideEffects": false`, so that importing one function of
 * lodash-es does not load hundreds of files.
 */
export class BarrelSkipper {
  readonly #context: BuildContext
  readonly #exports = new Map<string, readonly Export[]>()

  constructor(context: BuildContext) {
    this.#context = context
  }

  /** Undefined unless `file` may be skipped and the name comes from another file. */
  originOf(file: string, name: string): Origin | undefined {
    if (!this.#isFreeOfSideEffects(file)) return undefined
    const origin = this.#trace(file, name, new Set())
    return origin?.file === file ? undefined : origin
  }

  #trace(file: string, name: string, visited: Set<string>): Origin | undefined {
    if (visited.has(file)) return undefined
    visited.add(file)
    const exports = this.#exportsOf(file)
    const named = exports.find((entry) => entry.type !== 'reexport-all' && entry.name === name)
    if (named && (named.type !== 'reexport' || !this.#isFreeOfSideEffects(file))) return { file, name }
    if (named?.type === 'reexport') {
      const next = this.#follow(named.from, file)
      const origin = next && named.importName !== null && this.#trace(next, named.importName, visited)
      return origin || { file, name }
    }
    if (name === 'default') return undefined
    for (const entry of exports) {
      const next = entry.type === 'reexport-all' && this.#follow(entry.from, file)
      const origin = next && this.#trace(next, name, visited)
      if (origin) return this.#isFreeOfSideEffects(file) ? origin : { file, name }
    }
    return undefined
  }

  #follow(specifier: string, from: string): string | false | undefined {
    const { paths, request, inputs } = this.#context
    return !isBare(specifier) && paths.follow({ specifier, via: 'import', from }, request, inputs)
  }

  #exportsOf(file: string): readonly Export[] {
    let exports = this.#exports.get(file)
    if (!exports) {
      try {
        exports = /\.m?js$/.test(file) ? loadLexer().parse(this.#context.inputs.readText(file))[1] : []
      } catch {
        // The file is then compiled as usual, and esbuild says better what is wrong with it.
        exports = []
      }
      this.#exports.set(file, exports)
    }
    return exports
  }

  #isFreeOfSideEffects(file: string): boolean {
    for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
      const path = join(folder, 'package.json')
      if (!statOf(path)) continue
      const { name, sideEffects } = JSON.parse(this.#context.inputs.readText(path))
      // A package.json without a name only sets the module type of its folder.
      if (name !== undefined || sideEffects !== undefined) return sideEffects === false
    }
    return false
  }
}
