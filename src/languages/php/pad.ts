/** Callers refuse more, because the length can come from a visitor. */
export const MAX_PADDED_LENGTH = 100_000

/** `mb_str_pad`. A `side` other than `left` and `both` is the right. */
export function pad(text: string, length: number, padWith: string, side: string): string {
  const characters = [...(padWith || ' ')]
  const padding = (count: number): string =>
    Array.from({ length: count }, (_, index) => characters[index % characters.length]).join('')
  const missing = Math.max(length - [...text].length, 0)
  if (side === 'both') return padding(Math.floor(missing / 2)) + text + padding(Math.ceil(missing / 2))
  return side === 'left' ? padding(missing) + text : text + padding(missing)
}
