import { type Work, wait } from '../../../../base/waiting/index.ts'
import { isStringable, toBool, toText, trim } from '../../../../languages/php/index.ts'
import type { ContentObjectRenderer, Row } from '../../contract/index.ts'
import type { Content } from '../pipeline.ts'
import { fileSources } from './file-sources.ts'
import { pageSources } from './page-sources.ts'
import { recordSources } from './record-sources.ts'
import { requestSources } from './request-sources.ts'
import { siteSources } from './site-sources.ts'
import { ownValue, type Source } from './source.ts'

const SOURCES = new Map<string, Source>(
  Object.entries({ ...recordSources, ...pageSources, ...siteSources, ...requestSources, ...fileSources }),
)

/** The value of a getText expression, such as `field:nav_title // page:title`, as text. */
export function* getText(expression: string, cObj: ContentObjectRenderer, data?: Row): Work<string> {
  return toContent(yield* readData(expression, cObj, data)) ?? ''
}

/** The first alternative that is neither empty nor 0, or else the last, with the type that it has at its source. */
export function* readData(expression: string, cObj: ContentObjectRenderer, data = cObj.data): Work<unknown> {
  let value: unknown = ''
  for (const alternative of expression.split('//')) {
    const colon = alternative.includes(':') ? alternative.indexOf(':') : alternative.length
    const source = SOURCES.get(trim(alternative.slice(0, colon)).toLowerCase())
    if (source) value = yield* wait(source(trim(alternative.slice(colon + 1)), cObj, data))
    if (toBool(value)) break
  }
  return value
}

/** A field of a record. Of `nav_title // title` it is the first that is not blank; 0 counts as a value. */
export function fieldValue(names: string, data: Row): unknown {
  if (!names.includes('//')) return ownValue(data, trim(names))
  const values = names.split('//').map((name) => ownValue(data, trim(name)))
  return values.find((value) => toContent(value)) ?? ''
}

/** Any value as content. Arrays and objects have no text, and a visitor can send one in place of any parameter. */
export function toContent(value: unknown): Content {
  if (value === null || value === undefined) return null
  if (value instanceof Date) return `${Math.floor(value.getTime() / 1000)}`
  return typeof value === 'object' && !isStringable(value) ? '' : toText(value)
}
