import { createRequire } from 'node:module'
import { ConfigurationError } from '../../errors/index.ts'

const require = createRequire(import.meta.url)

/** The first of the packages that is installed. */
export function loadDriver<Driver>(database: string, ...packages: [string, ...string[]]): Driver {
  const installed = packages.find(isInstalled)
  if (installed !== undefined) return require(installed)
  const message = `${database} needs the package ${packages.join(' or ')}. Run: npm install ${packages[0]}`
  throw new ConfigurationError(9001, message, { package: packages[0] })
}

function isInstalled(name: string): boolean {
  try {
    require.resolve(name)
    return true
  } catch {
    return false
  }
}
