import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Mode } from '../../base/configuration/index.ts'
import { OWN_MANIFEST_FILE } from './build-manifest.ts'
import { findBuild } from './find-build.ts'

interface AppSettings {
  readonly mode: Mode
  readonly root: string
  readonly outDir: string
  readonly vite: { readonly outDir: string | undefined } | undefined
}

/**
 * A sentence for an error, if development mode passes over a build that production mode would serve. A server
 * that was deployed without its sources and started without NODE_ENV finds none of them.
 */
export function unusedBuildHint({ mode, root, outDir, vite }: AppSettings): string | undefined {
  if (mode === 'production') return undefined
  const folder = vite ? findBuild({ root, outDir, viteOutDir: vite.outDir }) : [outDir].find(holdsOwnBuild)
  if (folder === undefined) return undefined
  // Its value would mislead: Vite sets it to "development" where it was not set.
  const cause =
    process.env.NODE_ENV === 'production'
      ? 'the option "mode" overrules NODE_ENV'
      : 'NODE_ENV is not "production"'
  return (
    `There is a build in ${folder}, but development mode does not use it (${cause}). ` +
    `To serve it, set NODE_ENV=production or the option mode: 'production'.`
  )
}

function holdsOwnBuild(outDir: string): boolean {
  try {
    return JSON.parse(readFileSync(join(outDir, OWN_MANIFEST_FILE), 'utf8')).aheadOfTime === true
  } catch {
    return false
  }
}
