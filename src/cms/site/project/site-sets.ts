import { join, resolve } from 'node:path'
import { splitExtensionPath } from '../../../base/configuration/index.ts'
import { didYouMean, type Logger } from '../../../base/errors/index.ts'
import type { Row } from '../contract/index.ts'
import { type Folders, listOf, type YamlFiles } from './yaml-files.ts'

/** A folder in an extension's `Configuration/Sets`. */
export interface SiteSet {
  readonly name: string
  readonly folder: string
  /** Where its `setup.typoscript` and `constants.typoscript` are. */
  readonly typoScriptFolder: string
  /** Its `config.yaml`. */
  readonly file: string
  readonly values: Row
}

/** A site or a set: what names the sets that it needs. */
type Dependent = Pick<SiteSet, 'file' | 'values'>

export const DEFAULT_CONTENT_SET = 'typo3/fluid-styled-content'

/** The sets of all extensions. */
export class SiteSets {
  readonly #sets = new Map<string, SiteSet>()
  readonly #yaml: YamlFiles
  readonly #logger: Logger

  constructor({ extensions }: Folders, yaml: YamlFiles, logger: Logger) {
    this.#yaml = yaml
    this.#logger = logger
    for (const extension of Object.values(extensions)) {
      const home = join(extension, 'Configuration', 'Sets')
      for (const name of yaml.files.namesIn(home)) this.#add(join(home, name), extensions)
    }
  }

  /** The sets that a site needs, each after its dependencies, and otherwise by name. Those in `first` lead. */
  neededBy(site: Dependent, first: readonly string[]): SiteSet[] {
    const ordered = new Set<SiteSet>()
    const visit = (set: SiteSet, chain: readonly SiteSet[]): void => {
      if (ordered.has(set)) return
      if (chain.includes(set)) {
        const circle = [...chain.slice(chain.indexOf(set)), set].map(({ name }) => name).join(' -> ')
        throw this.#yaml.error(set.file, ['dependencies'], `These sets depend on each other: ${circle}.`)
      }
      for (const dependency of this.#dependenciesOf(set)) visit(dependency, [...chain, set])
      ordered.add(set)
    }
    for (const set of [...this.#known(first), ...this.#dependenciesOf(site)]) visit(set, [])
    return [...ordered]
  }

  #add(folder: string, extensions: Folders['extensions']): void {
    const file = join(folder, 'config.yaml')
    if (!this.#yaml.files.isFile(file)) return
    const values = this.#yaml.read(file)
    const { name, typoscript } = values
    if (typeof name !== 'string')
      throw this.#yaml.error(file, ['name'], 'A set needs a name, such as "name: acme/site".')
    const twin = this.#sets.get(name)
    if (twin !== undefined) {
      throw this.#yaml.error(
        file,
        ['name'],
        `The set "${name}" is also in ${this.#yaml.where(twin.file, ['name'])}. Rename one.`,
      )
    }
    const written = typeof typoscript === 'string' ? typoscript : '.'
    const { key = '', path = written } = splitExtensionPath(written) ?? {}
    const typoScriptFolder = resolve(extensions[key] ?? folder, `./${path}`)
    this.#sets.set(name, { name, folder, typoScriptFolder, file, values })
  }

  #dependenciesOf({ file, values }: Dependent): SiteSet[] {
    const [required = [], optional = []] = [values.dependencies, values.optionalDependencies].map((names) =>
      typeof names === 'string' ? [names] : listOf(names).map(String),
    )
    for (const [index, name] of required.entries()) {
      if (this.#sets.has(name)) continue
      const path = ['dependencies', index]
      const hint = didYouMean(name, this.#sets.keys())
      // A project that came without its vendor folder still renders all but these plugins.
      if (name.startsWith('typo3/') && hint === '') {
        this.#logger.warn(
          `${this.#yaml.where(file, path)}: The set "${name}" belongs to a part of TYPO3 that is not here. It is skipped.`,
        )
        continue
      }
      const advice = hint || ' Put its extension into packages/, or add it to "extensions".'
      throw this.#yaml.error(file, path, `There is no set "${name}".${advice}`)
    }
    return this.#known([...required, ...optional].sort())
  }

  #known(names: readonly string[]): SiteSet[] {
    return names.flatMap((name) => this.#sets.get(name) ?? [])
  }
}
