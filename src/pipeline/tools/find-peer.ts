import { join, sep } from 'node:path'
import { resolvePackage } from '../../base/configuration/index.ts'
import type { BuildInputs } from '../build-inputs.ts'

/** The main file of the first of these packages that the project has, or else that Pagewright has. */
export function findPeer(names: readonly string[], folder: string, inputs: BuildInputs): string | undefined {
  for (const from of [join(folder, 'package.json'), undefined]) {
    for (const name of names) {
      const main = resolvePackage(name, from)
      if (main === undefined) continue
      // Another version may give another result.
      const home = join(sep, 'node_modules', name, sep)
      if (main.includes(home)) inputs.watch(join(main.slice(0, main.lastIndexOf(home)), home, 'package.json'))
      return main
    }
  }
  return undefined
}
