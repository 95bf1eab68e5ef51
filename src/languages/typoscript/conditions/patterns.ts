import { pcreToRegExp } from '../../php/index.ts'
import { ConditionError } from './condition-error.ts'

/** Whether a text matches a pattern in PHP's form, such as `/^de/i` or `#^/shop#`. */
export function matchesPattern(text: string, pattern: string): boolean {
  try {
    return pcreToRegExp(pattern).test(text)
  } catch (cause) {
    const message = `${pattern} is no regular expression that can be used. Write it like "/^de/i".`
    throw new ConditionError(1523, message, {}, { cause })
  }
}

/** Whether the whole text fits a pattern in which `*` is any text and `?` any character. */
export function fitsWildcards(text: string, pattern: string): boolean {
  // Not a regular expression: the text may be a visitor's, and several stars would backtrack for very long.
  const characters = [...text]
  const wanted = [...pattern]
  // The latest star: where the pattern goes on after it, and where the text that it covers ends.
  let star: { readonly next: number; end: number } | undefined
  let at = 0
  let next = 0
  while (at < characters.length) {
    if (wanted[next] === '*') {
      next++
      star = { next, end: at }
    } else if (wanted[next] === '?' || wanted[next] === characters[at]) {
      at++
      next++
    } else if (star) {
      star.end++
      at = star.end
      next = star.next
    } else return false
  }
  return wanted.slice(next).every((character) => character === '*')
}
