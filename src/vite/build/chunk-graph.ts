import type { Rollup } from 'vite'

interface Chunk {
  readonly imports: readonly string[]
  readonly css: readonly string[]
}

/**
 * The static imports and stylesheets of all chunks. It is a copy from before Vite drops the chunks that hold only
 * CSS, since Vite then forgets which source each belonged to and where it stood in the cascade.
 */
export class ChunkGraph {
  readonly #chunks = new Map<string, Chunk>()

  constructor(bundle: Rollup.OutputBundle) {
    for (const [name, output] of Object.entries(bundle)) {
      if (output.type !== 'chunk') continue
      this.#chunks.set(name, {
        imports: [...output.imports],
        css: [...(output.viteMetadata?.importedCss ?? [])],
      })
    }
  }

  /** The chunks that `entry` needs at once, and their stylesheets with its own, each once and imports first. */
  needsOf(entry: string): { chunks: string[]; css: string[] } {
    const seen = new Set<string>()
    const chunks: string[] = []
    const css = new Set<string>()
    const visit = (name: string): void => {
      const chunk = this.#chunks.get(name)
      if (chunk === undefined || seen.has(name)) return
      seen.add(name)
      // Imports first: the importer's CSS must win the cascade.
      for (const imported of chunk.imports) visit(imported)
      for (const stylesheet of chunk.css) css.add(stylesheet)
      if (name !== entry) chunks.push(name)
    }
    visit(entry)
    return { chunks, css: [...css] }
  }
}
