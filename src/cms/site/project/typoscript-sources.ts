import { join } from 'node:path'
import { splitExtensionPath } from '../../../base/configuration/index.ts'
import { ConfigurationError } from '../../../base/errors/index.ts'
import { commaList } from '../../../languages/php/index.ts'
import type { SourceFiles, TypoScriptSource } from '../../../languages/typoscript/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import { ownSourceOf, PREDEFINED_SOURCE, TYPOSCRIPT_FOLDERS } from '../setup/index.ts'
import type { ProjectSite } from './read-project.ts'
import { constantsOf } from './site-settings.ts'
import type { TemplateRecord } from './template-records.ts'

type Kind = 'setup' | 'constants'
type Source = string | URL | TypoScriptSource

const ENDINGS = ['typoscript', 'ts', 'txt']

/** Lists the sources of a site's setup or constants, in the order in which they apply. */
export class TypoScriptSources {
  readonly #site: SiteEnvironment
  readonly #definition: ProjectSite
  readonly #files: SourceFiles
  readonly #kind: Kind

  /** `files` notes what was looked for. */
  constructor(kind: Kind, site: SiteEnvironment, definition: ProjectSite, files: SourceFiles) {
    this.#kind = kind
    this.#site = site
    this.#definition = definition
    this.#files = files
  }

  /** The sets, the site's files, then the records from the root down. A record can clear all before it. */
  list(records: readonly TemplateRecord[]): Source[] {
    const { sets, configuration, options } = this.#definition
    const isSetup = this.#kind === 'setup'
    const ofSets = sets.flatMap(({ typoScriptFolder }) => this.#inFolder(typoScriptFolder))
    const hasSettings = !isSetup && (configuration !== undefined || sets.length > 0)
    const settings = hasSettings ? [{ values: constantsOf(options.settings), name: 'site settings' }] : []
    const predefined = isSetup ? [PREDEFINED_SOURCE] : []
    if (configuration === undefined) return [...predefined, ...ofSets, ...settings, ...this.#fromOptions()]

    const cleared = records.findLastIndex(({ clears }) => clears[this.#kind])
    // The option stands for what an installation brings, which no record clears.
    const kept =
      cleared < 0 ? ofSets : options.defaultContent ? this.#inFolder(String(sets[0]?.typoScriptFolder)) : []
    return [
      ...predefined,
      ...Object.values(this.#site.extensions).flatMap((folder) =>
        this.#file(folder, `ext_typoscript_${this.#kind}`),
      ),
      ...kept,
      ...settings,
      ...(cleared < 0 ? this.#inFolder(configuration.folder) : []),
      ...records.slice(Math.max(cleared, 0)).flatMap((record) => this.#ofRecord(record)),
      ...[options[this.#kind] ?? []].flat(),
    ]
  }

  #fromOptions(): Source[] {
    const { root } = this.#site
    const own = ownSourceOf(this.#kind, root, this.#definition.options)
    if (own !== undefined || this.#kind === 'constants') return [own ?? []].flat()
    const places = TYPOSCRIPT_FOLDERS.map((folder) => `${folder}setup.typoscript`).join(', ')
    const message = `The site has no TypoScript. Write one of ${places} in ${root}, or name a file with the option "setup".`
    throw new ConfigurationError(5126, message, { root })
  }

  #ofRecord(record: TemplateRecord): Source[] {
    const name = `sys_template:${record.uid}`
    const included = record.staticFolders.flatMap((path) => this.#included(path, name, []))
    const bases = record.basedOn.flatMap((base) => this.#ofRecord(base))
    const before = record.includesStaticLast ? [...bases, ...included] : [...included, ...bases]
    return [...before, { text: record[this.#kind], name: `${name} ${this.#kind}` }]
  }

  #included(path: string, where: string, chain: readonly string[]): Source[] {
    const { key = '', path: rest = '' } = splitExtensionPath(path) ?? {}
    const { extensions, logger } = this.#site
    const folder =
      Object.hasOwn(extensions, key) && !rest.includes('..') ? join(String(extensions[key]), rest) : ''
    if (this.#files.isFolder(folder)) return chain.includes(folder) ? [] : this.#inFolder(folder, chain)
    if (this.#kind === 'setup')
      logger.warn(`${where}: Nothing is included: ${path} is no folder of a known extension.`)
    return []
  }

  /** A folder's file, after those of the folders that its `include_static_file.txt` lists. */
  #inFolder(folder: string, chain: readonly string[] = []): Source[] {
    const list = join(folder, 'include_static_file.txt')
    const paths = this.#files.isFile(list) ? commaList(this.#files.read(list).replaceAll('\n', ',')) : []
    return [
      ...paths.flatMap((path) => this.#included(path, list, [...chain, folder])),
      ...this.#file(folder, this.#kind),
    ]
  }

  #file(folder: string, name: string): Source[] {
    const file = ENDINGS.map((ending) => join(folder, `${name}.${ending}`)).find((one) =>
      this.#files.isFile(one),
    )
    return file === undefined ? [] : [{ file }]
  }
}
