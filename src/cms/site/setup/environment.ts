import { shippedExtensions } from '../../../base/configuration/index.ts'
import type { Pagewright } from '../../../pagewright.ts'
import { createFluid } from '../../../viewhelpers/fluid/index.ts'
import { withContentViewHelpers } from '../content-elements/index.ts'
import type { Registries, SiteConfiguration, SiteEnvironment, SiteLanguage } from '../contract/index.ts'
import { BUILT_IN } from './built-in.ts'
import type { SiteOptions, SiteSettings } from './options.ts'

/** What one site has of its own. */
export interface SiteDefinition extends SiteSettings {
  readonly allLanguages: readonly SiteLanguage[]
  readonly configuration: SiteConfiguration | undefined
  /** Those of `createSite`, with this site's settings and title. */
  readonly options: SiteOptions
}

/** What the sites of one `createSite` have in common. */
export type SiteHome = Omit<SiteEnvironment, keyof SiteDefinition | 'sites' | 'shared'>

/** Joins the options of `createSite` with the Pagewright that it runs on. */
export function createHome(pagewright: Pagewright, options: SiteOptions, registries: Registries): SiteHome {
  const { root } = pagewright.settings
  const extensions = { ...shippedExtensions(), ...pagewright.settings.extensions }
  const { mode = pagewright.settings.mode, logger = pagewright.settings.logger } = options
  const { namespaces } = options.fluid ?? {}
  const viewHelpers = {
    ...withContentViewHelpers(namespaces),
    f: { ...BUILT_IN.viewHelpers, ...namespaces?.f },
  }
  return {
    pagewright,
    database: options.database,
    root,
    extensions,
    paths: pagewright.environment.paths,
    cache: pagewright.cache,
    logger,
    mode,
    fluid: createFluid({ ...options.fluid, root, extensions, mode, namespaces: viewHelpers }),
    registries,
    userFunctions: new Map(Object.entries({ ...BUILT_IN.userFunctions, ...options.userFunctions })),
  }
}

/** One environment for each definition, in their order. */
export function createEnvironments(
  home: SiteHome,
  definitions: readonly SiteDefinition[],
): SiteEnvironment[] {
  const sites: SiteEnvironment[] = []
  for (const {
    origin,
    base,
    rootPageId,
    languages,
    allLanguages,
    timeZone,
    configuration,
    options,
  } of definitions) {
    const values = new Map<unknown, unknown>()
    const shared = <Value>(key: unknown, create: () => Value): Value => {
      if (!values.has(key)) values.set(key, create())
      return values.get(key) as Value
    }
    sites.push({
      ...home,
      origin,
      base,
      rootPageId,
      languages,
      allLanguages,
      // Asking for the machine's loads 5 MB of locale data, which a site that prints no date does without.
      get timeZone() {
        return timeZone ?? shared(Intl, () => new Intl.DateTimeFormat().resolvedOptions().timeZone)
      },
      configuration,
      options,
      sites,
      shared,
    })
  }
  return sites
}
