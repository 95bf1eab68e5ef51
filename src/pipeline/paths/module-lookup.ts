import * as fs from 'node:fs'
import { dirname } from 'node:path'
import type { ResolveOptions, Resolver } from 'enhanced-resolve'
import { isFile } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import { loadEnhancedResolve } from '../tools/load-tools.ts'
import { tsconfigRules } from './tsconfig-paths.ts'

/**
 * How a file is asked for. A package may answer each way with another file. `main` is an import that prefers the
 * `main` field to `module`, and `node` is how the server imports.
 */
export type Via = 'import' | 'main' | 'require' | 'style' | 'sass' | 'url' | 'node'

type Rules = Partial<ResolveOptions>

const SCRIPT_RULES: Rules = {
  aliasFields: ['browser'],
  extensions: ['.js', '.mjs', '.ts', '.tsx', '.jsx', '.cjs', '.json'],
  // TypeScript has people import `./a.js` to mean `a.ts`.
  extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.jsx': ['.jsx', '.tsx'] },
}

const MAIN_FIRST = ['browser', 'main', 'module']

const RULES: Record<Via, Rules> = {
  import: {
    ...SCRIPT_RULES,
    conditionNames: ['browser', 'module', 'import'],
    mainFields: ['browser', 'module', 'main'],
  },
  main: { ...SCRIPT_RULES, conditionNames: ['browser', 'module', 'import'], mainFields: MAIN_FIRST },
  // With `module` a package such as jQuery gives both ways the same copy.
  require: { ...SCRIPT_RULES, conditionNames: ['browser', 'module', 'require'], mainFields: MAIN_FIRST },
  style: { extensions: ['.css'], conditionNames: ['style', 'browser'], mainFields: ['style', 'main'] },
  sass: {
    extensions: ['.scss', '.sass'],
    conditionNames: ['sass', 'style'],
    mainFields: ['sass', 'style', 'main'],
    mainFiles: ['_index', 'index'],
  },
  url: { extensions: [], conditionNames: ['browser'], mainFields: [], mainFiles: [] },
  node: { conditionNames: ['node', 'import'] },
}

/** Node's module lookup with a bundler's rules for browsers. Links are not followed, and nothing is cached. */
export class ModuleLookup {
  readonly #resolvers = new Map<string, Resolver>()

  /** `false` means that the package's `browser` field turns the module off. */
  find(specifier: string, folder: string, via: Via, inputs?: BuildInputs): string | false | undefined {
    const exported = resolveWith(this.#resolver(via, ['exports']), specifier, folder, inputs)
    // Many packages ship stylesheets and browser builds that their `exports` forgets.
    return exported ?? resolveWith(this.#resolver(via, []), specifier, folder, inputs)
  }

  /** What `paths` or `baseUrl` in a `tsconfig.json` make of a bare name. Declaration files do not count. */
  findMapped(specifier: string, config: string, via: Via, inputs?: BuildInputs): string | undefined {
    const found = resolveWith(this.#resolver(via, [], config), specifier, dirname(config), inputs)
    return found && !/\.d\.[cm]?ts$/.test(found) ? found : undefined
  }

  /** The config and those that it extends. */
  filesOfConfig(config: string): string[] {
    const files = new Set([config])
    const resolver = this.#resolver('url', [], config)
    resolver.resolve({}, dirname(config), config, { fileDependencies: files }, () => {})
    return [...files].filter(isFile)
  }

  #resolver(via: Via, exportsFields: string[], tsconfig?: string): Resolver {
    const key = `${via} ${exportsFields} ${tsconfig}`
    let resolver = this.#resolvers.get(key)
    if (!resolver) {
      resolver = loadEnhancedResolve().ResolverFactory.createResolver({
        ...RULES[via],
        exportsFields,
        fileSystem: fs as unknown as ResolveOptions['fileSystem'],
        useSyncFileSystemCalls: true,
        symlinks: false,
        ...(tsconfig === undefined ? {} : tsconfigRules(tsconfig)),
      })
      this.#resolvers.set(key, resolver)
    }
    return resolver
  }
}

function resolveWith(
  resolver: Resolver,
  specifier: string,
  folder: string,
  inputs: BuildInputs | undefined,
): string | false | undefined {
  const consulted = { add: (path: string): void => inputs?.watch(path) }
  const context = { fileDependencies: consulted, missingDependencies: consulted }
  let found: string | false | undefined
  resolver.resolve({}, folder, specifier, context, (error, _, result) => {
    if (!error) found = result?.path
  })
  return found
}
