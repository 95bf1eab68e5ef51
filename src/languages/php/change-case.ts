/** A letter and the letters after it. Apostrophes and accents don't end a word. */
const WORD = /\p{Cased}[\p{Cased}\p{Case_Ignorable}]*/gu

/** `mb_strtoupper`. */
export function upperCase(text: string): string {
  return text.toUpperCase()
}

/** `mb_strtolower`. */
export function lowerCase(text: string): string {
  return text.toLowerCase()
}

/** `ucfirst`, for every alphabet. */
export function upperCaseFirst(text: string): string {
  return text.replace(/^./u, upperCase)
}

/** `lcfirst`, for every alphabet. */
export function lowerCaseFirst(text: string): string {
  return text.replace(/^./u, lowerCase)
}

/** `mb_convert_case` with `MB_CASE_TITLE`: each word starts with a capital, and the rest is lower case. */
export function titleCase(text: string): string {
  return text.replace(WORD, (word) => upperCaseFirst(lowerCase(word)))
}
