import type { Metafile } from 'esbuild'

/** The output files that run when `entry` does, in that order and with `entry` last. `withLazy` adds those of `import()`. */
export function chunksOf(entry: string, { outputs }: Metafile, withLazy = false): string[] {
  const seen = new Set<string>()
  const chunks: string[] = []
  const visit = (name: string): void => {
    if (seen.has(name)) return
    seen.add(name)
    for (const { path, kind, external } of outputs[name]?.imports ?? []) {
      if (!external && (withLazy || kind === 'import-statement')) visit(path)
    }
    chunks.push(name)
  }
  visit(entry)
  return chunks
}

/** What the sources of `entry` leave to the browser, in the order of their imports; those behind an `import()` last. */
export function externalsOf(entry: string, metafile: Metafile): string[] {
  const { inputs, outputs } = metafile
  const kept = chunksOf(entry, metafile, true).flatMap((name) => outputs[name]?.imports ?? [])
  const live = new Set(kept.flatMap(({ path, external }) => (external ? path : [])))
  const externals = new Set<string>()
  const seen = new Set<string>()
  const starts = new Set([outputs[entry]?.entryPoint ?? ''])
  const visit = (name: string): void => {
    if (seen.has(name)) return
    seen.add(name)
    for (const { path, kind, external } of inputs[name]?.imports ?? []) {
      if (external) externals.add(path)
      else if (kind === 'dynamic-import') starts.add(path)
      else visit(path)
    }
  }
  for (const start of starts) visit(start)
  return [...externals].filter((path) => live.has(path))
}

/**
 * The modules that splitting would run too early. A shared chunk runs before the entry's own code, which breaks
 * `import './set-global.js'; import 'plugin'`. Only an import without names is taken to care about its turn.
 */
export function findEarlyModules(
  metafile: Metafile,
  isBareImport: (importer: string, specifier: string) => boolean,
): Set<string> {
  const { inputs, outputs } = metafile
  const early = new Set<string>()
  for (const [entry, { entryPoint }] of Object.entries(outputs)) {
    const turns = new Map<string, number>()
    for (const [turn, chunk] of chunksOf(entry, metafile).entries()) {
      for (const [name, { bytesInOutput }] of Object.entries(outputs[chunk]?.inputs ?? {})) {
        if (bytesInOutput > 0) turns.set(name, turn)
      }
    }
    const seen = new Set<string>()
    const latest = { ofAll: -1, ofBare: -1 }
    const visit = (name: string, isBare: boolean, importersTurn: number): void => {
      if (seen.has(name)) return
      seen.add(name)
      // CommonJS runs where it is imported, wherever its code stands.
      const isCommonJs = inputs[name]?.format === 'cjs'
      const turn = isCommonJs ? importersTurn : turns.get(name)
      for (const { path, kind, original = '', external } of isCommonJs ? [] : (inputs[name]?.imports ?? [])) {
        if (kind === 'import-statement' && !external)
          visit(path, isBareImport(name, original), turn ?? importersTurn)
      }
      if (turn === undefined) return
      if (!isCommonJs && turn < (isBare ? latest.ofAll : latest.ofBare)) early.add(name)
      latest.ofAll = Math.max(latest.ofAll, turn)
      if (isBare) latest.ofBare = Math.max(latest.ofBare, turn)
    }
    if (entryPoint !== undefined) visit(entryPoint, false, Math.max(0, ...new Set(turns.values())))
  }
  return early
}
