import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { resolvePackage } from '../../base/configuration/index.ts'
import { ConfigurationError } from '../../base/errors/index.ts'

export type Vite = typeof import('vite')

const OLDEST_MAJOR = 7
const INSTALL = 'npm install --save-dev vite@latest'

/** The project's own Vite, which its plugins were installed for. Failing that, the one beside Pagewright. */
export async function loadVite(root: string): Promise<Vite> {
  const file = resolvePackage('vite', join(root, 'package.json')) ?? resolvePackage('vite')
  if (file === undefined) {
    const message = `The option "vite" is on, but Vite is not installed in ${root}. To serve a build, set NODE_ENV=production. To develop, run: ${INSTALL}`
    throw new ConfigurationError(6300, message, { option: 'vite', root })
  }
  const vite: Vite = await import(pathToFileURL(file).href)
  if (Number.parseInt(vite.version, 10) >= OLDEST_MAJOR) return vite
  const message = `Pagewright needs Vite ${OLDEST_MAJOR} or newer, and ${root} has ${vite.version}. Run: ${INSTALL}`
  throw new ConfigurationError(6301, message, { option: 'vite', root })
}
