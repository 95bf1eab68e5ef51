import { COMMENT, LITERAL, maskBrackets, maskLiterals, NAME_CHARACTER, splitList } from './css-tokens.ts'
import type { Flaw } from './css-tree.ts'

const IDENTIFIER = `(?!-?\\d|-(?!${NAME_CHARACTER}))${NAME_CHARACTER}+(?!${NAME_CHARACTER})`
const TYPE = `(?:(?:${IDENTIFIER}|\\*)?\\|(?!\\|))?(?:${IDENTIFIER}|\\*)`
const SUFFIX = `[.#]${IDENTIFIER}|::?${IDENTIFIER}(?:\\(_*\\))?|\\[_+\\]`
const COMPOUND = new RegExp(`^(?:${TYPE})?(?:${SUFFIX}|&(?:${TYPE})?)*$`)
/** Types and classes in each other, as most selectors are. */
const SIMPLE_SELECTOR = /^\.?[a-z][\w-]*(?:(?: \.?|\.)[a-z][\w-]*)*$/
const COMMENT_OR_LITERAL = new RegExp(`${COMMENT}|${LITERAL}`, 'gi')
const COMBINATOR = /[ \t\n]*(?:[>+~]|\|\|)[ \t\n]*|[ \t\n]+/
const FOREIGN_TOKEN = new RegExp(String.raw`[@\\!<]|[/*]/|:[ \t\n]|(?<!${NAME_CHARACTER})-->`)
const PSEUDO = /::?[\w-]+(?![\w(-])/g
const AFTER_PSEUDO_ELEMENT = /::(?:before|after|first-line|first-letter)[ \t\n>+~]+[^ \t\n,]/i
/** Ways into components that browsers once had, and that Vue and Angular still read. */
const PIERCING = />>>|\/deep\//g

/** Pseudo-classes that browsers agree on. */
const PLAIN_PSEUDO = new RegExp(
  `:(?:${`active any-link checked default defined disabled empty enabled focus(?:-visible|-within)? host hover
  in-range indeterminate invalid link optional out-of-range placeholder-shown read-only read-write required root scope
  target valid visited (?:first|last|only)-(?:child|of-type)`.replace(/\s+/g, '|')})(?![\\w(-])|` +
    String.raw`:nth-(?:last-)?(?:child|of-type)\( *(?:odd|even|\d+|-?\d*n(?: *[+-] *\d+)?) *\)|:(?:dir|lang)\([a-z][a-z-]*\)|` +
    String.raw`\[ *${IDENTIFIER} *(?:[~|^$*]?= *(?:"+|${IDENTIFIER})(?: i)? *)?\]`,
  'g',
)
const INNERMOST_LIST = /:(is|where|not|has|host)\(([^()]*)\)/g

/** The pseudo-classes and pseudo-elements without arguments, in a selector whose literals are masked. */
export function pseudosIn(masked: string): { name: string; index: number }[] {
  return [...masked.matchAll(PSEUDO)].map(({ 0: name, index }) => ({ name, index }))
}

/** Whether a list has the form of selectors. It says nothing of the names and arguments in it. */
export function isWellFormed(selectors: string): boolean {
  if (SIMPLE_SELECTOR.test(selectors)) return true
  const masked = outlineOf(selectors).replace(PIERCING, ' ')
  return masked.split(',').every((selector) => {
    const compounds = selector.trim().split(COMBINATOR)
    if (compounds.length > 1 && compounds[0] === '') compounds.shift()
    return compounds.every((compound) => compound !== '' && COMPOUND.test(compound))
  })
}

/** Whether the text has what no selector ever will, such as `//` or the `color: red` before a missing semicolon. */
export function isNoSelector(text: string): boolean {
  return FOREIGN_TOKEN.test(text) && FOREIGN_TOKEN.test(outlineOf(text).replace(PIERCING, ' '))
}

export function noSelector(text: string, start: number): Flaw {
  return { message: `${shown(text)} is not a selector`, start, isSyntaxError: true }
}

/** For a message. */
export function shown(selectors: string): string {
  return `"${selectors.trim().replace(/\s+/g, ' ').slice(0, 60)}"`
}

export function goesOnAfterPseudoElement(selectors: string): boolean {
  return AFTER_PSEUDO_ELEMENT.test(maskBrackets(selectors))
}

/**
 * Whether every browser takes each selector of the list. Only then does `:is()` mean the same as the list: it forgives
 * an unknown selector, for which a browser drops the whole rule, and it cannot hold a pseudo-element.
 */
export function isPlain(selectors: string): boolean {
  if (SIMPLE_SELECTOR.test(selectors)) return true
  if (selectors.includes('/*')) return false
  let rest = maskLiterals(selectors).replace(PLAIN_PSEUDO, '.x')
  for (let before = ''; before !== rest; ) {
    before = rest
    rest = rest.replace(INNERMOST_LIST, (whole, name: string, list: string) => {
      const isValid =
        name === 'has'
          ? !list.includes('.HAS') && isBasic(list.replace(/(^|,)\s*[>+~]/g, '$1'))
          : isBasic(list)
      if (!isValid || (name === 'host' && /[\s,>+~]/.test(list))) return whole
      return name === 'has' || list.includes('.HAS') ? '.HAS' : '.x'
    })
  }
  return isBasic(rest)
}

/** Comments go first: as spaces they would part a compound. */
function outlineOf(selectors: string): string {
  return maskBrackets(selectors.replace(COMMENT_OR_LITERAL, (token) => (token[0] === '/' ? '' : token)))
}

function isBasic(selectors: string): boolean {
  const hasNoOther = !/[:[&|/]|>>/.test(selectors)
  return hasNoOther && isWellFormed(selectors) && splitList(selectors).every((one) => !/^\s*[>+~]/.test(one))
}
