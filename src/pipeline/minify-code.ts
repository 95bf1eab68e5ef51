import type { BuildFailure } from 'esbuild'
import { minifyScript } from './scripts/minify-script.ts'
import type { AssetKind } from './source-resolver.ts'
import { transformCss } from './styles/transform-css.ts'
import { type BrowserTargets, readBrowserTargets } from './tools/browser-targets.ts'
import { loadEsbuild } from './tools/load-tools.ts'

export type Language = AssetKind | 'json'

/** With a `problem`, `code` is the text as it was given. */
export interface Minified {
  readonly code: string
  readonly problem?: string
}

const JSON_STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g

/** Minifies CSS or JavaScript for the browserslist of `root`. Code that does not parse comes back unchanged. */
export function minifyCode(kind: AssetKind, code: string, root: string): string {
  return tryToMinify(kind, code, readBrowserTargets(root)).code
}

/** Never throws for bad code: the browser will make of it what it can. */
export function tryToMinify(language: Language, code: string, targets: BrowserTargets): Minified {
  if (language === 'style') return minifyStyle(code, targets)
  try {
    return { code: language === 'json' ? minifyJson(code) : lowerAndMinify(code, targets) }
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? []
    return { code, problem: first ? `line ${first.location?.line}: ${first.text}` : String(error) }
  }
}

function minifyStyle(code: string, targets: BrowserTargets): Minified {
  const minified = transformCss(code, { targets, minify: true })
  const error = minified.problems.find(({ isSyntaxError }) => isSyntaxError)
  return error ? { code, problem: `line ${error.line}: ${error.message}` } : { code: minified.code }
}

function lowerAndMinify(code: string, targets: BrowserTargets): string {
  const lowered = loadEsbuild().transformSync(code, {
    ...targets.script,
    charset: 'utf8',
    logLevel: 'silent',
  })
  return minifyScript({ code: lowered.code }, targets).code.trimEnd()
}

/** Parsed only as a check: writing the value out again would round big numbers. */
function minifyJson(code: string): string {
  JSON.parse(code)
  return code.replace(JSON_STRING_OR_SPACE, '$1')
}
