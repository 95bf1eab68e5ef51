import { ConditionError } from './condition-error.ts'

const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '{': '}', '[': ']', '<': '>' }

/** A pattern in PHP's form, such as `/^de/i` or `#^/shop#`. */
export function toRegExp(pattern: string): RegExp {
  const opener = pattern.charAt(0)
  const end = pattern.lastIndexOf(CLOSERS[opener] ?? opener)
  const flags = pattern.slice(end + 1)
  const advice = `${pattern} is no regular expression. Write it like "/^de/i"; the flags are i, m, s and u.`
  if (end < 1 || /[\w\s\\]/.test(opener) || !/^[imsu]*$/.test(flags))
    throw new ConditionError(1523, advice, {})
  // JavaScript's u flag rejects escapes that PHP accepts, such as \-, so it is kept only where it is needed.
  const body = pattern.slice(1, end)
  try {
    return new RegExp(body, flags.replace('u', '') + (/\\p\{/i.test(body) ? 'u' : ''))
  } catch (cause) {
    throw new ConditionError(1524, advice, {}, { cause })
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
