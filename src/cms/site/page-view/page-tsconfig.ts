import { join } from 'node:path'
import { LRUCache } from 'lru-cache'
import { commaList, toInt, toText } from '../../../languages/php/index.ts'
import {
  type ConditionContext,
  type LoadedTsConfig,
  loadTsConfig,
  type TypoScriptSource,
} from '../../../languages/typoscript/index.ts'
import type { Config, Row, SiteEnvironment, SiteRequest } from '../contract/index.ts'
import { constantsOf } from '../project/site-settings.ts'
import { conditionContextOf, Visit } from '../request/index.ts'

/** Most pages have no TSconfig of their own, and share that of a page above them. */
const MAX_LOADED = 100

/** The page TSconfig of the current page: that of the extensions, the sets and the site, then down the rootline. */
export async function pageTsConfigOf(request: SiteRequest): Promise<Config> {
  const ofPages = (await untranslatedRootline(request)).flatMap(sourcesOfPage)
  return treeOf(request, JSON.stringify(ofPages), () => [...filesOf(request.site), ...ofPages])
}

/** TSconfig that stands alone, such as the `config` of a layout record. */
export function readTsConfigText(request: SiteRequest, text: string, name: string): Config {
  return treeOf(request, `${name} ${text}`, () => [{ text, name }])
}

async function untranslatedRootline({ rootline, records }: SiteRequest): Promise<Row[]> {
  const translated = rootline.filter((page) => page._LOCALIZED_UID !== undefined)
  await records.preload(
    'pages',
    translated.map(({ uid }) => toInt(uid)),
  )
  const pages: Row[] = []
  for (const page of rootline) {
    const original = translated.includes(page)
      ? await records.get('pages', toInt(page.uid), { includeHidden: true, overlay: false })
      : undefined
    pages.push(original ?? page)
  }
  return pages
}

function sourcesOfPage({ uid, tsconfig_includes, TSconfig }: Row): TypoScriptSource[] {
  // As imports, so that an editor can name nothing but TSconfig files of the project.
  const imports = commaList(toText(tsconfig_includes)).map((path) => `@import '${path}'`)
  return [
    { text: imports.join('\n'), name: `tsconfig_includes of page ${uid}` },
    { text: toText(TSconfig), name: `TSconfig of page ${uid}` },
  ].filter(({ text }) => text !== '')
}

function filesOf({ extensions, configuration }: SiteEnvironment): TypoScriptSource[] {
  const folders = [
    ...Object.values(extensions).map((folder) => join(folder, 'Configuration')),
    ...(configuration ? [...configuration.sets, configuration].map(({ folder }) => folder) : []),
  ]
  return folders.map((folder) => ({ file: join(folder, 'page.tsconfig') }))
}

function treeOf(request: SiteRequest, key: string, sources: () => TypoScriptSource[]): Config {
  const { site, page } = request
  const { root, extensions, logger } = site
  const isWatched = site.mode === 'development'
  const known = site.shared(treeOf, () => new LRUCache<string, LoadedTsConfig>({ max: MAX_LOADED }))
  let loaded = known.get(key)
  if (loaded === undefined || (isWatched && loaded.hasChanged())) {
    const constants = constantsOf(site.options.settings)
    loaded = loadTsConfig({ sources: sources(), constants, root, extensions, logger })
    known.set(key, loaded)
  }
  if (page.startedScope?.isRecording) {
    page.scope.dependOn([...loaded.versions].map(([path, version]) => ({ path, version, isWatched })))
  }
  return loaded.treeFor(contextOf(request))
}

/** These verdicts are no part of the page's cache key. So, as in TYPO3, conditions cannot see the visitor's request. */
function contextOf(request: SiteRequest): ConditionContext {
  if (!(request instanceof Visit)) return {}
  const { variables: { request: _, ...variables } = {}, functions: { ip: __, date, ...functions } = {} } =
    conditionContextOf(request)
  const dateForAMinute = (format: never): unknown => {
    request.page.limitCacheLifetime(60 - (request.now % 60))
    return date?.(format)
  }
  return { variables, functions: { ...functions, date: dateForAMinute } }
}
