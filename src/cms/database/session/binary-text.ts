import { isUtf8 } from 'node:buffer'
import type { AnyRow } from '../dialects/dialect.ts'

/** TYPO3 keeps JSON in these, under a binary type. */
export const DIFF_SOURCES: ReadonlySet<string> = new Set(['l10n_diffsource', 'l18n_diffsource'])

/** Turns the bytes in these fields into the text that PHP would see. Bytes that are no text stay a Buffer. */
export function decodeBinaryText(rows: readonly AnyRow[], fields: ReadonlySet<string>): void {
  const [first] = rows
  if (first === undefined) return
  for (const field of fields) {
    if (field in first) for (const row of rows) row[field] = decode(row[field])
  }
}

function decode(value: unknown): unknown {
  const view = value instanceof ArrayBuffer ? new Uint8Array(value) : value
  if (!(view instanceof Uint8Array)) return value
  if (view.length === 0) return ''
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.length)
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : bytes
}
