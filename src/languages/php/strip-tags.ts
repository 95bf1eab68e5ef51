const TAG_START = /<(?![ \t\n\r\v\f])/g
const TAG_NAME = /^<\/?([^\s/>]+)/

/** A run of text and the tag, comment or processing instruction after it, which is `''` at the end. */
export type MarkupPiece = { text: string; tag: string; tagName: string | undefined }

/** `strip_tags`: removes tags, comments and processing instructions, but for the allowed tags, given as `'<b><br>'`. */
export function stripTags(html: string, allowedTags = ''): string {
  const allowed = allowedTags.toLowerCase()
  let stripped = ''
  for (const { text, tag, tagName } of splitAtTags(html.replaceAll('\0', ''))) {
    stripped += tagName && allowed.includes(`<${tagName}>`) ? text + tag : text
  }
  return stripped
}

/** Markup as `strip_tags` reads it: `<` before white space is text, and a tag that is never closed is dropped. */
export function* splitAtTags(html: string): Generator<MarkupPiece> {
  let position = 0
  while (position !== -1) {
    const start = findTag(html, position)
    const end = start === -1 ? -1 : findEnd(html, start)
    const text = html.slice(position, start === -1 ? undefined : start)
    const tag = end === -1 ? '' : html.slice(start, end)
    yield { text, tag, tagName: TAG_NAME.exec(tag)?.[1]?.toLowerCase() }
    position = end
  }
}

function findTag(source: string, from: number): number {
  TAG_START.lastIndex = from
  return TAG_START.exec(source)?.index ?? -1
}

/** The position after the markup that begins at `start`, or -1 if it is never closed. */
function findEnd(source: string, start: number): number {
  if (source.startsWith('<!--', start)) return findAfter(source, '-->', start + 2)
  if (source.startsWith('<?', start)) return findAfter(source, '?>', start + 1)
  let depth = 0
  for (let index = start; index < source.length; index++) {
    const character = source.charAt(index)
    if (character === '"' || character === "'") index = source.indexOf(character, index + 1)
    else if (character === '<' && !/\s/.test(source.charAt(index + 1))) depth++
    else if (character === '>' && --depth === 0) return index + 1
    if (index === -1) break
  }
  return -1
}

function findAfter(source: string, end: string, from: number): number {
  const index = source.indexOf(end, from)
  return index === -1 ? -1 : index + end.length
}
