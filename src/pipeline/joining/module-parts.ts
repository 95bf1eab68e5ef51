import { posix } from 'node:path'
import { withoutSourceMap } from '../manifest/relocate-code.ts'
import { loadEsbuild, loadLexer } from '../tools/load-tools.ts'
import type { Part } from './join-index.ts'
import { META } from './join-scripts.ts'

/** A script above this size keeps its own file, which browsers cache across pages. */
export const LARGEST_JOINED_SCRIPT = 32 * 1024

/** A module that a page can register. */
export interface ModuleEntry {
  readonly file: string
  /** An import map names it. */
  readonly isMapped: boolean
  /** Nothing shows how it is used, so its exports must tell. */
  readonly mayBeMapped: boolean
}

interface Chunk {
  readonly file: string
  readonly code: string
  readonly specifiers: readonly string[]
  /** For each specifier: the built file, if it is one. */
  readonly imports: readonly (string | undefined)[]
  readonly lazyImports: readonly string[]
  readonly exports: readonly { readonly type: string }[]
}

/**
 * The modules that travel in combinations, as functions. The browser itself loads the others, and whatever they
 * import: a module that came both ways would run twice.
 */
export async function moduleParts(
  entries: readonly ModuleEntry[],
  loadedByClassics: readonly string[],
  texts: ReadonlyMap<string, string>,
): Promise<Part[]> {
  const chunks = readChunks([...entries.map(({ file }) => file), ...loadedByClassics], texts)
  const candidates = [...chunks.values()].filter(mayBeJoined)
  const converted = await Promise.all(candidates.map(({ code }) => asFunction(code)))
  const functions = new Map(candidates.map(({ file }, index) => [file, converted[index]]))

  const own = new Set(loadedByClassics)
  for (const { file, lazyImports } of chunks.values()) {
    if (functions.get(file) === undefined) own.add(file)
    for (const lazy of lazyImports) own.add(lazy)
  }
  for (const { file, isMapped, mayBeMapped } of entries) {
    if (isMapped || (mayBeMapped && chunks.get(file)?.exports.length)) own.add(file)
  }
  // One that waits at its top level would hold up all its neighbours.
  const waiting = new Set(candidates.filter((_, index) => !converted[index]).map(({ file }) => file))
  for (let known = -1; known !== own.size + waiting.size; ) {
    known = own.size + waiting.size
    for (const chunk of chunks.values()) {
      if (chunk.imports.some((file) => file && waiting.has(file))) waiting.add(chunk.file)
      if (waiting.has(chunk.file)) own.add(chunk.file)
      for (const file of importsThatNeedFiles(chunk, own)) own.add(file)
    }
  }
  return candidates
    .filter(({ file }) => !own.has(file))
    .map(({ file, specifiers }) => ({ file, type: 'module', code: functions.get(file), imports: specifiers }))
}

/** A combination's imports run before its functions, so what must run before such an import needs a file too. */
function importsThatNeedFiles(chunk: Chunk, own: ReadonlySet<string>): string[] {
  const imports = chunk.imports.filter((file) => file !== undefined)
  if (own.has(chunk.file)) return imports
  const earlier = imports.slice(0, imports.findLastIndex((file) => own.has(file)) + 1)
  const elsewhere = imports.filter((file) => posix.dirname(file) !== posix.dirname(chunk.file))
  return [...earlier, ...elsewhere]
}

/** An import from another server, or through the import map, may fail and take its neighbours along. */
function mayBeJoined({ code, imports, exports }: Chunk): boolean {
  return (
    code.length <= LARGEST_JOINED_SCRIPT &&
    !imports.includes(undefined) &&
    exports.every(({ type }) => type !== 'reexport-all')
  )
}

function readChunks(entries: readonly string[], texts: ReadonlyMap<string, string>): Map<string, Chunk> {
  const chunks = new Map<string, Chunk>()
  const files = new Set(entries)
  for (const file of files) {
    const code = texts.get(file)
    if (code === undefined) continue
    const [found, exports] = loadLexer().parse(code)
    const specifiersOf = (isLazy: boolean): string[] =>
      found.flatMap(({ type, specifier }) => (specifier && (type === 'dynamic') === isLazy ? specifier : []))
    const locate = (specifier: string): string | undefined => {
      const path = posix.join(posix.dirname(file), specifier)
      return specifier.startsWith('.') && texts.has(path) ? path : undefined
    }
    const specifiers = specifiersOf(false)
    const imports = specifiers.map(locate)
    const lazyImports = specifiersOf(true).flatMap((specifier) => locate(specifier) ?? [])
    chunks.set(file, { file, code, specifiers, imports, lazyImports, exports })
    for (const other of [...imports, ...lazyImports]) if (other !== undefined) files.add(other)
  }
  return chunks
}

/** esbuild's CommonJS keeps bindings live and cycles working. It refuses a top-level `await`. */
async function asFunction(code: string): Promise<string | undefined> {
  try {
    const result = await loadEsbuild().transform(withoutSourceMap(code), {
      format: 'cjs',
      minifyWhitespace: true,
      minifyIdentifiers: true,
      charset: 'utf8',
      logLevel: 'silent',
      // Libraries test for these names, and must not find the function's parameters.
      define: { 'import.meta': META, module: 'globalThis.module', require: 'globalThis.require' },
    })
    const meta = result.code.includes(META) ? `,${META}` : ''
    return `function(module,require${meta}){"use strict";${result.code}}`
  } catch {
    return undefined
  }
}
