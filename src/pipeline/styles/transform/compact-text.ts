import { COMMENT, LITERAL, SPACE } from './css-tokens.ts'
import { type AtRule, type Declaration, FREE_FORM_PROPERTY } from './css-tree.ts'

interface Spacing {
  /** Finds the text to keep, in group 1, and the gaps. */
  readonly pattern: RegExp
  /** The characters that need no space after them, and those that need none before them. */
  readonly after: string
  readonly before: string
}

const GAP = `(?:${SPACE}|${COMMENT})+`
const COMMENTS = new RegExp(COMMENT, 'g')
const LITERAL_OR_GAP = new RegExp(`(${LITERAL})|${GAP}`, 'gi')
// Without their spaces, `[a ~ = b]` and `:nth-child(+ 2)` would become valid, and `u + a` a Unicode range.
const SPACED_IN_SELECTORS = String.raw`\[[\w \t\n~|-]*|:nth-[\w-]+\([\w \t\n+-]*|\bu${SPACE}+\+${SPACE}*|--${SPACE}+>`

const VALUE: Spacing = { pattern: LITERAL_OR_GAP, after: '(,/', before: '),/' }
const CONDITION: Spacing = { pattern: LITERAL_OR_GAP, after: '(,:', before: '),' }
const PRELUDE: Spacing = { pattern: LITERAL_OR_GAP, after: '(,', before: '),' }
const SELECTOR: Spacing = {
  pattern: new RegExp(`(${LITERAL}|${SPACED_IN_SELECTORS})|${GAP}`, 'gi'),
  after: '(,>+~',
  before: '),>+~',
}

const SHORTER = new RegExp(
  String.raw`(?<![\w-])url\("([\w./:#?=&%~+-]+)"\)|${LITERAL}|(?<=(?:^|[ ,(/])-?)(0)(?=\.\d)|` +
    String.raw`(?<=^|[ ,])#([\da-f])\3([\da-f])\4([\da-f])\5(?=$|[ ,)])`,
  'gi',
)
/** Most values and selectors have none of these, and are spared the slower patterns. */
const MAY_BE_SHORTER = /[\t\n(,/#]| {2}|0\./
const MAY_HAVE_NEEDLESS_GAP = /[\t\n/]|[ (,:>+~] | [),>+~]|^ | $/
const STYLE_QUERY = /style\(/i

export function compactSelector(selector: string): string {
  return compact(selector, SELECTOR)
}

export function compactPrelude({ name, prelude }: AtRule): string {
  if (name === 'function' || STYLE_QUERY.test(prelude)) return prelude
  const isCondition = /^(?:media|container|supports)$/.test(name) && !/selector\(/i.test(prelude)
  return compact(prelude, isCondition ? CONDITION : PRELUDE)
}

/** Changes only the spelling of single tokens: `0.5` is `.5`, and `#ffffff` is `#fff`. */
export function compactValue({ name, value }: Declaration): string {
  if (!MAY_BE_SHORTER.test(value)) return value
  if (FREE_FORM_PROPERTY.test(name) || STYLE_QUERY.test(value) || /^progid:/i.test(value)) return value
  return compact(value, VALUE).replace(
    SHORTER,
    (token, url?: string, zero?: string, ...digits: unknown[]) => {
      // Vite puts a file name in the place of its marker, and that may need the quotes.
      if (url !== undefined) return url.includes('__VITE_') ? token : `url(${url})`
      if (zero !== undefined) return ''
      if (token[0] !== '#') return token
      const short = `#${digits.slice(0, 3).join('')}`
      // Elsewhere `red` could be a name, and make an invalid value valid.
      return short === '#f00' && name.endsWith('color') ? 'red' : short
    },
  )
}

/** Takes the spaces and comments off both ends. Other text can follow the result without joining its last token. */
export function trimCss(text: string): string {
  if (!/[\\/"'\u0080-\uffff\v]/.test(text)) return text.trim()
  return text.replace(LITERAL_OR_GAP, (token, literal: string | undefined, index: number) => {
    const end = index + token.length
    if (literal === undefined) return index === 0 || end === text.length ? '' : token
    const endsInHex = /^\\[\da-f]+$/i.test(token) && /^(?:\/\*|$)/.test(text.slice(end, end + 2))
    return endsInHex ? `${token} ` : token
  })
}

function compact(text: string, { pattern, after, before }: Spacing): string {
  if (!MAY_HAVE_NEEDLESS_GAP.test(text)) return text
  let endOfKept = -1
  return text.replace(pattern, (token, kept: string | undefined, index: number) => {
    const end = index + token.length
    if (kept !== undefined) {
      endOfKept = end
      return token
    }
    if (index === 0 || end === text.length) return ''
    const previous = index === endOfKept ? '_' : text.charAt(index - 1)
    const next = text.charAt(end)
    const wouldOpenComment = previous === '/' && next === '*'
    if ((after.includes(previous) || before.includes(next)) && !wouldOpenComment) return ''
    // A comment parts two tokens without being a space.
    return token[0] === '/' && token.replace(COMMENTS, '') === '' ? '/**/' : ' '
  })
}
