import { LRUCache } from 'lru-cache'
import { type LoadedTypoScript, loadTypoScript, SourceFiles } from '../../../languages/typoscript/index.ts'
import type { SiteEnvironment } from '../contract/index.ts'
import type { Visit } from '../request/index.ts'
import type { ProjectSite } from './read-project.ts'
import { type TemplateRecord, templateRecordsOf } from './template-records.ts'
import { TypoScriptSources } from './typoscript-sources.ts'

const MAX_COMBINATIONS = 64

interface Loaded {
  readonly typoScript: LoadedTypoScript
  /** The files that were looked for. */
  readonly files: SourceFiles
}

/** A site's TypoScript, parsed once for each combination of `sys_template` records. */
export class SiteTypoScript {
  readonly #site: SiteEnvironment
  readonly #definition: ProjectSite
  readonly #loaded = new LRUCache<string, Loaded>({ max: MAX_COMBINATIONS })

  constructor(site: SiteEnvironment, definition: ProjectSite) {
    this.#site = site
    this.#definition = definition
  }

  /** The TypoScript of the request's page. */
  async of(visit: Visit): Promise<LoadedTypoScript> {
    const records = this.#site.configuration ? await templateRecordsOf(visit) : []
    const key = records.map(({ digest }) => digest).join()
    const known = this.#loaded.get(key)
    if (known && !(this.#site.mode === 'development' && known.files.hasChanged())) return known.typoScript
    const loaded = this.load(records)
    this.#loaded.set(key, loaded)
    return loaded.typoScript
  }

  load(records: readonly TemplateRecord[]): Loaded {
    const { root, extensions, logger, mode } = this.#site
    const files = new SourceFiles()
    const [setup, constants] = (['setup', 'constants'] as const).map((kind) =>
      new TypoScriptSources(kind, this.#site, this.#definition, files).list(records),
    )
    return { typoScript: loadTypoScript({ setup, constants, root, extensions, logger, mode }), files }
  }
}
