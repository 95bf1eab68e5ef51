/** Unlike JavaScript, PHP keeps no-break spaces and form feeds. */
const WHITE_SPACE = ' \t\n\r\0\v'
/** No white space has a higher code. */
const SPACE = 32

/** `trim`. In the list of characters, `a..z` is a range. */
export function trim(text: string, characters = WHITE_SPACE): string {
  if (text === '') return text
  if (characters === WHITE_SPACE && text.charCodeAt(0) > SPACE && text.charCodeAt(text.length - 1) > SPACE)
    return text
  return trimEnd(trimStart(text, characters), characters)
}

/** `ltrim`. */
export function trimStart(text: string, characters = WHITE_SPACE): string {
  let start = 0
  for (const character of text) {
    if (!isListed(character, characters)) break
    start += character.length
  }
  return text.slice(start)
}

/** `rtrim`. */
export function trimEnd(text: string, characters = WHITE_SPACE): string {
  let end = text.length
  while (end > 0) {
    const isPair = (text.codePointAt(end - 2) ?? 0) > 0xffff
    const character = text.slice(end - (isPair ? 2 : 1), end)
    if (!isListed(character, characters)) break
    end -= character.length
  }
  return text.slice(0, end)
}

function isListed(character: string, characters: string): boolean {
  if (!characters.includes('..')) return characters.includes(character)
  const ranges = [...characters.matchAll(/(.)(?:\.\.(.))?/gsu)]
  return ranges.some(([, first = '', last = first]) => character >= first && character <= last)
}
