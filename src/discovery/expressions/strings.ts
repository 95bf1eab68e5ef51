/** A pattern for text in either quotes. An unclosed string runs to the end, so that nothing is read twice. */
export const QUOTED = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?|'[^'\\]*(?:\\[^][^'\\]*)*'?`

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,5})\}|\r?\n|([\s\S]))/g
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' }

/** The value of a JavaScript string literal, given with its quotes. */
export function decodeJavaScriptString(literal: string): string {
  return literal.slice(1, -1).replace(ESCAPE, (_, byte, unit, point, character = '') => {
    const hex = byte ?? unit ?? point
    return hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : (CONTROLS[character] ?? character)
  })
}

/** The value of a literal in which a backslash escapes only the quote. */
export function decodePlainString(literal: string): string {
  const quote = literal.charAt(0)
  return literal.slice(1, -1).replaceAll(`\\${quote}`, quote)
}
