import type { Warning } from 'lightningcss'
import type { MappedCode } from '../output/source-map.ts'
import type { BrowserTargets } from '../tools/browser-targets.ts'
import { loadLightningcss } from '../tools/load-tools.ts'
import { dropOldHacks } from './scan-stylesheet.ts'

export interface CssProblem {
  readonly message: string
  readonly line?: number | undefined
  readonly column?: number | undefined
  /** Broken syntax, as opposed to a selector, query or at-rule that lightningcss does not know. */
  readonly isSyntaxError: boolean
}

interface CssOptions {
  readonly targets: BrowserTargets
  readonly minify: boolean
  /** The source to name and show in the map. Without it there is no map. */
  readonly mapTo?: { readonly file: string; readonly text: string } | undefined
}

/** Compiles one file's CSS for the targets. Like a browser it skips what it cannot read, but it says so. */
export function transformCss(text: string, options: CssOptions): MappedCode & { problems: CssProblem[] } {
  const { targets, minify, mapTo } = options
  const { transform } = loadLightningcss()
  try {
    const { code, map, warnings } = transform({
      ...targets.style,
      filename: 'input.css',
      code: Buffer.from(dropOldHacks(text)),
      minify,
      sourceMap: mapTo !== undefined,
      errorRecovery: true,
    })
    const source = mapTo && { sources: [mapTo.file], sourcesContent: [mapTo.text], sourceRoot: undefined }
    return {
      code: code.toString(),
      map: map ? JSON.stringify({ ...JSON.parse(map.toString()), ...source }) : undefined,
      problems: warnings.map(problemOf),
    }
  } catch (error) {
    const { message, loc } = error as Partial<Warning> & Error
    return { code: '', problems: [{ message, line: loc?.line, column: loc?.column, isSyntaxError: true }] }
  }
}

function problemOf({ type, value, message, loc }: Warning): CssProblem {
  const isUnknown =
    ['AtRuleInvalid', 'InvalidMediaQuery'].includes(type) ||
    type.startsWith('Deprecated') ||
    (type === 'SelectorError' && /^(?:Unsupported|Invalid|UnexpectedSelectorAfter)Pseudo/.test(value?.type))
  return {
    message: message.replace(/\.$/, ''),
    line: loc.line,
    column: loc.column,
    isSyntaxError: !isUnknown,
  }
}
