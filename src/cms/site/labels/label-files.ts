import { readFileSync } from 'node:fs'
import { LRUCache } from 'lru-cache'
import { decodeText } from '../../../base/text/index.ts'
import { versionOfText } from '../../../page-renderer/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { dependOnFile, findInSite } from '../files/index.ts'
import { type Label, parseXliff } from './parse-xliff.ts'

type Labels = ReadonlyMap<string, Label>

interface LabelFile {
  readonly labels: Labels
  readonly version: string
}

// Missing files are remembered too, and a template can build their names from anything.
const MAX_FILES = 2000

/** The labels of one file; none if it does not exist. It is read once, or in development once a request. */
export function labelsIn(request: SiteRequest, path: string): Labels {
  const { site } = request
  const files =
    site.mode === 'production'
      ? site.shared(labelsIn, () => new LRUCache<string, LabelFile>({ max: MAX_FILES }))
      : request.local(labelsIn, () => new Map<string, LabelFile>())
  const file = files.get(path) ?? read(request, path)
  files.set(path, file)
  dependOnFile(request, path, file.version)
  return file.labels
}

function read({ site }: SiteRequest, path: string): LabelFile {
  const file = findInSite(site, path)
  if (file === undefined) return { labels: new Map(), version: versionOfText(undefined) }
  const bytes = readFileSync(file)
  return { labels: parseXliff(bytes, path), version: versionOfText(decodeText(bytes)) }
}
