import { isUtf8 } from 'node:buffer'
import { LimitError } from '../../base/errors/index.ts'
import { escapeHtml } from '../../base/html/index.ts'
import {
  applyEdits,
  type DocumentParts,
  fillDocument,
  findMarkers,
  unescapeMarkers,
} from '../document/index.ts'
import { BodyCursor } from './body-cursor.ts'
import { findEndOfHead } from './find-end-of-head.ts'

export const MAX_BUFFERED_BYTES = 64 * 1024 * 1024

const ALWAYS_RESCANNED_BYTES = 256 * 1024
const BYTE_ORDER_MARK = '\xef\xbb\xbf'
const EMPTY_BODY = '<body></body>'

/** The markup of a page, as a stream asks for it. */
export interface StreamedMarkup {
  opening(isDocument: boolean, head: string): DocumentParts
  late(): string
  closing(): { tags: string; ending: string }
  /** The markers that `asset.place()` has given out so far. */
  places(): { readonly cssPlace?: string; readonly scriptsPlace?: string }
}

/**
 * Fills a page that arrives in pieces, holding back only an unfinished tag and the document's end. It reads bytes as
 * Latin-1, in which HTML's syntax is the same as in UTF-8, so no character can be split or changed.
 */
export class PageStream {
  readonly #markup: StreamedMarkup
  #cursor: BodyCursor | undefined
  #pending = ''
  /** The length at which `pending` last led nowhere. */
  #stuckAt = 0
  /** Tags that wait for a safe place. */
  #waiting = ''

  constructor(markup: StreamedMarkup) {
    this.#markup = markup
  }

  /** Whether the head has left. A page that ends before that is for `inject()`. */
  get hasBegun(): boolean {
    return this.#cursor !== undefined
  }

  /** Gives the bytes that can leave now. */
  write(chunk: Buffer): Buffer {
    this.#append(chunk)
    const { length } = this.#pending
    if (this.hasBegun && length - chunk.length > MAX_BUFFERED_BYTES) {
      const message = `One tag, comment or script of this page is longer than ${MAX_BUFFERED_BYTES} bytes, or was never closed.`
      throw new LimitError(3201, message, { limit: MAX_BUFFERED_BYTES })
    }
    // Reading a huge unfinished token again for each piece would take quadratic time.
    if (this.#stuckAt > ALWAYS_RESCANNED_BYTES && length < this.#stuckAt * 1.25) return Buffer.alloc(0)
    const ready = (this.hasBegun ? '' : this.#takeHead()) + this.#takeBody()
    this.#stuckAt = this.#pending.length
    return Buffer.from(ready, 'latin1')
  }

  /** Gives all the rest. */
  end(chunk?: Buffer): Buffer {
    if (chunk !== undefined) this.#append(chunk)
    let body = this.#takeBody()
    const closing = this.#markup.closing()
    let tags = this.#waiting + toBytes(closing.tags)
    const { scriptsPlace } = this.#markup.places()
    if (scriptsPlace !== undefined) {
      const { usable, removals } = findMarkers(this.#pending, scriptsPlace)
      const last = this.#cursor?.missingEndTags === '' ? usable.at(-1) : undefined
      const edits = removals.map((edit) => (edit.start === last ? { ...edit, text: tags } : edit))
      this.#pending = applyEdits(this.#pending, edits)
      if (last !== undefined) tags = ''
      this.#waiting = ''
      body += this.#takeBody(this.#pending.length)
    }
    tags += toBytes(closing.ending)
    const endTags = tags === '' ? '' : (this.#cursor?.missingEndTags ?? '')
    return Buffer.from(body + endTags + tags + this.#pending, 'latin1')
  }

  #append(chunk: Buffer): void {
    const { cssPlace, scriptsPlace } = this.#markup.places()
    this.#pending = unescapeMarkers(this.#pending + chunk.toString('latin1'), [cssPlace, scriptsPlace])
    if (this.hasBegun && cssPlace !== undefined) this.#pending = this.#pending.replaceAll(cssPlace, '')
  }

  /** How much of `pending` may leave. What follows the scripts' marker waits until all scripts are known. */
  #lengthBeforeScripts(): number {
    const { cssPlace, scriptsPlace } = this.#markup.places()
    const found = scriptsPlace === undefined ? -1 : this.#pending.indexOf(scriptsPlace)
    if (found !== -1) return found
    return Math.min(startOfCutMarker(this.#pending, cssPlace), startOfCutMarker(this.#pending, scriptsPlace))
  }

  #takeHead(): string {
    const mark = this.#pending.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : ''
    const html = this.#pending.slice(mark.length)
    // Anything else that starts with a high or a zero byte may be a split mark, or UTF-16.
    if (mark === '' && (BYTE_ORDER_MARK.startsWith(html) || /^(?:\xff|\xfe|.?\0)/s.test(html))) return ''
    const found = findEndOfHead(html.slice(0, this.#lengthBeforeScripts() - mark.length))
    const head = Buffer.from(html.slice(0, found?.end), 'latin1')
    if (found === undefined || !isUtf8(head) || declaresOtherCharset(head)) return ''

    const parts = this.#markup.opening(found.isDocument, head.toString())
    const filled = found.isDocument
      ? fillDocument(head.toString() + EMPTY_BODY, parts).slice(0, -EMPTY_BODY.length)
      : fillDocument('', parts)
    this.#cursor = new BodyCursor()
    this.#pending = html.slice(found.end)
    this.#append(Buffer.alloc(0))
    return mark + toBytes(filled)
  }

  #takeBody(length = this.#lengthBeforeScripts()): string {
    if (this.#cursor === undefined) return ''
    this.#waiting += toBytes(this.#markup.late())
    const html = this.#pending
    const { ready, safe } = this.#cursor.advance(html.slice(0, length))
    this.#pending = html.slice(ready)
    if (safe === undefined || this.#waiting === '') return html.slice(0, ready)
    const tags = this.#waiting
    this.#waiting = ''
    return html.slice(0, safe) + tags + html.slice(safe, ready)
  }
}

/** A piece may end inside an escaped marker. Gives the length of `text` where it does not. */
function startOfCutMarker(text: string, marker: string | undefined): number {
  if (marker === undefined) return text.length
  const escaped = escapeHtml(marker)
  let start = Math.max(0, text.length - escaped.length)
  while (!escaped.startsWith(text.slice(start))) start++
  return start
}

function toBytes(text: string): string {
  return text === '' ? '' : Buffer.from(text).toString('latin1')
}

function declaresOtherCharset(head: Buffer): boolean {
  return /<meta[^>]*charset=["']?(?!utf-?8)\w/i.test(head.toString('latin1', 0, 1024))
}
