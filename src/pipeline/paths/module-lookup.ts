import * as fs from 'node:fs'
import type { ResolveOptions, Resolver } from 'enhanced-resolve'
import type { BuildInputs } from '../build-inputs.ts'
import { loadEnhancedResolve } from '../tools/load-tools.ts'

/** How a file is asked for. A package may answer each way with another file. `node` is how the server imports. */
export type Via = 'import' | 'require' | 'style' | 'sass' | 'url' | 'node'

type Rules = Partial<ResolveOptions>

const SCRIPT_RULES: Rules = {
  aliasFields: ['browser'],
  extensions: ['.js', '.mjs', '.ts', '.tsx', '.jsx', '.cjs', '.json'],
  // TypeScript has people import `./a.js` to mean `a.ts`.
  extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.jsx': ['.jsx', '.tsx'] },
}

const RULES: Record<Via, Rules> = {
  import: {
    ...SCRIPT_RULES,
    conditionNames: ['browser', 'module', 'import'],
    mainFields: ['browser', 'module', 'main'],
  },
  require: { ...SCRIPT_RULES, conditionNames: ['browser', 'require'], mainFields: ['browser', 'main'] },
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

  #resolver(via: Via, exportsFields: string[]): Resolver {
    const key = `${via} ${exportsFields}`
    let resolver = this.#resolvers.get(key)
    if (!resolver) {
      resolver = loadEnhancedResolve().ResolverFactory.createResolver({
        ...RULES[via],
        exportsFields,
        fileSystem: fs as unknown as ResolveOptions['fileSystem'],
        useSyncFileSystemCalls: true,
        symlinks: false,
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
