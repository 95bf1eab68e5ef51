import { LimitError } from '../../../base/errors/index.ts'
import type { Link } from '../dialects/dialect.ts'

/** No server is set up to take less, so a smaller statement is sent without asking. */
const ALWAYS_FITS = 1_000_000
/** UTF-8 takes at most this many bytes for one unit of a JavaScript string. */
const BYTES_PER_UNIT = 3
/** The protocol gives each value a type and a length. */
const BYTES_PER_VALUE = 12
const LONGEST_SHOWN_SQL = 200

/** At least as many bytes as the values take on their way, found without reading them. */
export function mostBytesOf(values: readonly unknown[]): number {
  let bytes = 0
  for (const value of values) bytes += BYTES_PER_VALUE + String(value).length * BYTES_PER_UNIT
  return bytes
}

/** Whether a statement with that many bytes of values fits into any server's packets. */
export function alwaysFits(bytes: number): boolean {
  return bytes <= ALWAYS_FITS
}

/** MariaDB answers a statement that is too large by closing the connection, often without saying why. */
export async function checkPacketSize(link: Link, sql: string, values: readonly unknown[]): Promise<void> {
  if (alwaysFits(Math.max(mostBytesOf(values), mostBytesOf([sql])))) return
  const limit = Number((await link.run('SELECT @@max_allowed_packet AS bytes', [])).rows[0]?.bytes)
  // The text and the values travel in packets of their own.
  const [ofText, ofValues] = [[sql], values].map((parts) =>
    parts.reduce<number>((sum, part) => sum + BYTES_PER_VALUE + Buffer.byteLength(String(part)), 0),
  )
  const bytes = Math.max(ofText ?? 0, ofValues ?? 0)
  if (bytes < limit) return
  const message =
    `A statement has ${bytes} bytes, and the server takes ${limit}. Store less in one row, or raise the ` +
    `server's max_allowed_packet.\n${sql.slice(0, LONGEST_SHOWN_SQL)}`
  throw new LimitError(9560, message, { limit })
}
