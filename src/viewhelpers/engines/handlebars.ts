// A Handlebars helper can neither have a dot in its name nor change how its block escapes. So this file relies on
// internals: `compile` and `precompile` call the instance's `parse`, which is replaced to adjust the syntax tree
// (`HandlebarsNode`), and a helper gets the template's `srcName` as `loc.source`.
import type { Locals } from '../../asset-collector/index.ts'
import { helpersIn } from '../asset/asset-helpers.ts'
import { BLOCKS, type BlockName, isBlockName } from '../asset/inline-code.ts'
import { ScriptJson } from '../asset/script-json.ts'
import type { AssetHelperOptions } from '../asset/split-options.ts'
import { HELPER_NAME, REGISTERING_HELPERS, type UntypedHelpers } from './helper-calls.ts'
import { pageOfTemplate } from './page-of-template.ts'

interface HandlebarsNode {
  type: string
  loc?: unknown
  path?: { type: string; original: string; parts?: string[] }
  escaped?: boolean
  body?: HandlebarsNode[]
  params?: HandlebarsNode[]
  hash?: { pairs: { value: HandlebarsNode }[] }
  program?: HandlebarsNode
  inverse?: HandlebarsNode
}

interface HelperCall {
  hash: AssetHelperOptions
  data?: { root?: unknown }
  loc?: { source?: string }
  fn?: (context: unknown) => string
}

/** The part of a Handlebars instance that we use. */
export interface HandlebarsInstance {
  helpers: object
  parse(input: string, options?: object): unknown
  registerHelper(name: string, helper: (...args: unknown[]) => unknown): void
}

const HELPER_PATH = new RegExp(`^asset\\.(${HELPER_NAME})$`)

/**
 * Adds `{{asset.css "card.css"}}` and the other helpers. Call it before the first template renders. It also takes
 * `hbs` or the result of express-handlebars' `create()`, which have an instance of their own.
 *
 * @example
 * registerHandlebars(Handlebars)
 */
export function registerHandlebars(engine: HandlebarsInstance | { handlebars: HandlebarsInstance }): void {
  const handlebars = 'handlebars' in engine ? engine.handlebars : engine
  if ('asset-css' in handlebars.helpers) return
  for (const name of REGISTERING_HELPERS) {
    handlebars.registerHelper(`asset-${name}`, function (this: unknown, ...args: unknown[]) {
      const call = args.pop() as HelperCall
      const { fn } = call
      const first = fn && isBlockName(name) ? () => fn(this) : args[0]
      return helpersOf(call)[name](first as never, call.hash as never)
    })
  }
  for (const [name, { escapeValue }] of Object.entries(BLOCKS)) {
    handlebars.registerHelper(`asset-${name}-value`, function (this: unknown, call: unknown) {
      return escapeValue((call as HelperCall).fn?.(this))
    })
  }
  handlebars.registerHelper('asset-json', (value: unknown) => new ScriptJson(value).toString())

  const { parse } = handlebars
  handlebars.parse = (input, options) => rewrite(parse(input, options) as HandlebarsNode, undefined)
}

function helpersOf(call: HelperCall): UntypedHelpers {
  const root = call.data?.root as Locals | undefined
  // Only the render's own locals have `asset`. A helper may render another template with a `body` of its own.
  if (root?.body !== undefined && root.asset !== undefined)
    pageOfTemplate(root)?.assets.views.noteBody(root.body)
  return helpersIn(root).forTemplate(call.loc?.source)
}

function rewrite(node: HandlebarsNode, block: BlockName | undefined): HandlebarsNode {
  const isCall = node.program !== undefined || Boolean(node.params?.length)
  const helper = isCall ? HELPER_PATH.exec(String(node.path?.original))?.[1] : undefined
  if (helper !== undefined) node.path = pathTo(`asset-${helper}`)

  if (node.body) node.body = node.body.map((child) => rewrite(child, block))
  if (node.program) rewrite(node.program, isBlockName(helper) ? helper : block)
  if (node.inverse) rewrite(node.inverse, block)
  for (const param of node.params ?? []) rewrite(param, undefined)
  for (const { value } of node.hash?.pairs ?? []) rewrite(value, undefined)

  if (block === undefined || !node.escaped) return node
  const raw = { ...node, escaped: false }
  if (helper === 'json' && block === 'inlineScript') return raw
  const program = { type: 'Program', body: [raw], loc: node.loc }
  return { type: 'BlockStatement', path: pathTo(`asset-${block}-value`), params: [], program, loc: node.loc }
}

function pathTo(helper: string): NonNullable<HandlebarsNode['path']> {
  return { type: 'PathExpression', original: helper, parts: [helper] }
}
