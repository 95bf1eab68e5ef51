import type { MappedCode } from '../output/source-map.ts'
import type { BrowserTargets } from '../tools/browser-targets.ts'
import { addFallbacks } from './transform/add-fallbacks.ts'
import { BrowserSupport } from './transform/browser-support.ts'
import { mappingsOf, positionsIn, type Trace } from './transform/css-source-map.ts'
import type { Flaw } from './transform/css-tree.ts'
import { findDoubtfulRules, findLateImport } from './transform/find-doubtful-rules.ts'
import { lowerNesting } from './transform/lower-nesting.ts'
import { parseCss } from './transform/parse-css.ts'
import { printCss } from './transform/print-css.ts'

export interface CssProblem {
  readonly message: string
  readonly line?: number | undefined
  readonly column?: number | undefined
  /** Broken syntax, as opposed to an unknown name or a block that the end of the file closes. */
  readonly isSyntaxError: boolean
}

/** The sources to name and show in a map. `trace` may add to the list; without it the text is the first. */
export interface MapSources {
  readonly sources: readonly { readonly file: string; readonly text: string }[]
  readonly trace?: Trace
}

interface CssOptions {
  readonly targets: Pick<BrowserTargets, 'style'>
  readonly minify: boolean
  /** Without it there is no map. */
  readonly mapTo?: MapSources | undefined
}

/**
 * Compiles one file's CSS for the targets without changing what it means: no declaration is merged, moved or computed.
 * lightningcss and esbuild do all three, and each gets valid CSS wrong. Another stylesheet can follow the result.
 */
export function transformCss(text: string, options: CssOptions): MappedCode & { problems: CssProblem[] } {
  const { targets, minify, mapTo } = options
  const source = text.replace(/\r\n?|\f/g, '\n').replaceAll('\0', '\ufffd')
  const support = BrowserSupport.of(targets.style)
  const { nodes, flaws } = parseCss(source)
  const lowered = support.lacksNesting ? lowerNesting(nodes) : nodes
  const printed = printCss(addFallbacks(lowered, support, source), minify)
  const map = mapTo && {
    version: 3,
    mappings: mappingsOf(printed, source, mapTo.trace),
    sources: mapTo.sources.map(({ file }) => file),
    sourcesContent: mapTo.sources.map(({ text }) => text),
    names: [],
  }
  return {
    code: printed.code,
    map: map && JSON.stringify(map),
    problems: problemsOf([...flaws, ...findLateImport(nodes), ...findDoubtfulRules(nodes, support)], source),
  }
}

function problemsOf(flaws: Flaw[], source: string): CssProblem[] {
  if (flaws.length === 0) return []
  const positionOf = positionsIn(source)
  return flaws
    .sort((a, b) => a.start - b.start)
    .map(({ start, ...flaw }) => {
      const { line, column } = positionOf(start)
      return { ...flaw, line: line + 1, column: column + 1 }
    })
}
