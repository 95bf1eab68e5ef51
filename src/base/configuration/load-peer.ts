import { createRequire } from 'node:module'
import { ConfigurationError } from '../errors/index.ts'

const require = createRequire(import.meta.url)

/** Loads the first of these optional packages that is installed. `purpose` says what needs it. */
export function loadPeer<Package>(purpose: string, ...names: [string, ...string[]]): Package {
  const installed = names.find((name) => resolvePackage(name))
  if (installed !== undefined) return require(installed)
  const message = `${purpose} needs the package ${names.join(' or ')}. Run: npm install ${names[0]}`
  throw new ConfigurationError(1004, message, { package: names[0] })
}

/** The main file of a package as the file `from` would find it, if it is installed there. */
export function resolvePackage(name: string, from = import.meta.url): string | undefined {
  try {
    return createRequire(from).resolve(name)
  } catch {
    return undefined
  }
}
