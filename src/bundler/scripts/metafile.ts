import type { Metafile } from 'esbuild'
import { isBare } from '../../pipeline/index.ts'

/** An import that esbuild leaves to the browser. `importer` is a key of the metafile's `inputs`. */
export interface External {
  readonly specifier: string
  readonly importer: string
}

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
export function externalsOf(entry: string, metafile: Metafile): External[] {
  const { inputs, outputs } = metafile
  const chunks = chunksOf(entry, metafile, true).flatMap((name) => outputs[name] ?? [])
  const kept = new Set(chunks.flatMap(({ imports }) => imports.map(({ path }) => path)))
  // A package's main file is dropped if it only passes names on, but its stylesheet belongs to those names.
  const mainFiles = new Set(
    chunks
      .flatMap((chunk) => Object.keys(chunk.inputs))
      .flatMap((name) => inputs[name]?.imports ?? [])
      .flatMap(({ path, original }) => (original !== undefined && isBare(original) ? path : [])),
  )
  const externals: External[] = []
  const seen = new Set<string>()
  const starts = new Set([outputs[entry]?.entryPoint ?? ''])
  const visit = (importer: string): void => {
    if (seen.has(importer)) return
    seen.add(importer)
    for (const { path, kind, external } of inputs[importer]?.imports ?? []) {
      if (!external && kind === 'dynamic-import') starts.add(path)
      else if (!external) visit(path)
      else if (kept.has(path) || mainFiles.has(importer)) externals.push({ specifier: path, importer })
    }
  }
  for (const start of starts) visit(start)
  return externals
}

/** The imports of a source, without the one by which esbuild gets its helpers. */
export function importsOf(name: string, { inputs }: Metafile): Metafile['inputs'][string]['imports'] {
  return (inputs[name]?.imports ?? []).filter(({ path }) => path !== '<runtime>')
}
