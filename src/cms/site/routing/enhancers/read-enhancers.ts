import { join, relative } from 'node:path'
import { didYouMean } from '../../../../base/errors/index.ts'
import type { SiteEnvironment, SiteLanguage } from '../../contract/index.ts'
import type { AspectContext, AspectReader, Mapper } from './aspect.ts'
import { type PageTypes, readPageTypes } from './page-types.ts'
import { PersistedAliasMapper, PersistedPatternMapper } from './persisted-aspects.ts'
import { RoutePath, type Variable } from './route-path.ts'
import { Setting } from './setting.ts'
import { LocaleModifier, StaticRangeMapper, StaticValueMapper } from './static-aspects.ts'

const ENHANCERS = ['PageType', 'Simple', 'Plugin', 'Extbase']
const ASPECTS = new Map<string, AspectReader>(
  Object.entries({
    StaticValueMapper,
    StaticRangeMapper,
    LocaleModifier,
    PersistedAliasMapper,
    PersistedPatternMapper,
  }),
)

type Arguments = readonly (readonly [name: string, value: string])[]

/** A path that may follow that of a page. */
export interface EnhancedRoute {
  /** Absent where it is for all pages. */
  readonly pages: ReadonlySet<number> | undefined
  readonly path: RoutePath
  /** The arguments that the route itself stands for: Extbase's controller and action. */
  readonly fixed: Arguments
  /** A link may leave those out. */
  readonly isDefault: boolean
}

/** A site's `routeEnhancers`, for one language. */
export interface Enhancers {
  readonly routes: readonly EnhancedRoute[]
  readonly pageTypes: readonly PageTypes[]
  /** What is skipped: types that are written in PHP, and tables that are not declared. */
  readonly warnings: readonly string[]
}

/** An enhancer while it is read. An aspect that is skipped is `undefined`. */
interface Enhancer {
  readonly setting: Setting
  readonly namespace: string | undefined
  readonly aspects: ReadonlyMap<string, Mapper | string | undefined>
}

/** As {@link readEnhancers}, but only once, and with the warnings logged. */
export function enhancersOf(site: SiteEnvironment, language: SiteLanguage): Enhancers {
  const known = site.shared(enhancersOf, () => new Map<number, Enhancers>())
  let enhancers = known.get(language.languageId)
  if (enhancers === undefined) {
    enhancers = readEnhancers(site, language)
    if (known.size === 0) for (const warning of enhancers.warnings) site.logger.warn(warning)
    known.set(language.languageId, enhancers)
  }
  return enhancers
}

/** Reads and checks a site's `routeEnhancers`. */
export function readEnhancers(site: SiteEnvironment, language: SiteLanguage): Enhancers {
  const { folder = site.root, values } = site.configuration ?? {}
  const file = relative(site.root, join(folder, 'config.yaml'))
  const routes: EnhancedRoute[] = []
  const pageTypes: PageTypes[] = []
  const warnings: string[] = []
  for (const [, setting] of new Setting(values?.routeEnhancers, 'routeEnhancers', file).entries()) {
    const type = setting.at('type').text()
    if (!ENHANCERS.includes(type)) {
      warnings.push(
        setting.describe(`has the unknown type "${type}", so it is skipped.${hintFor(type, ENHANCERS)}`),
      )
      continue
    }
    const limit = setting.at('limitToPages')
    const pages = limit.isSet ? new Set(limit.list().map((uid) => uid.integer())) : undefined
    if (type === 'PageType') {
      pageTypes.push(readPageTypes(setting, pages))
      continue
    }
    const aspects = readAspects(setting, { site, language }, warnings)
    const enhancer = { setting, aspects, namespace: namespaceOf(setting, type) }
    for (const route of type === 'Extbase' ? extbaseRoutes(setting) : [setting]) {
      const path = readPath(enhancer, route)
      const action = type === 'Extbase' ? readAction(enhancer, route) : { fixed: [], isDefault: false }
      if (path) routes.push({ pages, path, ...action })
    }
  }
  return { routes, pageTypes, warnings }
}

