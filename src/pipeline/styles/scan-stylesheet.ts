import { lineAt } from '../describe-asset.ts'

/** An `@import` rule. */
export interface StyleImport {
  readonly url: string
  /** What follows the URL: layer, supports() and media queries. */
  readonly conditions: string
  readonly line: number
}

export interface ScannedStylesheet {
  /** `@layer a, b;` rules that stand before an import, and so must stay before what it brings. */
  readonly layers: readonly string[]
  readonly imports: readonly StyleImport[]
  /** The text without those rules. Every line keeps its number. */
  readonly body: string
}

const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`
const STRING = String.raw`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`
const URL_TOKEN = String.raw`url\(\s*(?:${STRING}|[^"'()\\\s]*(?:\\[^]\s?[^"'()\\\s]*)*)\s*\)`
const REST_OF_RULE = `(?:${COMMENT}|[^;{}/]|/(?!\\*))*`

const OPENING_RULE = new RegExp(
  String.raw`\s+|${COMMENT}|@charset[^;]*;|(?<layer>@layer\s[^;{]*;)|` +
    String.raw`@import\s*(?:${COMMENT}\s*)?(?<url>${URL_TOKEN}|${STRING})(?<conditions>${REST_OF_RULE})(?:;|$)`,
  'giy',
)
const URL_CONTEXT = new RegExp(
  String.raw`${COMMENT}|\\[^]|(?<url>(?<![\w-])${URL_TOKEN})|(?<string>${STRING})|(?:image-set)?\(|\)`,
  'gi',
)

/** Splits off the rules that may only open a stylesheet. */
export function scanStylesheet(text: string): ScannedStylesheet {
  const layers: string[] = []
  const pendingLayers: string[] = []
  const imports: StyleImport[] = []
  const body = text.replace(
    OPENING_RULE,
    (rule, layer?: string, url?: string, conditions = '', index = 0) => {
      if (layer !== undefined) pendingLayers.push(layer)
      if (url === undefined) return rule
      layers.push(...pendingLayers.splice(0))
      const plainConditions = conditions.replace(new RegExp(COMMENT, 'g'), ' ').trim()
      imports.push({ url: urlIn(url), conditions: plainConditions, line: lineAt(text, index) })
      return blank(rule)
    },
  )
  return { layers, imports, body }
}

/** Replaces each `url()`, and each string in `image-set()`, for which `rewrite` gives a new URL. */
export function rewriteUrls(
  text: string,
  rewrite: (url: string, index: number) => string | undefined,
): string {
  const openFunctions: string[] = []
  return text.replace(URL_CONTEXT, (token, url?: string, string?: string, index = 0) => {
    const isImage = string !== undefined && openFunctions.at(-1)?.toLowerCase() === 'image-set('
    if (url !== undefined || isImage) {
      const rewritten = rewrite(urlIn(token), index)
      return rewritten === undefined ? token : `url(${quote(rewritten)})${token.replace(/[^\n]/g, '')}`
    }
    if (token === ')') openFunctions.pop()
    else if (/^(?:image-set)?\($/i.test(token)) openFunctions.push(token)
    return token
  })
}

export function importRule(url: string, conditions: string): string {
  return `@import ${`${quote(url)} ${conditions}`.trimEnd()};`
}

/** A CSS string with this value. */
export function quote(value: string): string {
  return `"${value.replace(/["\\\n\r\f]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}"`
}

function urlIn(token: string): string {
  const inner = token.replace(/^url\(\s*|\s*\)$/gi, '')
  const unquoted = /^["']/.test(inner) ? inner.slice(1, -1) : inner
  return unquoted.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|(.))/gi, (_, hex?: string, character = '') =>
    hex === undefined ? character : String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)),
  )
}

function blank(text: string): string {
  return text.replace(/[^\n]/g, ' ')
}
