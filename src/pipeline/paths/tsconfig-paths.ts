import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { ResolveOptions } from 'enhanced-resolve'
import { isFile, readText } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import { isInPackage } from './publishable-folders.ts'

/** The nearest file with one of these names, for a file of the project. Packages come compiled. */
export function nearestConfig(
  file: string,
  inputs: BuildInputs | undefined,
  names: readonly string[] = ['tsconfig.json', 'jsconfig.json'],
): string | undefined {
  if (isInPackage(file)) return undefined
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    for (const name of names) {
      const config = join(folder, name)
      inputs?.watch(config)
      if (isFile(config)) return config
    }
    if (folder === dirname(folder)) return undefined
  }
}

/** Options for a resolver that knows `paths` and `baseUrl` of the config, and no packages. */
export function tsconfigRules(configFile: string): Partial<ResolveOptions> {
  const fileSystem = { ...fs, readFileSync: readConfig } as unknown as ResolveOptions['fileSystem']
  return { tsconfig: { configFile }, modules: [], importsFields: [], fileSystem }
}

/** Like esbuild, goes on without a base that is missing: production often lacks the package that holds it. */
function readConfig(file: string): string {
  return basename(file) === 'package.json' || isFile(file) ? readText(file) : '{}'
}
