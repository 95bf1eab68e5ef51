import { readFileSync } from 'node:fs'
import { LRUCache } from 'lru-cache'
import type { SiteRequest } from '../contract/index.ts'
import { findInSite } from '../files/index.ts'
import { type Label, parseXliff } from './parse-xliff.ts'

type Labels = ReadonlyMap<string, Label>

// Missing files are remembered too, and a template can build their names from anything.
const MAX_FILES = 2000

/** The labels of one file; none if it does not exist. It is read once, or in development once a request. */
export function labelsIn(request: SiteRequest, path: string): Labels {
  const { site } = request
  const files =
    site.mode === 'production'
      ? site.shared(labelsIn, () => new LRUCache<string, Labels>({ max: MAX_FILES }))
      : request.local(labelsIn, () => new Map<string, Labels>())
  const known = files.get(path)
  if (known) return known

  const file = findInSite(site, path)
  const labels = file ? parseXliff(readFileSync(file), path) : new Map<string, Label>()
  files.set(path, labels)
  return labels
}
