// LiquidJS has one output escaping for a whole engine, and its tag classes cannot be used without importing it. So this
// file relies on its internals: a tag's named arguments are read from `token.args` after `parse`, the engine's parser can
// be constructed for other options, and `context.environments` holds the locals. `UNESCAPED_TAGS` follows its built-in tags.
import { UsageError } from '../../base/errors/index.ts'
import { type AssetHelpers, helpersIn } from '../asset/asset-helpers.ts'
import { BLOCKS, type BlockName, type EscapeValue } from '../asset/inline-code.ts'
import { ScriptJson } from '../asset/script-json.ts'
import type { AssetHelperOptions } from '../asset/split-options.ts'
import type { UntypedHelpers } from './helper-calls.ts'
import { type LayoutTagClass, orderedLayoutTag } from './liquid-layout.ts'

interface LiquidToken {
  name?: string
  args: string
  file?: string
}

interface LiquidContext {
  environments: unknown
}

interface LiquidEngine {
  options: { keyValueSeparator: string }
  parser: { constructor: new (liquid: LiquidEngine) => { parseTokens(tokens: LiquidToken[]): unknown } }
  renderer: { renderTemplates(templates: unknown, context: LiquidContext): unknown }
}

interface LiquidTag {
  token: LiquidToken
  liquid: LiquidEngine
  body?: unknown
}

interface LiquidFilter {
  token: LiquidToken
  context: LiquidContext
}

/** The part of a `Liquid` instance that we use. */
export interface LiquidInstance {
  registerTag(name: string, tag: never): void
  registerFilter(name: string, filter: (value: unknown) => unknown): void
}

const FIRST_ARGUMENT = '_first'
// These print values past Liquid's output escaping.
const UNESCAPED_TAGS = new Set(['echo', 'cycle', 'include', 'render', 'liquid'])

/**
 * Adds `{% asset_css 'card.css' %}`, the other tags, and filters such as `asset_url`.
 *
 * @example
 * registerLiquid(liquid)
 * app.engine('liquid', liquid.express())
 */
export function registerLiquid(liquid: LiquidInstance): void {
  const tags = {
    asset_css: sourceTag('css'),
    asset_script: sourceTag('script'),
    asset_module: sourceTag('module'),
    asset_preload: sourceTag('preload'),
    asset_preconnect: sourceTag('preconnect'),
    asset_place: sourceTag('place'),
    asset_loader: {
      render(this: LiquidTag, context: LiquidContext): string {
        return helpersOf(this, context).loader()
      },
    },
    asset_inline_css: blockTag('inlineCss'),
    asset_inline_script: blockTag('inlineScript'),
    layout: orderedLayoutTag((liquid as unknown as { tags: { layout: LayoutTagClass } }).tags.layout),
  }
  for (const [name, tag] of Object.entries(tags)) liquid.registerTag(name, tag as never)
  liquid.registerFilter('asset_json', (value) => new ScriptJson(value))
  for (const helper of ['url', 'folder'] as const) {
    // Themes from Shopify bring an `asset_url` of their own.
    if ('filters' in liquid && `asset_${helper}` in Object(liquid.filters)) continue
    liquid.registerFilter(`asset_${helper}`, function (this: LiquidFilter, source: unknown) {
      return helpersOf(this, this.context)[helper](source as string)
    })
  }
}

function sourceTag(helper: 'css' | 'script' | 'module' | 'preload' | 'preconnect' | 'place'): object {
  return {
    parse(this: LiquidTag, token: LiquidToken): void {
      // Liquid evaluates named arguments for us, so the source gets a name too.
      const value = `${FIRST_ARGUMENT}${this.liquid.options.keyValueSeparator} ${token.args}`
      // Inside {% liquid %} the property has only a getter.
      Object.defineProperty(token, 'args', { value })
    },
    render(this: LiquidTag, context: LiquidContext, _: unknown, args: AssetHelperOptions): string {
      const { [FIRST_ARGUMENT]: source, ...options } = plainValues(args)
      const helpers: UntypedHelpers = helpersOf(this, context)
      return helpers[helper](source as never, options as never)
    },
  }
}

function blockTag(helper: BlockName): object {
  return {
    parse(this: LiquidTag, token: LiquidToken, remaining: LiquidToken[]): void {
      this.body = parseEscaped(this.liquid, takeBody(token, remaining), BLOCKS[helper].escapeValue)
    },
    *render(this: LiquidTag, context: LiquidContext, _: unknown, args: AssetHelperOptions): Generator {
      const code: unknown = yield this.liquid.renderer.renderTemplates(this.body, context)
      return helpersOf(this, context)[helper](() => code, plainValues(args))
    },
  }
}

function helpersOf(tag: Pick<LiquidTag, 'token'>, context: LiquidContext): AssetHelpers {
  return helpersIn(context.environments).forTemplate(tag.token.file)
}

/** Liquid's `nil`, `empty` and `blank` are objects that stand for a value. */
function plainValues(args: AssetHelperOptions): AssetHelperOptions {
  return Object.fromEntries(Object.entries(args).map(([name, value]) => [name, value?.valueOf()]))
}

function takeBody({ name }: LiquidToken, remaining: LiquidToken[]): LiquidToken[] {
  const end = remaining.findIndex((token) => token.name === `end${name}`)
  if (end === -1)
    throw new UsageError(4008, `{% ${name} %} is not closed. Add {% end${name} %}.`, { tag: name })
  const body = remaining.splice(0, end + 1).slice(0, -1)
  const unescaped = body.find((token) => UNESCAPED_TAGS.has(token.name ?? ''))?.name
  if (unescaped !== undefined) {
    const message = `{% ${unescaped} %} would print unescaped values inside {% ${name} %}. Print them with {{ … }}.`
    throw new UsageError(4009, message, { tag: unescaped })
  }
  return body
}

/** Liquid picks the output escaping while it parses, so the body is parsed by an engine that has ours. */
function parseEscaped(liquid: LiquidEngine, body: LiquidToken[], outputEscape: EscapeValue): unknown {
  const engine: LiquidEngine = Object.create(liquid, {
    options: { value: { ...liquid.options, outputEscape } },
  })
  return new liquid.parser.constructor(engine).parseTokens(body)
}
