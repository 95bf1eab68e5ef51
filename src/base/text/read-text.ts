import { readFileSync } from 'node:fs'
import { charsetOf, decodeText } from './decode-text.ts'

// What UTF-16 and invalid UTF-8 leave in a text that was read as UTF-8.
const MISREAD = /[\0\ufffd]/

/** The text of a file, however its editor saved it: see `decodeText`. */
export function readText(file: string): string {
  // Node reads UTF-8 in one native call, which for small files is faster than asking for their bytes.
  const text = readFileSync(file, 'utf8')
  if (MISREAD.test(text) || charsetOf(text)) return decodeText(readFileSync(file))
  return text.startsWith('\ufeff') ? text.slice(1) : text
}
