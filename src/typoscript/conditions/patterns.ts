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
  let retry: { at: number; next: number } | undefined
  let next = 0
  for (let at = 0; at < characters.length; ) {
    if (wanted[next] === '*') retry = { at, next: ++next }
    else if (wanted[next] === '?' || wanted[next] === characters[at]) [at, next] = [at + 1, next + 1]
    else if (retry) [at, next] = [++retry.at, retry.next]
    else return false
  }
  return wanted.slice(next).every((character) => character === '*')
}
