// Patterns for the tokens of CSS Syntax 3 inside which punctuation means nothing. They expect "\n" as the only line
// end and the flag "i". None can fail once it has begun, so none backtracks.
export const SPACE = '[ \\t\\n]'
export const COMMENT = String.raw`/\*[^]*?(?:\*/|$)`
export const ESCAPE = String.raw`\\(?:[\da-f]{1,6}${SPACE}?|[^]|$)`
/** `\w`, `-` and all beyond ASCII. Written as a range of those, it takes long to compile with the flag "i". */
export const NAME_CHARACTER = String.raw`[^\0-,./:-@[-^\x60{-\x7f]`

const quoted = (quote: string): string =>
  String.raw`${quote}[^${quote}\\\n]*(?:${ESCAPE}[^${quote}\\\n]*)*(?:${quote}|\n|$)`

/** Includes a string that a line end or the end of the file cuts short. */
export const STRING = `${quoted('"')}|${quoted("'")}`
const UNQUOTED_URL = String.raw`(?<!${NAME_CHARACTER}|[#@])url\((?!${SPACE}*["'])[^)\\]*(?:${ESCAPE}[^)\\]*)*\)?`
export const LITERAL = `${STRING}|${UNQUOTED_URL}|${ESCAPE}`

const MASKED = new RegExp(`${COMMENT}|${LITERAL}`, 'gi')
const BRACKET = /[()[\]]/g
/** Outside a string this is no escape. */
const STRAY_BACKSLASH = '\\\n'

/** The text at the same length, with comments as spaces, escapes as `_` and strings and URLs as `"`. */
export function maskLiterals(text: string): string {
  return text.replace(MASKED, (token) =>
    token === STRAY_BACKSLASH
      ? token
      : (token[0] === '/' ? ' ' : token[0] === '\\' ? '_' : '"').repeat(token.length),
  )
}

/** Like `maskLiterals`, with `_` for all that stands between brackets too. */
export function maskBrackets(text: string): string {
  const masked = maskLiterals(text)
  let result = ''
  let depth = 0
  for (const { 0: bracket, index } of masked.matchAll(BRACKET)) {
    if (bracket === '(' || bracket === '[') {
      if (depth++ === 0) result += masked.slice(result.length, index + 1)
    } else if (depth > 0 && --depth === 0) result = result.padEnd(index, '_')
  }
  return result + masked.slice(result.length)
}

/** Splits a list of selectors or media queries at its own commas. */
export function splitList(text: string): string[] {
  let start = 0
  return maskBrackets(text)
    .split(',')
    .map(({ length }) => {
      start += length + 1
      return text.slice(start - length - 1, start - 1)
    })
}
