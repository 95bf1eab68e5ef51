import type { Pagewright } from '../../../pagewright.ts'
import { createFluid } from '../../../viewhelpers/fluid/index.ts'
import type { Registries, SiteEnvironment } from '../contract/index.ts'
import { BUILT_IN } from './built-in.ts'
import type { SiteOptions, SiteSettings } from './options.ts'

/** Joins a site's options with the Pagewright that it runs on. */
export function createEnvironment(
  pagewright: Pagewright,
  options: SiteOptions,
  settings: SiteSettings,
  registries: Registries,
): SiteEnvironment {
  const { root, extensions } = pagewright.settings
  const { mode = pagewright.settings.mode, logger = pagewright.settings.logger } = options
  const { namespaces } = options.fluid ?? {}
  const viewHelpers = { ...namespaces, f: { ...BUILT_IN.viewHelpers, ...namespaces?.f } }
  const values = new Map<unknown, unknown>()
  const site: SiteEnvironment = {
    ...settings,
    configuration: undefined,
    get sites() {
      return [site]
    },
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
    userFunctions: new Map(Object.entries(options.userFunctions ?? {})),
    options,
    shared<Value>(key: unknown, create: () => Value): Value {
      if (!values.has(key)) values.set(key, create())
      return values.get(key) as Value
    },
  }
  return site
}
