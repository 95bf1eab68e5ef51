import { hash } from 'node:crypto'
import { isAbsolute, posix } from 'node:path'
import type { AssetOptions } from '../../asset-collector/index.ts'
import { UsageError } from '../../base/errors/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import { getPageRenderer, type PageRenderer } from '../../page-renderer/index.ts'
import { type Block, type BlockName, type EscapeValue, readInlineCode } from './inline-code.ts'
import { ScriptJson } from './script-json.ts'
import { type AssetHelperOptions, splitOptions } from './split-options.ts'

/** Runs a block that prints its code instead of returning it, and gives what it printed. */
export type CaptureBlock = (block: Block, escapeValue: EscapeValue) => unknown

const RELATIVE = /^\.\.?[/\\]/

/** What templates know as `asset`. The helpers that register something return `''`, so printing them is fine. */
export class AssetHelpers {
  readonly #getPage: () => PageRenderer
  readonly #file: string | undefined
  readonly #capture: CaptureBlock | undefined

  /** @internal */
  constructor(getPage: () => PageRenderer, file?: string, capture?: CaptureBlock) {
    this.#getPage = getPage
    this.#file = file
    this.#capture = capture
  }

  /** @internal The page to which the helpers in a template's locals are bound, if they are bound to one. */
  static pageIn(locals: unknown): PageRenderer | undefined {
    const helpers = helpersIn(locals)
    return helpers === asset ? undefined : helpers.#getPage()
  }

  /** Asks for a stylesheet: `asset.css('./card.css', { media: 'print' })`. */
  css(source: string | URL, given?: AssetHelperOptions): '' {
    const resolved = this.#resolve('css', source, given)
    const { identifier, attributes, options } = splitOptions('css', given)
    const { assets } = this.#getPage()
    assets.addStyleSheet(identifier ?? resolved, resolved, attributes, this.#declared(options))
    return ''
  }

  /** Asks for a script: `asset.script('./card.ts', { priority: true })`. */
  script(source: string | URL, given?: AssetHelperOptions): '' {
    const resolved = this.#resolve('script', source, given)
    const { identifier, attributes, options } = splitOptions('script', given)
    const { assets } = this.#getPage()
    assets.addJavaScript(identifier ?? resolved, resolved, attributes, this.#declared(options))
    return ''
  }

  /** Asks for a module under a name in the import map: `asset.module('cart', { source: './cart.ts' })`. */
  module(specifier: string | URL, given?: AssetHelperOptions & { source?: string | URL }): '' {
    const name = this.#resolve('module', specifier, given)
    const { identifier, attributes, options } = splitOptions('module', given)
    if (identifier !== undefined) {
      const message = `asset.module("${specifier}") takes no identifier: its specifier is its identifier.`
      throw new UsageError(4005, message, { specifier })
    }
    const source = given?.source === undefined ? name : this.#resolve('module', given.source, given)
    this.#getPage().assets.addJavaScriptModule(name, source, attributes, this.#declared(options))
    return ''
  }

  /** Asks for a `<style>` element with this code. */
  inlineCss(code: string | Block, given?: AssetHelperOptions): '' {
    return this.#inline('inlineCss', 'addInlineStyleSheet', code, given)
  }

  /** Asks for a `<script>` element with this code. */
  inlineScript(code: string | ScriptJson | Block, given?: AssetHelperOptions): '' {
    return this.#inline('inlineScript', 'addInlineJavaScript', code, given)
  }

  /** Has the browser fetch a file early: `asset.preload('./inter.woff2')`. */
  preload(source: string | URL, attributes?: Attributes): '' {
    this.#getPage().addPreload(
      this.#resolve('preload', source),
      splitOptions('preload', attributes).attributes,
    )
    return ''
  }

  /** Has the browser connect to an origin early: `asset.preconnect('https://fonts.example')`. */
  preconnect(origin: string, attributes?: Attributes): '' {
    this.#getPage().addPreconnect(origin, splitOptions('preconnect', attributes).attributes)
    return ''
  }

  /** Asks for the loader, for a page that fetches fragments with `Pagewright.fetch()`. */
  loader(): '' {
    this.#getPage().enableLoader()
    return ''
  }

  /** Data as JSON that is safe as code in a script. */
  json(value: unknown): ScriptJson {
    return new ScriptJson(value)
  }

  /** The same helpers for the template at the absolute path `file`: `./…` is beside it, and errors name it. */
  forTemplate(file: string | undefined, capture?: CaptureBlock): AssetHelpers {
    return new AssetHelpers(this.#getPage, file && isAbsolute(file) ? file : undefined, capture)
  }

  #inline(
    helper: BlockName,
    add: 'addInlineStyleSheet' | 'addInlineJavaScript',
    body: string | ScriptJson | Block,
    given: AssetHelperOptions | undefined,
  ): '' {
    const capture = this.#capture
    const isPrinted = typeof body === 'function' && capture !== undefined
    const code = readInlineCode(
      helper,
      isPrinted ? (escapeValue: EscapeValue) => capture(body, escapeValue) : body,
    )
    const { identifier, attributes, options } = splitOptions(helper, given)
    if (code === '' && identifier === undefined) return ''
    const name = identifier ?? `inline-${hash('sha256', code).slice(0, 16)}`
    this.#getPage().assets[add](name, code, attributes, this.#declared(options))
    return ''
  }

  /** One spelling for a file, so that `./card.css` here and `card/card.css` elsewhere are one asset. */
  #resolve(helper: string, source: unknown, given?: AssetHelperOptions): string {
    if (typeof source !== 'string' || source === '') {
      if (source instanceof URL) return this.#resolve(helper, source.href, given)
      const got = source === '' ? 'an empty string' : source === null ? 'null' : typeof source
      throw new UsageError(4006, `asset.${helper}() needs a path or a URL, but got ${got}.`, { helper })
    }
    if (!RELATIVE.test(source)) {
      const isFileUrl = source.startsWith('file:') && !given?.external
      return isFileUrl ? this.#getPage().environment.paths.sourceOfUrl(source) : source
    }
    if (this.#file === undefined) return posix.normalize(source.replaceAll('\\', '/'))
    return this.#getPage().environment.paths.sourceBeside(this.#file, source)
  }

  #declared(options: AssetOptions | undefined): AssetOptions | undefined {
    if (this.#file === undefined) return options
    const declaredIn = this.#getPage().sourceOf(this.#file)
    return options === undefined ? { declaredIn } : { declaredIn, ...options }
  }
}

/**
 * The template helpers for the page that `getPage` gives. The Express middleware puts them in `res.locals.asset`.
 *
 * @example
 * page.inject(ejs.render(template, { asset: createAssetHelpers(() => page) }))
 */
export function createAssetHelpers(getPage: () => PageRenderer): AssetHelpers {
  return new AssetHelpers(getPage)
}

/**
 * The helpers of the current request, for JSX, tagged templates and plain code.
 *
 * @example
 * asset.css(new URL('./card.css', import.meta.url))
 */
export const asset: AssetHelpers = createAssetHelpers(() => getPageRenderer())

/** Prefers the helpers in a template's locals: they are bound to their response, whatever context the code runs in. */
export function helpersIn(locals: unknown): AssetHelpers {
  const local = (locals as { asset?: unknown } | null | undefined)?.asset
  return local instanceof AssetHelpers ? local : asset
}
