import type { Metafile } from 'esbuild'
import { chunksOf, importsOf } from './metafile.ts'
import { STYLE_MARK } from './source-plugin.ts'

/** The modules that a build would run out of turn, by their keys in the metafile. */
export interface Disorder {
  /** Shared ones, which would run before what is imported ahead of them. */
  readonly early: Set<string>
  /** Those ahead of an import that is left to the browser. It runs before all code in their file. */
  readonly late: Set<string>
}

/** When a module runs. The whole number is its chunk's turn, and the fraction its place in the chunk. */
interface Moment {
  readonly earliest: number
  readonly latest: number
}

type IsBareImport = (importer: string, specifier: string) => boolean

const END_OF_CHUNK = 1 - 1e-9

/**
 * A shared chunk runs before the entry's own code, which breaks `import './set-global.js'; import 'plugin'`.
 * Only an import without names is taken to care about its turn.
 */
export function findDisorder(metafile: Metafile, isBareImport: IsBareImport): Disorder {
  const disorder: Disorder = { early: new Set(), late: new Set() }
  const wrapped = findWrapped(metafile)
  for (const [entry, { entryPoint }] of Object.entries(metafile.outputs)) {
    const chunks = chunksOf(entry, metafile)
    const moments = momentsIn(chunks, metafile, wrapped)
    const seen = new Set<string>()
    const passed = { any: -1, bare: -1, bareModules: [] as string[] }
    const visit = (name: string, isBare: boolean, importers: Moment): void => {
      if (seen.has(name)) return
      seen.add(name)
      const isWrapped = wrapped.has(name)
      const own = isWrapped ? anyTimeIn(importers.earliest) : moments.get(name)
      for (const { path, kind, original = '', external } of importsOf(name, metafile)) {
        if (kind !== 'import-statement' || path.startsWith(STYLE_MARK)) continue
        if (!external) visit(path, isBareImport(name, original), own ?? importers)
        else if (own) {
          const isBehind = (other: string): boolean =>
            (moments.get(other)?.earliest ?? -1) >= Math.floor(own.earliest)
          for (const other of passed.bareModules.filter(isBehind)) disorder.late.add(other)
        }
      }
      if (own === undefined) return
      if (!isWrapped && own.latest < (isBare ? passed.any : passed.bare)) disorder.early.add(name)
      passed.any = Math.max(passed.any, own.earliest)
      if (isBare) passed.bare = Math.max(passed.bare, own.earliest)
      if (isBare && !isWrapped) passed.bareModules.push(name)
    }
    if (entryPoint !== undefined) visit(entryPoint, false, anyTimeIn(chunks.length - 1))
  }
  return disorder
}

/** CommonJS, what is required, and all that these import. Such code runs where it is imported, wherever it stands. */
function findWrapped(metafile: Metafile): Set<string> {
  const wrapped = new Set<string>()
  for (const [name, { format, imports }] of Object.entries(metafile.inputs)) {
    if (format === 'cjs') wrapped.add(name)
    for (const { path, kind } of imports) if (kind === 'require-call') wrapped.add(path)
  }
  for (const name of wrapped) {
    for (const { path, kind } of importsOf(name, metafile)) if (kind !== 'dynamic-import') wrapped.add(path)
  }
  return wrapped
}

function momentsIn(
  chunks: readonly string[],
  metafile: Metafile,
  wrapped: ReadonlySet<string>,
): Map<string, Moment> {
  const moments = new Map<string, Moment>()
  for (const [turn, chunk] of chunks.entries()) {
    const modules = Object.entries(metafile.outputs[chunk]?.inputs ?? {})
    for (const [place, [name, { bytesInOutput }]] of modules.entries()) {
      if (bytesInOutput === 0) continue
      // The calls that run its wrapped imports stand apart from the rest of its code.
      const isScattered = importsOf(name, metafile).some(({ path }) => wrapped.has(path))
      const moment = turn + place / modules.length
      moments.set(name, isScattered ? anyTimeIn(turn) : { earliest: moment, latest: moment })
    }
  }
  return moments
}

function anyTimeIn(moment: number): Moment {
  const turn = Math.floor(moment)
  return { earliest: turn, latest: turn + END_OF_CHUNK }
}
