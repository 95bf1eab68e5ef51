import { siteFoldersIn } from '../base/configuration/index.ts'
import type { SourcePaths } from '../pipeline/index.ts'
import { FilePattern } from './file-pattern.ts'
import { PatternList, type Patterns } from './pattern-list.ts'
import { hasKnownSyntax, KNOWN_EXTENSIONS } from './syntaxes.ts'

const MAX_GUESSED_SIZE = 1024 * 1024
const PACKAGES = '**/node_modules/**'
const NOT_THE_APP = [
  PACKAGES,
  '**/.*/**',
  '{test,tests,e2e,coverage}/**',
  '**/__tests__/**',
  '**/*.{test,spec}.*',
]
/** What Composer and TYPO3 have written. The extensions in `vendor` are scanned as extensions. */
const NOT_THE_PROJECT = '{vendor,var,public}/**'
/** An extension's samples name files that no project has. */
const SAMPLES = '**/{Documentation,Tests}/**'
/** Their templates are those of TYPO3's backend. */
const TYPO3_ITSELF = /[\\/]vendor[\\/]typo3[\\/]cms-[^\\/]+$/
const EVERY_SYNTAX = `**/*{${[...KNOWN_EXTENSIONS].join(',')}}`

/** The files to scan: those that the `templates` option names, or else all of the app's own that have a known syntax. */
export class TemplateFiles {
  readonly #list: PatternList
  readonly #patterns: readonly FilePattern[]
  readonly #paths: SourcePaths

  constructor(templates: Patterns, paths: SourcePaths, ignore: readonly string[]) {
    this.#list = new PatternList('templates', templates, paths)
    this.#paths = paths
    const isEmptyList = templates?.length === 0
    if (this.#isExplicit || isEmptyList) {
      const exclusions = { folders: ignore, globs: [PACKAGES] }
      this.#patterns = this.#list.included.map((pattern) => this.#list.compile(pattern, exclusions))
    } else {
      const isProject = siteFoldersIn(paths.root).length > 0
      const exclusions = {
        folders: ignore,
        globs: isProject ? [...NOT_THE_APP, NOT_THE_PROJECT, SAMPLES] : NOT_THE_APP,
      }
      const folders = [paths.root, ...paths.extensions.values()].filter(
        (folder) => !TYPO3_ITSELF.test(folder),
      )
      this.#patterns = folders.map((folder) => new FilePattern(folder, EVERY_SYNTAX, exclusions))
    }
  }

  get folders(): string[] {
    return this.#patterns.map(({ folder }) => folder)
  }

  list(warn: (message: string) => void): Set<string> {
    const matches = this.#patterns.map((pattern) => pattern.files().filter((file) => this.#accepts(file)))
    for (const [index, pattern] of this.#list.included.entries()) {
      if (matches[index]?.length) continue
      warn(`The templates pattern "${pattern}" matches no template. Patterns start at ${this.#paths.root}.`)
    }
    return new Set(matches.flat())
  }

  includes(file: string): boolean {
    return this.#accepts(file) && this.#patterns.some((pattern) => pattern.matches(file))
  }

  /** A large file is a bundle or data, unless the user and its name both say otherwise. */
  maxSizeOf(file: string): number {
    return this.#isExplicit && hasKnownSyntax(file) ? Number.POSITIVE_INFINITY : MAX_GUESSED_SIZE
  }

  get #isExplicit(): boolean {
    return this.#list.included.length > 0
  }

  /** `components/**` also matches stylesheets and images, which are not worth opening. */
  #accepts(file: string): boolean {
    return (hasKnownSyntax(file) || this.#paths.kindOf(file) === undefined) && !this.#list.excludes(file)
  }
}
