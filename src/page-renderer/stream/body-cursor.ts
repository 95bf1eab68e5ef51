import { closesDocument, isSelfClosing, readToken, skipSpace, type Token } from '../document/index.ts'

/** Inside these, a `<link>` is inert, dropped, or ends the element. */
const UNSAFE_INSIDE = new Set(['template', 'svg', 'math', 'select', 'colgroup'])
/** A line break right after these is dropped, and one after our tag would show. */
const DROPS_NEWLINE = new Set(['pre', 'listing'])

/** What one step through the text found. */
export interface Progress {
  /** The text before this position can leave. After it come an unfinished token, or what may be the document's end. */
  readonly ready: number
  /** The first place before `ready` where tags can go. */
  readonly safe: number | undefined
}

/** Follows the body of a page that arrives in pieces. Each call gets the text from the last `ready` on. */
export class BodyCursor {
  /** The outermost unsafe element, and how many of its name are open. */
  #inside = ''
  #depth = 0
  #previous: Token | undefined

  /** The end tags for an unsafe element that the body has left open. */
  get missingEndTags(): string {
    return `</${this.#inside}>`.repeat(this.#depth)
  }

  advance(html: string): Progress {
    let ready = 0
    let safe: number | undefined
    let isEnding = false
    for (let token = readToken(html, 0); token !== undefined; token = readToken(html, token.end)) {
      isEnding = this.#depth === 0 && (closesDocument(token) || (isEnding && isBlank(html, token)))
      if (isEnding) continue
      if (safe === undefined && this.#isSafeBefore(html, token)) safe = token.start
      this.#pass(html, token)
      ready = token.end
    }
    return { ready, safe }
  }

  #isSafeBefore(html: string, token: Token): boolean {
    const previous = this.#previous
    if (this.#depth > 0) return false
    if (token.kind !== 'text') return true
    // Text that goes on from the last piece may be in the middle of a character or an entity.
    if (previous?.kind === 'text') return false
    return !(
      previous?.kind === 'start-tag' &&
      DROPS_NEWLINE.has(previous.name) &&
      isBlankAt(html, token.start)
    )
  }

  #pass(html: string, token: Token): void {
    this.#previous = token
    const { kind, name } = token
    if (this.#depth > 0 && name === this.#inside) {
      if (kind === 'end-tag') this.#depth--
      else if (opens(html, token)) this.#depth++
    } else if (this.#depth > 0) {
      // The end tag of a colgroup is optional.
      if (this.#inside === 'colgroup' && name !== '' && name !== 'col') this.#depth = 0
    } else if (kind === 'start-tag' && UNSAFE_INSIDE.has(name) && opens(html, token)) {
      this.#inside = name
      this.#depth = 1
    }
  }
}

function opens(html: string, token: Token): boolean {
  if (token.name === 'svg' || token.name === 'math') return !isSelfClosing(html, token)
  return true
}

function isBlank(html: string, { kind, start, end }: Token): boolean {
  return kind === 'comment' || (kind === 'text' && skipSpace(html, start) >= end)
}

function isBlankAt(html: string, position: number): boolean {
  return skipSpace(html, position) > position
}
