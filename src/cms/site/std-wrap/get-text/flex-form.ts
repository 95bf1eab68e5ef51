import type { XmlElement } from '@rgrove/parse-xml'
import { DEEPEST_XML, findTooDeepElement } from '../../../../base/text/index.ts'
import type { ContentObjectRenderer } from '../../contract/index.ts'
import { valueAt } from './source.ts'

/** A setting of a FlexForm field, such as `settings.limit`. The field holds TYPO3's XML, or an object. */
export async function flexFormValue(
  field: unknown,
  path: string,
  cObj: ContentObjectRenderer,
): Promise<unknown> {
  if (typeof field !== 'string') return valueAt(field, path, /[.|]/)
  if (field.trim() === '') return ''
  if (findTooDeepElement(field) !== undefined) {
    cObj.warn(
      `flexform: the XML in a record of ${cObj.table} nests more than ${DEEPEST_XML} deep, and is not read.`,
    )
    return ''
  }
  const { parseXml } = await import('@rgrove/parse-xml')
  try {
    const { root } = parseXml(field.trim())
    return new Map(root ? settingsIn(root, []) : []).get(path.replaceAll('|', '.')) ?? ''
  } catch {
    cObj.warn(`flexform: found no well-formed XML in a record of ${cObj.table}. Save that record again.`)
    return ''
  }
}

/** Sheets and languages only group the fields, and are no part of a path. */
function settingsIn(element: XmlElement, path: readonly string[]): [string, string][] {
  const { index } = element.attributes
  if (index === 'vDEF') return [[path.join('.'), element.text]]
  const isNamed = index !== undefined && index !== 'el' && !['sheet', 'language'].includes(element.name)
  return element.children.flatMap((child) =>
    'attributes' in child ? settingsIn(child, isNamed ? [...path, index] : path) : [],
  )
}
