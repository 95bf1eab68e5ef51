/** How deep the JSON values that we store may nest. `JSON.parse` takes any depth, but `JSON.stringify` does not. */
export const DEEPEST_JSON = 512

/** How deep the elements of XLIFF and FlexForms may nest. The XML parser is recursive. */
export const DEEPEST_XML = 200

/** A comment, CDATA or an instruction, which may hold anything, or else a tag. */
const XML_MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|(<[^!<>](?:"[^"<]*"|'[^'<]*'|[^<>"'])*>)/gs

/** Whether a value has more than `levels` of objects and arrays inside each other. */
export function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels === 0 || Object.values(value).some((child) => nestsDeeperThan(levels - 1, child))
}

/** Where the first element starts that is deeper than {@link DEEPEST_XML}. */
export function findTooDeepElement(xml: string): number | undefined {
  let depth = 0
  for (const { 1: tag, index } of xml.matchAll(XML_MARKUP)) {
    if (tag === undefined) continue
    if (tag.startsWith('</')) depth = Math.max(depth - 1, 0)
    else if (depth === DEEPEST_XML) return index
    else if (!tag.endsWith('/>')) depth++
  }
  return undefined
}
