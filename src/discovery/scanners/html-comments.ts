import { Cursor } from '../expressions/cursor.ts'
import type { Scanner } from '../use.ts'

/** A use in an HTML comment still runs on the server. Its author takes it for gone, though, and may delete the file. */
export function lenientInHtmlComments(scan: Scanner): Scanner {
  return (text, file) => {
    const uses = scan(text, file)
    if (uses.length === 0 || !text.includes('<!--')) return uses
    const isComment = new Uint8Array(text.length)
    const cursor = new Cursor(text)
    for (const { index } of cursor.each(/<!--/g)) {
      if (cursor.take(/-->/g)) isComment.fill(1, index, cursor.offset)
    }
    return uses.map((use) => (isComment[use.offset] ? { ...use, optional: true } : use))
  }
}
