import { resolve } from 'node:path'
import { splitExtensionPath } from '../../../base/configuration/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { locate } from './storage/public-folders.ts'

/** What is being cached ends when the file that `findInSite` looks for has another version, or appears, or goes. */
export function dependOnFile({ site, page }: SiteRequest, source: string, version: string): void {
  if (!page.startedScope?.isRecording) return
  const { key, path = source } = splitExtensionPath(source) ?? {}
  const location = locate(site, source)
  // Not the real path: behind a link, that is one release's own.
  const file = location?.folder.storage
    ? resolve(location.folder.path, location.name)
    : resolve((key && site.extensions[key]) || site.root, `./${path}`)
  page.scope.dependOn([{ path: file, version, isWatched: site.mode === 'development' }])
}
