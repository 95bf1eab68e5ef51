/** No-break, zero-width and other characters that a paste from a web page brings, and that no editor shows. */
const INVISIBLE = String.raw`\u00a0\u00ad\u1680\u2000-\u200f\u2028-\u202f\u205f\u2060\u2066-\u2069\u3000\ufeff`
const ANY = new RegExp(`[${INVISIBLE}]`)
const BLANKS = new RegExp(`[ \\t${INVISIBLE}]+`, 'g')
const LEADING = new RegExp(`^${BLANKS.source}`)
/** These have no place in a word. Joiners and no-break spaces may have. */
const WITHOUT_WIDTH = /[\u00ad\u200b\u2060\ufeff]/g
/** From here on, a line is the author's text: a value, a modifier's argument, a condition, a path or a comment. */
const START_OF_TEXT = /=(?!<)|[(['"#]|\/[/*]|$/

/** The first invisible character of a text, as `U+00A0`. */
export function firstInvisible(text: string): string | undefined {
  const code = ANY.exec(text)?.[0].charCodeAt(0)
  return code === undefined ? undefined : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
}

export function trimInvisibleStart(text: string): string {
  return text.replace(LEADING, '')
}

/** The line with plain spaces around its keys and operators. The author's text stays as it is. */
export function withPlainSpaces(line: string): string {
  if (!ANY.test(line)) return line
  const end = line.search(START_OF_TEXT)
  const written = line.slice(0, end)
  const syntax = written.replace(WITHOUT_WIDTH, '').replace(BLANKS, (blanks, index: number, all: string) => {
    const neighbours = (all[index - 1] ?? '=') + (all[index + blanks.length] ?? '=')
    return ANY.test(blanks) && (/[=<>{}:]/.test(neighbours) || all.includes('@import')) ? ' ' : blanks
  })
  // Where the rest of the line was pasted, so was the space after its "=".
  const text = syntax === written ? line.slice(end) : line.slice(end).replace(/^=\u00a0/, '= ')
  return syntax + text
}
