import { decodeHTMLStrict } from 'entities/decode'
import { LRUCache } from 'lru-cache'
import { eager, wait } from '../../../base/waiting/index.ts'
import { defineViewHelper, type ViewHelpers } from '../../../languages/fluid/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { treeFrom } from '../../../languages/typoscript/index.ts'
import { type Config, type Row, rendererOf } from '../contract/index.ts'
import { crop, cropHtml } from './crop.ts'
import { sanitize } from './sanitizer/sanitize.ts'
import { transformHtml } from './transform-html.ts'

const RAW = { escapeOutput: false, escapeChildren: false } as const
const ENTITY = /&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]*);/gi

/** By path. What is prepared for a tree is kept with it, so each call must get the same one. */
const parseFuncLevels = new LRUCache<string, Config>({
  max: 100,
  memoMethod: (path) => treeFrom({ parseFunc: `< ${path}` }),
})

const formatHtml = defineViewHelper({
  arguments: {
    parseFuncTSPath: { type: 'string', default: 'lib.parseFunc_RTE' },
    data: { type: 'mixed' },
    current: { type: 'string' },
    currentValueKey: { type: 'string' },
    table: { type: 'string', default: '' },
  },
  ...RAW,
  async: true,
  render: eager(function* ({ parseFuncTSPath, data, current, currentValueKey, table }, context) {
    const html = toText(yield* wait(context.renderChildren()))
    const row = typeof data === 'object' && data !== null ? (data as Row) : {}
    const cObj = rendererOf(context).child(row, table)
    cObj.current = current ?? (currentValueKey ? toText(row[currentValueKey]) : undefined)
    return yield* cObj.eager.stdWrap(html, parseFuncLevels.memo(parseFuncTSPath))
  }),
})

const formatCrop = defineViewHelper({
  arguments: {
    maxCharacters: { type: 'integer', required: true },
    append: { type: 'string', default: '&hellip;', escape: true },
    respectWordBoundaries: { type: 'boolean', default: true },
    respectHtml: { type: 'boolean', default: true },
  },
  escapeOutput: false,
  render({ maxCharacters, append, respectWordBoundaries, respectHtml }, context) {
    const options = { length: maxCharacters, ellipsis: append, wholeWords: respectWordBoundaries }
    return (respectHtml ? cropHtml : crop)(toText(context.renderChildren()), options)
  },
})

const htmlentitiesDecode = defineViewHelper({
  arguments: {
    value: { type: 'mixed' },
    keepQuotes: { type: 'boolean', default: false },
    encoding: { type: 'string', default: 'UTF-8' },
  },
  contentArgument: 'value',
  ...RAW,
  render({ value, keepQuotes }) {
    if (typeof value !== 'string') return value
    return value.replace(ENTITY, (entity) => {
      const character = decodeHTMLStrict(entity)
      return character === "'" || (keepQuotes && character === '"') ? entity : character
    })
  },
})

const sanitizeHtml = defineViewHelper({
  arguments: { build: { type: 'string', default: 'default' } },
  ...RAW,
  async: true,
  render: async ({ build }, context) => sanitize(toText(await context.renderChildren()), build),
})

const transform = defineViewHelper({
  arguments: {
    selector: { type: 'string', default: 'a.href' },
    onFailure: { type: 'string', default: 'removeEnclosure' },
  },
  ...RAW,
  async: true,
  render: async (options, context) =>
    transformHtml(toText(await context.renderChildren()), options, rendererOf(context)),
})

/** The `f:` ViewHelpers for rich text, by name. */
export const viewHelpers: ViewHelpers = {
  'format.crop': formatCrop,
  'format.html': formatHtml,
  'format.htmlentitiesDecode': htmlentitiesDecode,
  'sanitize.html': sanitizeHtml,
  'transform.html': transform,
}
