import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml'
import { DEEPEST_XML, findTooDeepElement } from '../../../base/text/index.ts'
import type { Checked } from '../values/checked.ts'

/** A FlexForm as it is stored: `data`, sheet, language, field, `vDEF`. A Map keeps the order of numbered sections. */
export type FlexTree = Map<string, FlexTree | string>

/** A FlexForm as templates see it: the sheets merged, and names nested at their dots. */
export interface FlexSettings {
  [name: string]: FlexSettings | string
}

/**
 * The settings in a FlexForm's XML. Blank text has none.
 *
 * @example
 * readFlexSettings(row.pi_flexform) // { value: { settings: { limit: '5' } } }
 */
export function readFlexSettings(xml: string): Checked<FlexSettings> {
  const root = parse(xml)
  if ('problem' in root) return root
  const settings: FlexSettings = {}
  if (root.value) collectSettings(root.value, [], settings)
  return { value: settings }
}

/** All that a FlexForm's XML holds. */
export function readFlexTree(xml: string): Checked<FlexTree> {
  const root = parse(xml)
  return 'problem' in root ? root : { value: root.value ? treeOf(root.value) : new Map() }
}

function parse(xml: string): Checked<XmlElement | null> {
  const text = xml.trim()
  if (text === '') return { value: null }
  if (findTooDeepElement(text) !== undefined) return { problem: `nests more than ${DEEPEST_XML} deep` }
  try {
    return { value: parseXml(text).root }
  } catch (error) {
    if (!(error instanceof XmlError)) throw error
    return { problem: `is no well-formed XML (line ${error.line}, column ${error.column})` }
  }
}

function elementsIn({ children }: XmlElement): XmlElement[] {
  return children.filter((child) => child instanceof XmlElement)
}

/** TYPO3 encodes a value that has control characters. */
function textOf({ attributes, text }: XmlElement): string {
  return attributes.base64 ? Buffer.from(text, 'base64').toString() : text
}

function treeOf(element: XmlElement): FlexTree {
  return new Map(
    elementsIn(element).map((child) => {
      const isBranch = child.attributes.type === 'array' || elementsIn(child).length > 0
      return [child.attributes.index ?? child.name, isBranch ? treeOf(child) : textOf(child)]
    }),
  )
}

/** Sheets, languages and the `el` of a section only group the fields, and are no part of a name. */
function collectSettings(element: XmlElement, path: readonly string[], settings: FlexSettings): void {
  for (const child of elementsIn(element)) {
    const { index } = child.attributes
    if (child.name === 'language' && index !== undefined && index !== 'lDEF') continue
    if (index === 'vDEF') {
      setAt(settings, path, textOf(child))
      continue
    }
    const isNamed = index !== undefined && index !== 'el' && !['sheet', 'language'].includes(child.name)
    collectSettings(child, isNamed ? [...path, ...index.split('.')] : path, settings)
  }
}

function setAt(settings: FlexSettings, path: readonly string[], value: string): void {
  const last = path.at(-1)
  if (last === undefined || path.length > DEEPEST_XML || path.includes('__proto__')) return
  let holder = settings
  for (const name of path.slice(0, -1)) {
    const known = Object.hasOwn(holder, name) ? holder[name] : undefined
    const next = typeof known === 'object' ? known : {}
    holder[name] = next
    holder = next
  }
  holder[last] = value
}
