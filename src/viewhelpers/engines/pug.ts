// Pug tells a helper neither its template's file nor what a block printed. So this file relies on its internals: the
// `plugins` option with its `postParse` hook, the nodes in `PugNode`, and the variable `pug_html` of a compiled template.
import { resolve } from 'node:path'
import { isBlockName } from '../asset/inline-code.ts'
import { HELPER_CALLS } from './helper-calls.ts'

interface PugNode {
  type: string
  filename?: string | undefined
  line?: number | undefined
  name?: string
  call?: boolean
  args?: string | null
  val?: string
  attrs?: { val: string | boolean }[]
  attributeBlocks?: { val: string }[]
  test?: string
  obj?: string
  buffer?: boolean
  mustEscape?: boolean
  nodes?: PugNode[]
  block?: PugNode | null
  consequent?: PugNode | null
  alternate?: PugNode | null
}

/** The options that Pug compiles with. In Express these are `app.locals`. */
export interface PugOptions {
  plugins?: unknown[]
  [option: string]: unknown
}

// A call that only stands in a string is text.
const STRING_OR_CALL = new RegExp(
  String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|${HELPER_CALLS.source}`,
  'g',
)

const PLUGIN = { postParse: (template: PugNode): PugNode => rewrite(template, false) }

/**
 * `asset` works in Pug without this. It adds `+inlineCss` and `+inlineScript`, and `./…` beside the template.
 *
 * @example
 * registerPug(app.locals)
 */
export function registerPug(options: PugOptions): void {
  if (!options.plugins?.includes(PLUGIN)) options.plugins = [...(options.plugins ?? []), PLUGIN]
}

/** Pug joins includes and layouts into one function, so only the syntax tree knows the file of each call. */
function rewrite(node: PugNode, isInBlock: boolean): PugNode {
  const isBlockForm = node.type === 'Mixin' && node.call === true && isBlockName(node.name)
  if (node.nodes) node.nodes = node.nodes.map((child) => rewrite(child, isInBlock))
  for (const branch of ['block', 'consequent', 'alternate'] as const) {
    const child = node[branch]
    if (child) node[branch] = rewrite(child, isInBlock || isBlockForm)
  }
  bindExpressions(node)
  if (isBlockForm) return expandBlockForm(node)
  if (node.type !== 'Code' || node.val === undefined) return node

  const val = bound(node.val, node)
  if (isInBlock && node.mustEscape) return { ...node, val: `pug_escapeValue((${val}))`, mustEscape: false }
  return { ...node, val }
}

/** `asset.url()` gives a value, so it also stands in attributes, the arguments of a mixin, conditions and loops. */
function bindExpressions(node: PugNode): void {
  for (const attribute of [...(node.attrs ?? []), ...(node.attributeBlocks ?? [])]) {
    if (typeof attribute.val === 'string') attribute.val = bound(attribute.val, node)
  }
  for (const field of ['args', 'test', 'obj'] as const) {
    const code = node[field]
    if (code) node[field] = bound(code, node)
  }
}

function bound(code: string, node: PugNode): string {
  return code.replace(STRING_OR_CALL, (found) => (found === 'asset' ? helpersOf(node) : found))
}

function expandBlockForm(call: PugNode): PugNode {
  const { filename, line } = call
  const code = (val: string): PugNode => ({ type: 'Code', val, buffer: false, filename, line })
  // Pug prints to whichever `pug_html` is in scope.
  const start = code(`;${helpersOf(call)}.${call.name}((pug_escapeValue) => { var pug_html = "";`)
  const end = code(`;return pug_html }, ${call.args?.trim() || '{}'});`)
  return { type: 'Block', nodes: call.block ? [start, call.block, end] : [start, end], filename, line }
}

/** `asset` may be the app's own data. The code must not start with a bracket, which would continue the line before. */
function helpersOf({ filename }: PugNode): string {
  return filename ? `Object(asset.forTemplate?.(${JSON.stringify(resolve(filename))}) ?? asset)` : 'asset'
}
