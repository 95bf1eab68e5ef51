import { FIND_TAGS } from './find-tags.wasm.ts'
import { skipToken } from './skip-markup.ts'
import { RAW_TEXT_ELEMENTS, readToken } from './tokenizer.ts'

/** What can stay open over other tags, and so swallow the end of the body. */
const OPENERS = ['!--', ...RAW_TEXT_ELEMENTS, 'template', 'svg', 'math']
const OPENER = new RegExp(`<(?:${OPENERS.join('|')})`, 'iy')
const AFTER_EQUALS = /(?<==\s*)["']/y

const TEXT_START = 48
const WINDOW = 64 * 1024

interface Search {
  readonly bytes: Buffer
  next(at: number, end: number): number
}

/** Node's types leave WebAssembly out, and `node --jitless` has none. */
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object
  Instance: new (module: object) => { exports: { memory: { buffer: ArrayBuffer }; next: Search['next'] } }
}

let search: Search | false | undefined

/**
 * Whether something that starts between `start` and `end` may still be open at `end`. `false` is certain. Reading every
 * tag would take as long as all else that a page costs, so this looks only at what may open and at the last quotes.
 */
export function mayBeLeftOpen(html: string, start: number, end: number): boolean {
  search ??= loadSearch()
  if (search === false) return true
  const { bytes, next } = search
  const lastQuotes = new Map<string, number>()
  // An opener inside another is read again, since the outer one may be mere text in an attribute.
  let mayRead = 4 * (end - start)

  for (let from = start; from < end; from += WINDOW) {
    // Characters above 255 lose their high byte here, which can only make more of them look like an opener.
    const written = bytes.write(html.slice(from, from + WINDOW + '!--'.length), TEXT_START, 'latin1')
    const last = TEXT_START + Math.min(written, WINDOW, end - from)
    for (let at = next(TEXT_START, last); at < last; at = next(at + 1, last)) {
      const position = from + at - TEXT_START
      const closed = endOfOpener(html, position)
      mayRead -= closed - position
      if (closed > end || mayRead < 0) return true
    }
    for (const quote of `"'`) {
      const at = bytes.lastIndexOf(quote.charCodeAt(0), last - 1)
      if (at >= TEXT_START) lastQuotes.set(quote, from + at - TEXT_START)
    }
  }
  // An attribute's value that is still open began with the last quote of its kind.
  return [...lastQuotes].some(([quote, at]) => matchesAt(AFTER_EQUALS, html, html.lastIndexOf(quote, at)))
}

/** The end of a fragment, or the start of what it may leave open. */
export function findFragmentEnd(html: string): number {
  const isDoubtful = html.lastIndexOf('<') > html.lastIndexOf('>') || mayBeLeftOpen(html, 0, html.length)
  let position = isDoubtful ? 0 : html.length
  for (let token = readToken(html, position); token !== undefined; token = readToken(html, position)) {
    const end = skipToken(html, token)
    if (end === undefined) break
    position = end
  }
  return position
}

function endOfOpener(html: string, position: number): number {
  if (!matchesAt(OPENER, html, position)) return position
  const token = readToken(html, position)
  return (token && skipToken(html, token)) ?? Number.POSITIVE_INFINITY
}

function matchesAt(pattern: RegExp, html: string, position: number): boolean {
  pattern.lastIndex = position
  return pattern.test(html)
}

function loadSearch(): Search | false {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(FIND_TAGS, 'base64')))
    const bytes = Buffer.from(exports.memory.buffer)
    const initials = [...new Set(OPENERS.map((name) => name[0]))]
    for (const name of OPENERS) {
      for (const letter of [0, 1, 2]) {
        const entry = 16 * letter + (name.charCodeAt(letter) & 15)
        bytes[entry] = (bytes[entry] ?? 0) | (1 << (initials.indexOf(name[0]) % 8))
      }
    }
    return { bytes, next: exports.next }
  } catch {
    return false
  }
}
