import type { FlexTree } from './read-flex-form.ts'

/** XML has no way to write most control characters, or these two non-characters. */
export const NOT_IN_XML = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\ufffe\uffff]/u

/** The elements in each element, as TYPO3 names them. */
const CHILD_TAGS: Readonly<Record<string, string>> = {
  data: 'sheet',
  sheet: 'language',
  language: 'field',
  field: 'value',
}

/** The XML that TYPO3 stores for a FlexForm. */
export function writeFlexForm(tree: FlexTree): string {
  const header = '<?xml version="1.0" encoding="utf-8" standalone="yes" ?>'
  return `${header}\n<T3FlexForms>\n${elementsOf(tree, '', '    ')}</T3FlexForms>`
}

function elementsOf(tree: FlexTree, parent: string, indent: string): string {
  let xml = ''
  for (const [key, value] of tree) {
    const isOwnTag = parent === '' && (key === 'data' || key === 'meta')
    const isSection = key === 'el' && (parent === 'field' || parent === 'value')
    const tag = isOwnTag || isSection ? key : (CHILD_TAGS[parent] ?? 'field')
    const start = isOwnTag ? tag : `${tag} index="${escapeXml(key, /[&<>"\t\n\r]/g)}"`
    xml += `${indent}<${start}${contentOf(value, tag, indent)}</${tag}>\n`
  }
  return xml
}

/** The rest of the start tag, and what follows it. */
function contentOf(value: FlexTree | string, tag: string, indent: string): string {
  if (typeof value !== 'string') {
    return value.size === 0 ? ' type="array">' : `>\n${elementsOf(value, tag, `${indent}    `)}${indent}`
  }
  if (NOT_IN_XML.test(value)) return ` base64="1">${Buffer.from(value).toString('base64')}`
  // A parser reads a bare carriage return as a line feed.
  return `>${escapeXml(value, /[&<>\r]/g)}`
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

function escapeXml(text: string, characters: RegExp): string {
  return text.replace(characters, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`)
}
