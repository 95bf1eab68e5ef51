import { EntryFinder } from '../../src/discovery/index.ts'
import { SourcePaths } from '../../src/pipeline/index.ts'
import { createProject } from '../support/project.ts'

/** A finder for a throwaway project with these files, and its first result. */
export function discover(files, options = {}) {
  const root = createProject(files)
  const finder = new EntryFinder({ paths: new SourcePaths(root, options.extensions), ...options })
  const found = finder.find()
  return { root, finder, ...found, sources: sourcesOf(found) }
}

export function sourcesOf({ entries }) {
  return entries.map(({ source }) => source).sort()
}

export function emptyFiles(...names) {
  return Object.fromEntries(names.map((name) => [name, '']))
}
