const TAG_START = /<(?![ \t\n\r\v\f])/g
const TAG_NAME = /^<\/?([^\s/>]+)/

/** `strip_tags`: removes tags, comments and processing instructions, but for the allowed tags, given as `'<b><br>'`. */
export function stripTags(html: string, allowedTags = ''): string {
  const allowed = allowedTags.toLowerCase()
  const source = html.replaceAll('\0', '')
  let stripped = ''
  let position = 0
  for (let start = findTag(source, 0); start !== -1; start = findTag(source, position)) {
    stripped += source.slice(position, start)
    position = findEnd(source, start)
    if (position === -1) return stripped
    const tag = source.slice(start, position)
    if (allowed.includes(`<${TAG_NAME.exec(tag)?.[1]?.toLowerCase()}>`)) stripped += tag
  }
  return stripped + source.slice(position)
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
