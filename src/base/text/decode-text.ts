import { isUtf8 } from 'node:buffer'
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

/**
 * Reads the bytes of a text file as editors save them, without the byte-order mark. A mark decides first, then
 * UTF-16's zero bytes, then a stylesheet's `@charset`, then valid UTF-8, then the encoding that the file or its sender
 * `declared`, then Windows-1252.
 */
export function decodeText(bytes: Buffer, declared?: string): string {
  const charset = bytes[0] === AT_SIGN ? charsetOf(bytes.toString('latin1', 0, 100)) : undefined
  if (charset !== undefined) return new TextDecoder(charset).decode(bytes)
  const utf16 = utf16ByteOrder(bytes)
  if (utf16 === undefined && isUtf8(bytes)) return bytes.toString('utf8', hasUtf8Mark(bytes) ? 3 : 0)

  // Loaded late because it is rarely needed. Node 20's own TextDecoder misreads Windows-1252.
  const iconv: typeof import('iconv-lite') = require('iconv-lite')
  if (utf16 !== undefined) return iconv.decode(bytes, utf16)
  const trusted =
    declared !== undefined && !MEANS_WINDOWS_1252.test(declared) && iconv.encodingExists(declared)
  if (trusted && !hasUtf8Mark(bytes)) return iconv.decode(bytes, declared)
  const asWindows1252 = (text: string): string => iconv.decode(Buffer.from(text, 'latin1'), 'windows-1252')
  const text = bytes.toString('latin1', hasUtf8Mark(bytes) ? 3 : 0)
  const strays = text.replace(UTF8_SEQUENCE, '').replace(/[^\x80-\xff]+/g, '').length
  if (strays > (text.match(UTF8_SEQUENCE)?.length ?? 0)) return asWindows1252(text)
  // Mostly UTF-8, with a few bytes that another editor left.
  return text.replace(SEQUENCE_OR_STRAY, (found) =>
    found.length > 1 ? Buffer.from(found, 'latin1').toString() : asWindows1252(found),
  )
}

/**
 * The encoding that a stylesheet's first bytes name, in the one spelling that browsers take. Not for the Western
 * encodings and Unicode, which the bytes tell better: such a rule often stays when an editor saves the file as UTF-8.
 */
export function charsetOf(text: string): string | undefined {
  const [, label] = /^@charset "([^"]*)";/.exec(text) ?? []
  if (label === undefined) return undefined
  try {
    const { encoding } = new TextDecoder(label)
    return /^(?:utf-|windows-1252)/.test(encoding) ? undefined : encoding
  } catch {
    return undefined
  }
}

const AT_SIGN = 0x40
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g
const SEQUENCE_OR_STRAY = new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, 'g')

// Browsers read Latin-1 and ASCII as Windows-1252, and a UTF label is wrong if the bytes got this far.
const MEANS_WINDOWS_1252 = /^(?:utf-?\d+.*|iso-?8859-1|latin-?1|(?:us-)?ascii)$/i

function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
}

function utf16ByteOrder(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes
  if (first === 0xff && second === 0xfe) return 'utf-16le'
  if (first === 0xfe && second === 0xff) return 'utf-16be'
  if (bytes.length % 2 === 1 || (first === 0) === (second === 0)) return undefined
  return first === 0 ? 'utf-16be' : 'utf-16le'
}
