const INSIDE_BRACES = /[\w|>:=,.()*+^/%\- \t\n\v\f\r]/
const IS_ALLOWED = Array.from({ length: 128 }, (_, code) => INSIDE_BRACES.test(String.fromCharCode(code)))

/**
 * Finds the brace pairs that hold only what Fluid's inline syntax is made of: certain characters, quoted strings and
 * other such pairs. Gives, for the index of an opening brace, that of its closing one, or -1.
 *
 * Walking backwards answers this for every brace in one pass, where trying each would take quadratic time.
 */
export function findBracePairs(text: string): (opening: number) => number {
  // For each index: where a pair ends whose content goes on from there.
  const ends = new Int32Array(text.length + 1).fill(-1)
  const endFrom = (index: number): number => ends[index] ?? -1
  const endAfter = (index: number): number => (index === -1 ? -1 : endFrom(index + 1))
  const closingOf = (opening: number): number => (text[opening + 1] === '}' ? -1 : endFrom(opening + 1))
  const nextQuote = { '"': -1, "'": -1 }

  for (let index = text.lastIndexOf('}'); index >= 0; index--) {
    const character = text[index]
    if (IS_ALLOWED[text.charCodeAt(index)]) ends[index] = endFrom(index + 1)
    else if (character === '}') ends[index] = index
    else if (character === '{') ends[index] = endAfter(closingOf(index))
    else if (character === '"' || character === "'") {
      ends[index] = endAfter(nextQuote[character])
      if (!isEscaped(text, index)) nextQuote[character] = index
    }
  }
  return closingOf
}

function isEscaped(text: string, index: number): boolean {
  let backslashes = 0
  while (text[index - backslashes - 1] === '\\') backslashes++
  return backslashes % 2 === 1
}
