// Nunjucks cannot change the escaping for one block, and does not document the parser that its extensions get. So this file
// relies on its internals: the members in `NunjucksParser`, `NunjucksNode` and `NodeClasses`, `context.getVariables()`,
// and `parser.parse` with an environment's `extensionsList`. Two habits also matter without `registerNunjucks`, and are
// met where the values are: `__keywords` in split-options.ts, and the test for strings in script-json.ts.
import { UsageError } from '../../base/errors/index.ts'
import { asset, helpersIn } from '../asset/asset-helpers.ts'
import { BLOCKS, type BlockName } from '../asset/inline-code.ts'
import type { AssetHelperOptions } from '../asset/split-options.ts'
import { orderLayouts, type TemplateLoader } from './nunjucks-layout.ts'

interface NunjucksNode {
  lineno: number
  colno: number
  typename: string
  name?: { value: string }
  children: NunjucksNode[]
  findAll(type: NodeClass): NunjucksNode[]
}

type NodeClass = new (...fields: unknown[]) => NunjucksNode
type NodeClasses = Record<'CallExtension' | 'Filter' | 'NodeList' | 'Output' | 'Symbol', NodeClass>
type RenderBody = (done: (error: unknown, code?: string) => void) => void

interface NunjucksParser {
  nextToken(): unknown
  parseSignature(tolerant: null, withoutParentheses: true): NunjucksNode
  parseUntilBlocks(name: string): NunjucksNode
  advanceAfterBlockEnd(name?: string): unknown
}

/** The part of a Nunjucks `Environment` that we use. */
export interface NunjucksEnvironment {
  addGlobal(name: string, value: unknown): unknown
  addFilter(name: string, filter: (value: unknown) => unknown): unknown
  getFilter(name: string): (value: unknown) => unknown
  addExtension(name: string, extension: { tags: string[]; parse(...args: never[]): unknown }): unknown
}

/**
 * Adds the `inlineCss` and `inlineScript` tags, makes `asset` visible in imported macros, and puts a layout's assets
 * before those that a template asks for outside its blocks.
 *
 * @example
 * registerNunjucks(nunjucks.configure('views', { express: app }))
 */
export function registerNunjucks(environment: NunjucksEnvironment): void {
  const markSafe = environment.getFilter('safe')
  environment.addGlobal('asset', asset)
  orderLayouts(environment as NunjucksEnvironment & TemplateLoader)
  for (const name of ['inlineCss', 'inlineScript'] as const) {
    environment.addFilter(`${name}Value`, (value) => markSafe(BLOCKS[name].escapeValue(value)))
    environment.addExtension(name, new BlockTag(name))
  }
}

interface NunjucksModule {
  Environment: new (loaders: []) => NunjucksEnvironment & { extensionsList: unknown }
  parser: { parse(text: string, extensions: unknown): unknown }
}

/** @internal Throws for bad syntax. Unlike those of `compile`, the parser's errors have their line as a field. */
export function parseNunjucks(nunjucks: NunjucksModule, text: string): void {
  const environment = new nunjucks.Environment([])
  registerNunjucks(environment)
  nunjucks.parser.parse(text, environment.extensionsList)
}

class BlockTag {
  readonly tags: string[]
  readonly #name: BlockName

  constructor(name: BlockName) {
    this.tags = [name]
    this.#name = name
  }

  parse(parser: NunjucksParser, nodes: NodeClasses): NunjucksNode {
    parser.nextToken()
    const options = parser.parseSignature(null, true)
    parser.advanceAfterBlockEnd(this.#name)
    const body = parser.parseUntilBlocks(`end${this.#name}`)
    parser.advanceAfterBlockEnd()
    for (const output of body.findAll(nodes.Output)) {
      output.children = output.children.map((printed) => this.#escaped(printed, nodes))
    }
    return new nodes.CallExtension(this, 'run', options, [body])
  }

  run(context: { getVariables(): unknown }, ...args: unknown[]): string {
    const body = args.pop() as RenderBody
    const options = args[0] as AssetHelperOptions | undefined
    return helpersIn(context.getVariables())[this.#name](() => this.#render(body), options)
  }

  /** Only a written `| safe` opts out. Nunjucks also marks a macro's result as safe, but that is about HTML. */
  #escaped(printed: NunjucksNode, nodes: NodeClasses): NunjucksNode {
    const { typename, name, lineno, colno } = printed
    if (typename === 'TemplateData' || (typename === 'Filter' && name?.value === 'safe')) return printed
    const filter = new nodes.Symbol(lineno, colno, `${this.#name}Value`)
    return new nodes.Filter(lineno, colno, filter, new nodes.NodeList(lineno, colno, [printed]))
  }

  #render(body: RenderBody): string {
    let outcome: { error: unknown; code: string | undefined } | undefined
    body((error, code) => {
      outcome = { error, code }
    })
    if (outcome?.error) throw outcome.error
    if (outcome?.code !== undefined) return outcome.code
    const message = `{% ${this.#name} %} cannot wait for asynchronous code. Put its result in a variable before the block.`
    throw new UsageError(4007, message, { helper: this.#name })
  }
}
