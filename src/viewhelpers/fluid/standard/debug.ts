import { inspect } from 'node:util'
import { escapeHtml } from '../../../base/html/index.ts'
import { defineViewHelper, type ViewHelper } from '../../../languages/fluid/index.ts'
import * as php from '../../../languages/php/index.ts'

/** `f:debug`: prints a value as Node's console would, escaped. */
export const debug: ViewHelper = defineViewHelper({
  arguments: {
    typeOnly: { type: 'boolean', default: false },
    levels: { type: 'integer', default: 5 },
    html: { type: 'boolean', default: false },
    title: { type: 'string' },
  },
  escapeOutput: false,
  escapeChildren: false,
  render({ typeOnly, levels, html, title }, context) {
    const value = context.renderChildren() ?? null
    const dump = typeOnly ? getType(value) : inspect(value, { depth: levels - 1 })
    const text = escapeHtml(title === undefined ? dump : `${title}: ${dump}`)
    return html ? `<pre>${text}</pre>` : text
  },
})

/** Fluid answers with the older names of PHP's `gettype`. */
const OLDER_NAMES = new Map([
  ['null', 'NULL'],
  ['bool', 'boolean'],
  ['int', 'integer'],
  ['float', 'double'],
])

function getType(value: unknown): string {
  const name = php.typeName(value)
  return OLDER_NAMES.get(name) ?? name
}
