import type { DocumentParts } from './document-parts.ts'
import { type Edit, insertAt } from './edits.ts'
import type { InsertionPoints } from './insertion-points.ts'
import { readAttribute } from './read-attributes.ts'
import { readRawText, type Token } from './tokenizer.ts'

const META_KEY_ATTRIBUTES = ['name', 'property', 'http-equiv', 'itemprop']

type Head = Pick<InsertionPoints, 'headElements' | 'headEnd'>

/** Whether any part takes the place of elements that the head may already have. */
export function replacesHeadElements({ title, metaTags, favicon, importMap }: DocumentParts): boolean {
  return Boolean(title || metaTags?.size || favicon || importMap)
}

/** The edits that give a head its title, meta tags, favicon and import map. */
export function editHead(html: string, head: Head, parts: DocumentParts): Edit[] {
  const edits = replaceElements(html, head, parts)
  return parts.importMap === undefined ? edits : edits.concat(replaceImportMaps(html, head, parts.importMap))
}

/** Each part takes the place of the first element with its key. Further ones go; a part with none is added. */
function replaceElements(html: string, { headElements, headEnd }: Head, parts: DocumentParts): Edit[] {
  const unplaced = new Map<string, string>()
  if (parts.title) unplaced.set('title', parts.title)
  for (const [key, tag] of parts.metaTags ?? []) unplaced.set(key, tag)
  if (parts.favicon) unplaced.set('favicon', parts.favicon)

  const edits: Edit[] = []
  for (const element of headElements) {
    const keys = keysOf(html, element, parts).filter((key) => unplaced.has(key))
    if (keys.length === 0) continue
    edits.push({
      start: element.start,
      end: element.end,
      text: keys.map((key) => unplaced.get(key)).join(''),
    })
    for (const key of keys) unplaced.set(key, '')
  }
  edits.push(insertAt(headEnd, [...unplaced.values()].join('')))
  return edits
}

function keysOf(html: string, element: Token, parts: DocumentParts): string[] {
  if (element.name === 'title') return ['title']
  if (parts.favicon && isLink(html, element, 'icon')) return ['favicon']
  if (element.name !== 'meta' || !parts.metaTags?.size) return []
  const keys: string[] = []
  for (const attribute of META_KEY_ATTRIBUTES) {
    const value = keywordOf(html, element, attribute)
    if (value !== undefined) keys.push(`${attribute}:${value}`)
  }
  return keys
}

function replaceImportMaps(
  html: string,
  { headElements, headEnd }: Head,
  writeImportMap: (existing: readonly string[]) => string,
): Edit[] {
  const maps = headElements.filter((element) => isScript(html, element, 'importmap'))
  const firstModule = headElements.find(
    (element) => isScript(html, element, 'module') || isLink(html, element, 'modulepreload'),
  )
  const position = Math.min(headEnd, maps[0]?.start ?? headEnd, firstModule?.start ?? headEnd)
  return [
    insertAt(position, writeImportMap(maps.map((map) => readRawText(html, map)))),
    ...maps.map(({ start, end }) => ({ start, end, text: '' })),
  ]
}

function isScript(html: string, element: Token, type: string): boolean {
  return element.name === 'script' && keywordOf(html, element, 'type') === type
}

function isLink(html: string, element: Token, relation: string): boolean {
  return element.name === 'link' && (keywordOf(html, element, 'rel') ?? '').split(/\s+/).includes(relation)
}

function keywordOf(html: string, element: Token, attribute: string): string | undefined {
  return readAttribute(html, element, attribute)?.value.trim().toLowerCase()
}
