/** A piece of HTML, from `start` up to but without `end`. */
export interface Token {
  /** A `raw-text` token is a whole element whose content is not markup, such as a script, with both tags. */
  readonly kind: 'text' | 'comment' | 'doctype' | 'start-tag' | 'end-tag' | 'raw-text'
  /** The tag name in lower case, or `''`. */
  readonly name: string
  readonly start: number
  readonly end: number
}

/** Elements whose content is text for a browser with scripting on. Nothing ends `plaintext`. */
export const RAW_TEXT_ELEMENTS: ReadonlySet<string> = new Set(
  'script style title textarea noscript noframes xmp iframe noembed plaintext'.split(' '),
)

/** HTML's whitespace, for a character class. `\s` would take in more, such as the no-break space. */
export const SPACE = '\\t\\n\\f\\r '

/** One attribute: the space before it, its name and its value with any quotes. It never has to backtrack. */
export const ATTRIBUTE =
  `([${SPACE}/]*)([^${SPACE}/>][^${SPACE}/>=]*)` +
  `(?:[${SPACE}]*=[${SPACE}]*("[^"]*"?|'[^']*'?|[^${SPACE}>]*))?`

// Bounded, because each repetition of a group takes room on the regular expression engine's stack.
const SOME_ATTRIBUTES = new RegExp(`(?:${ATTRIBUTE}){0,16}[${SPACE}/]*`, 'y')
const COMMENT_END = /--!?>/g
const DOCTYPE = /<!doctype/iy
const SCRIPT_MARK = new RegExp(`<!(?=--)|-->|</?script[${SPACE}/>]`, 'gi')
const END_TAGS = new Map(
  [...RAW_TEXT_ELEMENTS].map((name) => [name, new RegExp(`</${name}[${SPACE}/>]`, 'gi')]),
)

const SLASH = 47
const LESS_THAN = 60
const GREATER_THAN = 62

/**
 * Reads the token at `start` as a browser does outside SVG and MathML. Gives `undefined` if `html` ends there or
 * inside the token, so that more input could change the answer. Text ends before any `<`, or with the input.
 */
export function readToken(html: string, start: number): Token | undefined {
  if (start >= html.length) return undefined
  if (html.charCodeAt(start) !== LESS_THAN) return readText(html, start)
  if (isLetter(html.charCodeAt(start + 1))) return readStartTag(html, start)
  switch (html[start + 1]) {
    case undefined:
      return undefined
    case '/':
      return isLetter(html.charCodeAt(start + 2)) ? readEndTag(html, start) : readDeclaration(html, start)
    case '!':
      return html.startsWith('<!--', start) ? readComment(html, start) : readDeclaration(html, start)
    case '?':
      return readDeclaration(html, start)
    default:
      return readText(html, start)
  }
}

/** The first position from `position` on that holds no whitespace. */
export function skipSpace(html: string, position: number): number {
  let end = position
  while (end < html.length && isSpace(html.charCodeAt(end))) end++
  return end
}

/** The position after what the sticky `pattern` matches at `position`, which may be nothing. */
export function skipMatch(pattern: RegExp, html: string, position: number): number {
  pattern.lastIndex = position
  return pattern.test(html) ? pattern.lastIndex : position
}

/** The text between the tags of a `raw-text` token. */
export function readRawText(html: string, { name, start }: Token): string {
  const contentStart = findTagEnd(html, start + 1 + name.length)
  return html.slice(contentStart, findRawTextEnd(html, contentStart, name))
}

function readText(html: string, start: number): Token {
  const next = html.indexOf('<', start + 1)
  return { kind: 'text', name: '', start, end: next === -1 ? html.length : next }
}

function readComment(html: string, start: number): Token | undefined {
  const content = start + '<!--'.length
  // `<!-->` and `<!--->` are whole comments, while `<!--!>` is not.
  const isEmpty = html.startsWith('>', content) || html.startsWith('->', content)
  COMMENT_END.lastIndex = isEmpty ? content - 2 : content
  return COMMENT_END.test(html) ? { kind: 'comment', name: '', start, end: COMMENT_END.lastIndex } : undefined
}

/** A doctype, or what a browser takes for a comment: `<?xml ?>`, `<![endif]>`, `</ >`. Quotes hide nothing. */
function readDeclaration(html: string, start: number): Token | undefined {
  const end = html.indexOf('>', start) + 1
  if (end === 0) return undefined
  DOCTYPE.lastIndex = start
  return { kind: DOCTYPE.test(html) ? 'doctype' : 'comment', name: '', start, end }
}

function readStartTag(html: string, start: number): Token | undefined {
  const name = readName(html, start + 1)
  const tagEnd = findTagEnd(html, start + 1 + name.length)
  if (tagEnd === -1) return undefined
  const lowerName = name.toLowerCase()
  if (!RAW_TEXT_ELEMENTS.has(lowerName)) return { kind: 'start-tag', name: lowerName, start, end: tagEnd }

  const contentEnd = findRawTextEnd(html, tagEnd, lowerName)
  const end = contentEnd === -1 ? -1 : findTagEnd(html, contentEnd + 2 + name.length)
  return end === -1 ? undefined : { kind: 'raw-text', name: lowerName, start, end }
}

function readEndTag(html: string, start: number): Token | undefined {
  const name = readName(html, start + 2)
  const end = findTagEnd(html, start + 2 + name.length)
  return end === -1 ? undefined : { kind: 'end-tag', name: name.toLowerCase(), start, end }
}

function readName(html: string, start: number): string {
  let end = start
  while (end < html.length) {
    const code = html.charCodeAt(end)
    if (code === GREATER_THAN || code === SLASH || isSpace(code)) break
    end++
  }
  return html.slice(start, end)
}

/** The position after the `>` of the tag whose name ends at `nameEnd`, or -1. */
function findTagEnd(html: string, nameEnd: number): number {
  let position = nameEnd
  while (position < html.length) {
    if (html.charCodeAt(position) === GREATER_THAN) return position + 1
    position = skipMatch(SOME_ATTRIBUTES, html, position)
  }
  return -1
}

/** The position of the element's end tag, or -1. */
function findRawTextEnd(html: string, contentStart: number, name: string): number {
  if (name === 'script') return findScriptEnd(html, contentStart)
  const endTag = END_TAGS.get(name)
  if (endTag === undefined || name === 'plaintext') return -1
  endTag.lastIndex = contentStart
  return endTag.test(html) ? endTag.lastIndex - name.length - '</>'.length : -1
}

/** Between `<!--` and `-->`, a `<script>` hides the next `</script>`. */
function findScriptEnd(html: string, contentStart: number): number {
  let state: 'plain' | 'escaped' | 'double-escaped' = 'plain'
  SCRIPT_MARK.lastIndex = contentStart
  for (let mark = SCRIPT_MARK.exec(html); mark !== null; mark = SCRIPT_MARK.exec(html)) {
    if (mark[0] === '-->') {
      state = 'plain'
    } else if (mark[0] === '<!') {
      if (state === 'plain') state = 'escaped'
    } else if (mark[0][1] === '/') {
      if (state !== 'double-escaped') return mark.index
      state = 'escaped'
    } else if (state === 'escaped') {
      state = 'double-escaped'
    }
  }
  return -1
}

function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90)
}

function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13 || code === 12
}
