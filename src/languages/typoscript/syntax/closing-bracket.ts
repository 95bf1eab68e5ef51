const PARENTHESES = /[()]/g
const BRACKETS_AND_STRINGS = /[[\]]|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?/g
const BRACKETS = /[[\]]/g

/** The index of the `)` that closes the `(` with which the text starts. */
export function closingParenthesis(text: string): number | undefined {
  return findClosing(text, PARENTHESES, ')')
}

/** The index of the `]` that ends a condition. One with an unclosed string still ends, and fails later. */
export function closingBracket(text: string): number | undefined {
  return findClosing(text, BRACKETS_AND_STRINGS, ']') ?? findClosing(text, BRACKETS, ']')
}

function findClosing(text: string, tokens: RegExp, closer: string): number | undefined {
  let depth = 0
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (token === text[0]) depth++
    else if (token === closer && --depth === 0) return index
  }
  return undefined
}
