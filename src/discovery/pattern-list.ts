import { splitExtensionPath } from '../base/configuration/index.ts'
import { ConfigurationError, didYouMean } from '../base/errors/index.ts'
import { type Exclusions, FilePattern } from './file-pattern.ts'

/** The folders that patterns start from. */
export interface Homes {
  readonly root: string
  readonly extensions: ReadonlyMap<string, string>
}

/** The value of the `templates` or `entries` option. A pattern that starts with `!` takes files away from the others. */
export class PatternList {
  /** As written, but with forward slashes. */
  readonly included: readonly string[]
  readonly #option: string
  readonly #homes: Homes
  readonly #excluded: readonly FilePattern[]

  constructor(option: string, given: string | readonly string[], homes: Homes) {
    const list: unknown[] = [given].flat()
    if (!list.every((pattern): pattern is string => typeof pattern === 'string' && pattern !== '')) {
      const message = `The ${option} option of the Vite plugin must be a glob or a list of globs, such as ['components/**'].`
      throw new ConfigurationError(6000, message, { option })
    }
    const patterns = list.map((pattern) => pattern.replace(/\\(?![()[\]{}])/g, '/'))
    this.#option = option
    this.#homes = homes
    this.included = patterns.filter((pattern) => !pattern.startsWith('!'))
    this.#excluded = patterns.flatMap((pattern) =>
      pattern.startsWith('!') ? this.compile(pattern.slice(1)) : [],
    )
  }

  compile(pattern: string, exclusions?: Exclusions): FilePattern {
    const { root, extensions } = this.#homes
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