function readAspects(
  enhancer: Setting,
  target: Omit<AspectContext, 'skip'>,
  warnings: string[],
): Enhancer['aspects'] {
  const aspects = new Map<string, Mapper | string | undefined>()
  for (const [name, setting] of enhancer.at('aspects').entries()) {
    const skip = (unknown: string, hint: string): undefined => {
      warnings.push(setting.describe(`has ${unknown}, so paths with {${name}} are skipped.${hint}`))
    }
    const type = setting.at('type').text()
    const read = ASPECTS.get(type)
    aspects.set(
      name,
      read
        ? read(setting, { ...target, skip })
        : skip(`the unknown type "${type}"`, hintFor(type, [...ASPECTS.keys()])),
    )
  }
  return aspects
}

function hintFor(type: string, known: readonly string[]): string {
  return didYouMean(type, known) || ` Use one of ${known.join(', ')}`
}

function namespaceOf(setting: Setting, type: string): string | undefined {
  if (type === 'Simple') return undefined
  const namespace = setting.at('namespace')
  if (type === 'Plugin' || (namespace.isSet && !setting.at('plugin').isSet)) return namespace.text()
  const extension = setting.at('extension').text().replaceAll('_', '')
  return `tx_${extension}_${setting.at('plugin').text()}`.toLowerCase()
}

function extbaseRoutes(enhancer: Setting): Setting[] {
  const routes = enhancer.at('routes')
  if (!routes.isSet) throw routes.invalid('is missing. List each routePath with its _controller')
  return routes.entries().map(([, route]) => route)
}

function readAction({ setting, namespace }: Enhancer, route: Setting): Omit<EnhancedRoute, 'pages' | 'path'> {
  const written = route.at('_controller')
  const [, controller, action] = /^([^:]+)::([^:]+)$/.exec(written.text()) ?? []
  if (!controller || !action) throw written.invalid(`is "${written.text()}". Write it as "Post::list"`)
  return {
    fixed: [
      [`${namespace}[controller]`, controller],
      [`${namespace}[action]`, action],
    ],
    isDefault: setting.at('defaultController').text('') === written.text(),
  }
}

function readPath(enhancer: Enhancer, route: Setting): RoutePath | undefined {
  const written = route.at('routePath')
  const [first = '', ...pieces] = `/${written.text().replace(/^\/+/, '')}`.split(/\{([^{}]+)\}/)
  const texts = [first]
  const variables = new Map<string, Variable>()
  for (let index = 0; index < pieces.length; index += 2) {
    const [name = '', text = ''] = pieces.slice(index, index + 2)
    const aspect = enhancer.aspects.get(name)
    if (aspect === undefined && enhancer.aspects.has(name)) return undefined
    if (variables.has(name)) throw written.invalid(`has {${name}} twice. Rename one`)
    if (typeof aspect === 'string') {
      texts.push(`${texts.pop()}${aspect}${text}`)
    } else {
      variables.set(name, readVariable(enhancer, route, name, aspect))
      texts.push(text)
    }
  }
  if (/[{}]/.test(texts.join(''))) throw written.invalid('has a stray brace. Write a variable as {name}')
  return new RoutePath(texts, [...variables.values()])
}

function readVariable(
  { setting, namespace }: Enhancer,
  route: Setting,
  name: string,
  mapper?: Mapper,
): Variable {
  const [preset, requirement] = ['defaults', 'requirements'].map((key) =>
    [route, setting].map((owner) => owner.at(key).at(name)).find(({ isSet }) => isSet),
  )
  const keys = route.at('_arguments').at(name).text(name).split('/')
  const [top, ...below] = namespace === undefined ? keys : [namespace, ...keys]
  const fallback = setting.at('aspects').at(name).at('fallbackValue')
  return {
    argument: top + below.map((key) => `[${key}]`).join(''),
    default: preset?.text(),
    requirement: requirement?.pattern(requirement.text().replace(/^(?:\^|\\A)|(?:(?<!\\)\$|\\z)$/g, '')),
    mapper,
    fallback: fallback.isSet ? fallback.text() : (fallback.value as null | undefined),
  }
}
