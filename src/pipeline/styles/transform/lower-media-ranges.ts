import { splitList } from './css-tokens.ts'

const LENGTH = String.raw`(\d*\.?\d+(?:px|r?em))`
const RANGE = new RegExp(
  String.raw`\(\s*(?:${LENGTH}\s*([<>]=?)\s*)?(width|height)(?:\s*([<>]=?)\s*${LENGTH})?\s*\)`,
  'gi',
)
/** Browsers allow `min-` and `max-` a rounding error, so these are not the exact opposite of `<` and `>`. */
const FINE_LENGTH = /\.\d\d/

/** Writes `(width >= 40em)` as `(min-width:40em)`. A query that has no exact older form stays. */
export function lowerMediaRanges(queries: string): string {
  return /[<>]/.test(queries) ? splitList(queries).map(lowerQuery).join(',') : queries
}

function lowerQuery(query: string): string {
  if (/\b(?:not|or)\b|[\w\\]\(/i.test(query)) return query
  const lowered = query.replace(RANGE, (range, ...groups: (string | undefined)[]) => {
    const [left, leftSign, feature = '', rightSign, right] = groups
    if (leftSign && rightSign && leftSign[0] !== rightSign[0]) return range
    const bounds = [
      leftSign && bound(feature, leftSign[0] === '<', leftSign, left),
      rightSign && bound(feature, rightSign[0] === '>', rightSign, right),
    ].filter((text) => text !== undefined)
    return bounds.length === 0 || bounds.includes('') ? range : bounds.join(' and ')
  })
  // The one form of a negation that browsers without ranges understand.
  return lowered.replace(/^\s*\(not (\([^()]*\))\)\s*$/, 'not all and $1')
}

function bound(feature: string, isLower: boolean, sign: string, length = ''): string {
  if (sign.endsWith('=')) return `(${isLower ? 'min' : 'max'}-${feature}:${length})`
  return FINE_LENGTH.test(length) ? '' : `(not (${isLower ? 'max' : 'min'}-${feature}:${length}))`
}
