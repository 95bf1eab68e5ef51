import { didYouMean, TemplateRenderError } from '../../../base/errors/index.ts'
import { defineViewHelper, readProperty, type ViewHelper } from '../../../languages/fluid/index.ts'
import { entries, isArray, isPlainObject, toText } from '../../../languages/php/index.ts'
import { endOfPath, keysOf, valueOf } from '../../../languages/typoscript/index.ts'
import { type Row, rendererOf } from '../contract/index.ts'
import { RecordObject } from '../record-objects/record-object.ts'

/** `f:cObject`: renders the content object at a path of the setup, for the given data. */
export const cObjectViewHelper: ViewHelper = defineViewHelper({
  arguments: {
    typoscriptObjectPath: { type: 'string', required: true },
    data: { type: 'mixed' },
    currentValueKey: { type: 'string' },
    table: { type: 'string', default: '' },
  },
  contentArgument: 'data',
  escapeOutput: false,
  escapeChildren: false,
  async: true,
  render({ typoscriptObjectPath: path, data, currentValueKey, table }, context) {
    const parent = rendererOf(context)
    const { parent: conf, key } = endOfPath(parent.request.setup, path)
    if (!valueOf(conf, key)) {
      const advice = didYouMean(key, keysOf(conf)) || ' Define it in the setup.'
      throw new TemplateRenderError(1650, `There is no content object at "${path}".${advice}`, { path })
    }
    const record = data instanceof RecordObject ? data : undefined
    const source = record?.rawRecord ?? data
    const cObj = parent.child(rowOf(source), table || record?.mainType)
    const current = isScalar(source) ? source : readProperty(source, currentValueKey ?? '')
    cObj.current = current === undefined || current === null ? undefined : toText(current)
    return cObj.renderKey(conf, key)
  },
})

function rowOf(data: unknown): Row {
  // The same object, so that a record stays in the batch that it was loaded with.
  if (isPlainObject(data)) return data
  if (isScalar(data)) return { 0: data }
  if (isArray(data)) return Object.fromEntries(entries(data))
  if (typeof data !== 'object' || data === null) return {}
  return Object.fromEntries(readableNames(data).map((name) => [name, readProperty(data, name)]))
}

/** An instance's own properties, and what its class offers through accessors and `get…()` methods. */
function readableNames(instance: object): string[] {
  const members = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(instance)))
  const offered = members.flatMap(([name, { get, value }]) => {
    if (get) return name
    const isGetter = /^get[A-Z]/.test(name) && typeof value === 'function' && value.length === 0
    return isGetter ? name.charAt(3).toLowerCase() + name.slice(4) : []
  })
  return [...Object.keys(instance), ...offered]
}

function isScalar(data: unknown): data is string | number {
  return typeof data === 'string' || typeof data === 'number'
}
