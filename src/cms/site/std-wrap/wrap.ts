import { trim } from '../../../languages/php/index.ts'

/** Puts the content between the two trimmed halves of a wrap: `wrap('x', '<b> | </b>')` is `<b>x</b>`. */
export function wrap(content: string, wrapping: string | undefined, splitChar = '|'): string {
  if (!wrapping || wrapping === '0') return content
  const [before = '', after = ''] = wrapping.split(splitChar || '|')
  return trim(before) + content + trim(after)
}

/** Wraps with the white space kept. The wrap has three marks: `| before | after |`. */
export function noTrimWrap(content: string, wrapping: string, splitChar = '|'): string {
  const [, before = '', after = ''] = wrapping.split(splitChar || '|')
  return before + content + after
}
