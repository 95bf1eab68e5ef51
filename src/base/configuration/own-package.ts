import { createRequire } from 'node:module'
import { dirname } from 'node:path'

/** The folder with Pagewright's own package.json. It throws in a server that was bundled into one file. */
export function ownPackageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('pagewright/package.json'))
}
