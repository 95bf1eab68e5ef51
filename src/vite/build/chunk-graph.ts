import type { Rollup } from 'vite'

/**
 * The chunks that `entry` needs at once, and their stylesheets with its own, each once and imports first. Ask before
 * Vite drops the chunks that hold only CSS: it then forgets which source each belonged to and its place in the cascade.
 */
export function needsOf(entry: string, bundle: Rollup.OutputBundle): { chunks: string[]; css: string[] } {
  const seen = new Set<string>()
  const chunks: string[] = []
  const css = new Set<string>()
  const visit = (name: string): void => {
    const chunk = bundle[name]
    if (chunk?.type !== 'chunk' || seen.has(name)) return
    seen.add(name)
    // Imports first: the importer's CSS must win the cascade.
    for (const imported of chunk.imports) visit(imported)
    for (const stylesheet of chunk.viteMetadata?.importedCss ?? []) css.add(stylesheet)
    if (name !== entry) chunks.push(name)
  }
  visit(entry)
  return { chunks, css: [...css] }
}
