const UNSAFE = /[^\w #.,%+\-/*()\u00a0-\uffff]/g
// A star beside a slash opens or closes a comment, and at either end the slash may be the template's.
const COMMENT_STAR = /(?<![^/])\*|\*(?![^/])/g

/**
 * Writes a value for use in a CSS declaration, string or `url()`. It cannot end any of them or bring a `url()`
 * of its own. `#fff`, `1.5rem`, `rgb(0 0 0 / 50%)` and numbers stay as they are.
 *
 * @example
 * `.card { color: ${escapeCssValue(theme.color)} }`
 */
export function escapeCssValue(value: unknown): string {
  const text = String(value ?? '')
  const escaped = text.replace(UNSAFE, hexEscape).replace(COMMENT_STAR, hexEscape)
  const keepsParentheses = isBalanced(text) && !/url\(/i.test(text)
  return keepsParentheses ? escaped : escaped.replace(/[()]/g, hexEscape)
}

function hexEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(16)} `
}

function isBalanced(text: string): boolean {
  let depth = 0
  for (const character of text) {
    if (character === '(') depth++
    if (character === ')' && --depth < 0) return false
  }
  return depth === 0
}
