import { splitExtensionPath } from '../base/configuration/index.ts'
import { ConfigurationError, didYouMean } from '../base/errors/index.ts'
import type { SourcePaths } from '../pipeline/index.ts'
import { type Exclusions, FilePattern } from './file-pattern.ts'

export type Patterns = string | readonly string[] | undefined

/** The value of the `templates` or `entries` option. A pattern that starts with `!` takes files away from the others. */
export class PatternList {
  /** As written, but with forward slashes. */
  readonly included: readonly string[]
  readonly #option: string
  readonly #paths: SourcePaths
  readonly #excluded: readonly FilePattern[]

  constructor(option: string, given: Patterns, paths: SourcePaths) {
    const patterns = [given ?? []].flat().map((pattern) => pattern.replace(/\\(?![()[\]{}])/g, '/'))
    this.#option = option
    this.#paths = paths
    this.included = patterns.filter((pattern) => !pattern.startsWith('!'))
    this.#excluded = patterns.flatMap((pattern) =>
      pattern.startsWith('!') ? this.compile(pattern.slice(1)) : [],
    )
  }

  compile(pattern: string, exclusions?: Exclusions): FilePattern {
    const { root, extensions } = this.#paths
    const { key, path = '' } = splitExtensionPath(pattern) ?? {}
    if (key === undefined) return new FilePattern(root, pattern, exclusions)
    const folder = extensions.get(key)
    if (folder !== undefined) return new FilePattern(folder, path, exclusions)
    const message =
      `The ${this.#option} pattern "${pattern}" names the unknown extension "${key}".` +
      (didYouMean(key, extensions.keys()) || " Add its folder to the Vite plugin's extensions option.")
    throw new ConfigurationError(6001, message, { option: this.#option, pattern })
  }

  excludes(file: string): boolean {
    return this.#excluded.some((pattern) => pattern.matches(file))
  }
}
