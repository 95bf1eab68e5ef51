import { join } from 'node:path'
import { resolvePackage } from '../../base/configuration/index.ts'
import { readText } from '../../base/text/index.ts'
import type { Finding } from './finding.ts'

/** The major versions whose events src/client listens to. */
const KNOWN_VERSIONS = { 'htmx.org': [2, 4], '@hotwired/turbo': [8] }

/** Installed versions of htmx and Turbo that the loader does not know. */
export function checkLibraries(root: string): Finding[] {
  const file = join(root, 'package.json')
  return Object.entries(KNOWN_VERSIONS).flatMap(([name, known]) => {
    const manifest = resolvePackage(`${name}/package.json`, file)
    if (manifest === undefined) return []
    const version = String(JSON.parse(readText(manifest)).version)
    if (known.includes(Number.parseInt(version, 10))) return []
    const message =
      `Pagewright's loader does not know ${name} ${version}, so the scripts of a fragment may run again with each ` +
      `swap, or not at all. Run "npm install ${name}@${known.at(-1)}", or update Pagewright.`
    return { file, line: undefined, message, isWarning: true }
  })
}
