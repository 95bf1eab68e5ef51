import type { Asset } from '../../asset-collector/index.ts'
import { isCode } from '../../asset-collector/index.ts'
import type { MarkupSettings } from '../markup/render-target.ts'
import { sourceRequest } from '../tags/source-request.ts'
import { keyOf } from './once.ts'

const KEY_LENGTH = 8
/** A file's name, and the folder of a script that is published with its neighbours. */
const HASHED_PART = /(?:\/[^/]+\.dir)?\/[^/]*$/

/** By built file. A resolver gives the same object until the source changes. */
const remembered = new WeakMap<object, readonly [id: string, version: string]>()

/**
 * What tells the loader that a release has come between two responses: an id that it knows has another version. A build
 * has one version for all its files. Without one, each source has its own, and only the app can name the whole.
 */
export function versionsOf(
  assets: readonly Asset[],
  { resolver, release: named }: Pick<MarkupSettings, 'resolver' | 'release'>,
): Record<string, string> {
  const versions: Record<string, string> = {}
  if (named !== undefined && assets.length > 0) versions.release = keyOf(named).slice(0, KEY_LENGTH)
  for (const asset of assets) {
    const request = isCode(asset) ? undefined : sourceRequest(asset)
    const file = request && resolver.link(request)
    // Vite's development server has its own way to bring changes.
    if (request === undefined || file?.size === undefined) continue
    let entry = remembered.get(file)
    if (entry === undefined) {
      // Apps that are mounted side by side have the same sources, but not the same folder.
      const folder = file.url.replace(HASHED_PART, '')
      const release = resolver.release?.(request)
      const id = release === undefined ? `${folder} ${request.source} ${request.preferClassic}` : folder
      entry = [keyOf(id).slice(0, KEY_LENGTH), keyOf(release ?? file.url).slice(0, KEY_LENGTH)]
      remembered.set(file, entry)
    }
    versions[entry[0]] = entry[1]
  }
  return versions
}
