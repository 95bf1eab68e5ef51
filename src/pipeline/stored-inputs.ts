import { readFileSync, type Stats } from 'node:fs'
import { resolve, sep } from 'node:path'
import { entriesOf, stampOf, statOf } from '../base/text/index.ts'
import { digestOf } from './output/hashed-name.ts'
import { realPathOf } from './paths/file-lookup.ts'
import { wayFrom } from './paths/publishable-folders.ts'

/** The inputs of a build as plain JSON. Paths start at the root and have forward slashes. */
export interface StoredInputs {
  /** For each path a digest of its content, or `missing`, or `folder`. */
  readonly contents: Readonly<Record<string, string>>
  /** Where the paths that pass through a symbolic link led. */
  readonly links: Readonly<Record<string, string>>
  /** The known names in each folder where a new one would change the result. */
  readonly folders?: Readonly<Record<string, readonly string[]>> | undefined
  /** They save reading unchanged files on the same machine. Leave them out where the JSON must be reproducible. */
  readonly stamps?: Readonly<Record<string, string>> | undefined
}

/** The stored paths that are no longer as the build saw them. */
export interface InputChanges {
  /** These have other content, or exist now and did not. */
  readonly changed: string[]
  /** These existed and are gone. */
  readonly missing: string[]
}

/** Compares stored inputs with the disk. `root` may be another folder than the one where they were stored. */
export function checkStoredInputs(
  { contents, links, folders, stamps }: StoredInputs,
  root: string,
): InputChanges {
  const changes: InputChanges = { changed: [], missing: [] }
  const realRoot = realPathOf(root)
  for (const [name, content] of Object.entries(contents)) {
    const path = resolve(realRoot, name)
    const stats = statOf(path)
    if (stats === undefined) {
      if (content !== 'missing') changes.missing.push(name)
      continue
    }
    const hasSameContent = stamps?.[name] === stampOf(stats) || contentAt(path, stats) === content
    const leadsElsewhere =
      Object.hasOwn(links, name) && links[name] !== storedPath(realRoot, realPathOf(path))
    if (!hasSameContent || leadsElsewhere) changes.changed.push(name)
  }
  for (const [name, known] of Object.entries(folders ?? {})) {
    if (hasNewEntry(resolve(realRoot, name), new Set(known))) changes.changed.push(name)
  }
  return changes
}

/** Without hidden names, which editors make and remove all the time, and without the packages. */
export function namesIn(folder: string): string[] {
  return entriesOf(folder).flatMap(({ name }) =>
    name.startsWith('.') || name === 'node_modules' ? [] : name,
  )
}

export function hasNewEntry(folder: string, known: ReadonlySet<string>): boolean {
  return namesIn(folder).some((name) => !known.has(name))
}

/** What `StoredInputs.contents` says of a path as it is now. */
export function contentAt(path: string, stats: Stats | undefined): string {
  if (!stats?.isFile()) return stampOf(stats)
  try {
    return contentDigest(readFileSync(path))
  } catch {
    return 'unreadable'
  }
}

export function contentDigest(bytes: Buffer): string {
  return digestOf(bytes).slice(0, 32)
}

export function storedPath(root: string, path: string): string {
  return wayFrom(root, path).replaceAll(sep, '/')
}
