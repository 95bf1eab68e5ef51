import type { Targets } from 'lightningcss'
import { ConfigurationError } from '../../base/errors/index.ts'
import { loadBrowserslist, loadLightningcss } from './load-tools.ts'

/** The project's browsers, as options for the two compilers. */
export interface BrowserTargets {
  readonly script: { readonly target: string[]; readonly supported: Record<string, boolean> }
  readonly style: Targets
}

const DEFAULT_BROWSERS = ['chrome 107', 'edge 107', 'firefox 104', 'safari 16', 'ios_saf 16']

const ESBUILD_ENGINES: readonly (readonly [keyof Targets, string])[] = [
  ['chrome', 'chrome'],
  ['edge', 'edge'],
  ['firefox', 'firefox'],
  ['ie', 'ie'],
  ['ios_saf', 'ios'],
  ['opera', 'opera'],
  ['safari', 'safari'],
]

// esbuild cannot rewrite these. One old browser in the list must not fail the build for all the others.
const NEVER_LOWERED = `arbitrary-module-namespace-names array-spread arrow bigint class const-and-let
  default-argument destructuring dynamic-import for-of generator import-attributes import-meta
  nested-rest-binding new-target object-accessors object-extensions rest-argument top-level-await`.split(
  /\s+/,
)

/** Reads the browserslist that applies in `root`, or gives a modern default. */
export function readBrowserTargets(root: string): BrowserTargets {
  const { browserslistToTargets } = loadLightningcss()
  const targets = browserslistToTargets(readBrowserslist(root) ?? DEFAULT_BROWSERS)
  const target = ESBUILD_ENGINES.flatMap(([browser, engine]) => {
    const version = targets[browser]
    return version ? [`${engine}${version >> 16}.${(version >> 8) & 0xff}`] : []
  })
  return {
    script: { target, supported: Object.fromEntries(NEVER_LOWERED.map((feature) => [feature, true])) },
    style: targets,
  }
}

/** The targets for CSS that names such as `chrome111` and `ios16.4` mean. `es2020` alone means the default ones. */
export function styleTargetsOf(names: readonly string[]): Targets {
  const browsers = names.flatMap((name) => {
    const [, engine, version] = /^([a-z]+)([\d.]+)$/.exec(name) ?? []
    return ESBUILD_ENGINES.filter((pair) => pair[1] === engine).map(([browser]) => `${browser} ${version}`)
  })
  const namesOnlyLanguage = browsers.length === 0 && names.some((name) => /^es\d/.test(name))
  return loadLightningcss().browserslistToTargets(namesOnlyLanguage ? DEFAULT_BROWSERS : browsers)
}

function readBrowserslist(path: string): string[] | undefined {
  const browserslist = loadBrowserslist()
  try {
    const queries = browserslist.loadConfig({ path })
    return queries && browserslist(queries, { path })
  } catch (cause) {
    browserslist.clearCaches()
    const message = `The browserslist of ${path} cannot be used; correct or remove it. ${cause}`
    throw new ConfigurationError(2100, message, { root: path }, { cause })
  }
}
