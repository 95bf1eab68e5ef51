/** The items of a comma list, trimmed, without the empty ones. */
export function commaList(list = ''): string[] {
  return list
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '')
}
