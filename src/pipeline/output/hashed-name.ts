import { createHash } from 'node:crypto'
import { posix } from 'node:path'

const LONGEST_STEM = 48
const HASHED_NAME = /^([\w-]+-[\da-f]{12})([\da-f]{4})(\.[a-z\d]+)$/

/** The ending of a published folder's name. */
export const FOLDER_TYPE = '.dir'

/** A SHA-256 in hex. */
export function digestOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}

export function integrityOf(bytes: Buffer): string {
  return `sha384-${createHash('sha384').update(bytes).digest('base64')}`
}

/**
 * A URL-safe name such as `card-0123456789abcdef.css` for the file at `path`. The last four digits are a checksum
 * of the rest, which tells our names from those of any other file in the same folder.
 */
export function hashedName(path: string, type: string, content: string | Buffer): string {
  const plain = posix.parse(path.replaceAll('\\', '/')).name.normalize('NFKD').replace(/\p{M}/gu, '')
  const stem = plain.match(/\w+/g)?.join('-').slice(0, LONGEST_STEM) ?? 'file'
  const start = `${stem}-${digestOf(content).slice(0, 12)}`
  const end = /^\.[a-z\d]{1,16}$/.test(type) ? type : '.bin'
  return start + checksumOf(start, end) + end
}

/** Whether `hashedName` could have given this name. */
export function isHashedName(name: string): boolean {
  const [, start = '', checksum, end = ''] = HASHED_NAME.exec(name) ?? []
  return checksum !== undefined && checksum === checksumOf(start, end)
}

function checksumOf(start: string, end: string): string {
  return digestOf(start + end).slice(0, 4)
}
