import { basename, join } from 'node:path'
import { siteFoldersIn } from '../../../base/configuration/index.ts'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { isFolder } from '../../../base/text/index.ts'
import { toText } from '../../../languages/php/index.ts'
import type { ConditionContext } from '../../../languages/typoscript/index.ts'
import type { Row, SiteEnvironment, SiteLanguage } from '../contract/index.ts'
import { processContextOf } from '../request/index.ts'
import { ownSourceOf, type SiteDefinition, type SiteOptions, type SiteSettings } from '../setup/index.ts'
import { fillPlaceholders } from './placeholders.ts'
import { baseOf, type Fail } from './site-bases.ts'
import { isEnabled, languagesOf } from './site-languages.ts'
import { DEFAULT_CONTENT_SET, type SiteSet, SiteSets } from './site-sets.ts'
import { resolveSettings } from './site-settings.ts'
import { YamlFiles } from './yaml-files.ts'

/** A site, with what only its TypoScript and its editors need. */
export interface ProjectSite extends SiteDefinition {
  readonly sets: readonly SiteSet[]
  /** Disabled ones too. */
  readonly allLanguages: readonly SiteLanguage[]
}

/** The sites that one `createSite` serves. */
export interface Project {
  readonly sites: readonly [ProjectSite, ...ProjectSite[]]
  /** Whether a file that was read is different now. */
  hasChanged(): boolean
}

type Home = Pick<SiteEnvironment, 'root' | 'extensions' | 'mode' | 'logger'>

/** The sites in `config/sites`, or else the one that the options describe. */
export function readProject(home: Home, options: SiteOptions, settings: SiteSettings): Project {
  const reader = new ProjectReader(home, options, settings)
  const [first = reader.siteFromOptions(), ...others] = reader.configuredSites()
  return { sites: [first, ...others], hasChanged: () => reader.yaml.files.hasChanged() }
}

/** The storage of a project with `config/sites` that is laid out as Composer does it. */
export function projectStoragesIn(root: string): SiteOptions['storages'] {
  const folder = 'public/fileadmin'
  return siteFoldersIn(root).length > 0 && isFolder(join(root, folder)) ? { 1: folder } : undefined
}

class ProjectReader {
  readonly yaml: YamlFiles
  readonly #home: Home
  readonly #options: SiteOptions
  readonly #settings: SiteSettings
  #sets: SiteSets | undefined

  constructor(home: Home, options: SiteOptions, settings: SiteSettings) {
    this.yaml = new YamlFiles(home)
    this.#home = home
    this.#options = options
    this.#settings = settings
  }

  siteFromOptions(): ProjectSite {
    const options = this.#options
    const site = { ...this.#settings, configuration: undefined, allLanguages: this.#settings.languages }
    if (!options.defaultContent) return { ...site, options, sets: [] }
    const sets = this.#setsOf('', {})
    const settings = resolveSettings(sets, [options.settings], this.yaml, this.#home.logger)
    return { ...site, options: { ...options, settings }, sets }
  }

  configuredSites(): ProjectSite[] {
    const { root, logger, mode } = this.#home
    const { setup, base, rootPageId } = this.#options
    if (setup !== undefined) return []
    this.yaml.files.namesIn(join(root, 'config', 'sites'))
    const folders = siteFoldersIn(root)
    const ownSetup = folders.length > 0 ? ownSourceOf('setup', root, this.#options) : undefined
    if (ownSetup !== undefined) {
      if (mode === 'development')
        logger.warn(
          `config/sites is not read, because there is a ${ownSetup}. To use it, move that file into the site's folder.`,
        )
      return []
    }
    const all = folders.map((folder) => ({
      folder,
      values: fillPlaceholders(this.yaml.read(join(folder, 'config.yaml'))),
    }))
    const named = all.filter(({ values }) => Number(values.rootPageId) === rootPageId)
    const chosen = named.length > 0 ? named : all
    if (chosen.length > 1 && (base !== undefined || rootPageId !== undefined)) {
      const known = all.map(({ folder, values }) => `${basename(folder)} (${values.rootPageId})`).join(', ')
      const message = `The options "base" and "rootPageId" are for one site, but config/sites has several. Choose one by its "rootPageId": ${known}.`
      throw new ConfigurationError(5152, message, { root })
    }
    return chosen.map(({ folder, values }) => this.#siteIn(folder, values))
  }

  #siteIn(folder: string, written: Row): ProjectSite {
    const { root, logger, mode } = this.#home
    const options = this.#options
    const file = join(folder, 'config.yaml')
    const fail: Fail = (path, problem) => this.yaml.error(file, path, problem)
    const rootPageId = options.rootPageId ?? Number(written.rootPageId)
    if (!Number.isInteger(rootPageId) || rootPageId < 1) {
      throw fail(['rootPageId'], 'A site needs the uid of its first page, such as "rootPageId: 1".')
    }
    const context: ConditionContext = processContextOf({ mode, options, configuration: written })
    const { origin, base } = this.#settings
    const address = options.base === undefined ? baseOf(written, context, fail) : { origin, path: base }
    const allLanguages = options.languages ? this.#settings.languages : languagesOf(written, context, fail)

    const sets = this.#setsOf(file, written)
    const settingsFile = join(folder, 'settings.yaml')
    const own = this.yaml.files.isFile(settingsFile)
      ? fillPlaceholders(this.yaml.read(settingsFile))
      : written.settings
    const settings = resolveSettings(sets, [own, options.settings], this.yaml, logger)
    const websiteTitle = options.websiteTitle ?? toText(written.websiteTitle)
    const storages = options.storages ?? projectStoragesIn(root)
    return {
      origin: address.origin,
      base: address.path,
      rootPageId,
      languages: allLanguages.filter((language) => language.languageId === 0 || isEnabled(language)),
      allLanguages,
      timeZone: this.#settings.timeZone,
      sets,
      options: { ...options, settings, websiteTitle, storages },
      configuration: {
        identifier: basename(folder),
        folder,
        values: { ...written, rootPageId, settings },
        sets,
      },
    }
  }

  #setsOf(file: string, values: Row): SiteSet[] {
    this.#sets ??= new SiteSets(this.#home, this.yaml, this.#home.logger)
    return this.#sets.neededBy({ file, values }, this.#options.defaultContent ? [DEFAULT_CONTENT_SET] : [])
  }
}
