import { hash } from 'node:crypto'
import { isAbsolute, posix } from 'node:path'
import type { AssetOptions, Locals } from '../../asset-collector/index.ts'
import { UsageError } from '../../base/errors/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import { findPageRenderer, getPageRenderer, markPlace, type PageRenderer } from '../../page-renderer/index.ts'
import {
  folderSource,
  isUrl,
  type NamedFile,
  type SourcePaths,
  splitSource,
  splitUrl,
  urlRequest,
} from '../../pipeline/index.ts'
import { type Block, type BlockName, type EscapeValue, readInlineCode } from './inline-code.ts'
import { ScriptJson } from './script-json.ts'
import { type AssetHelperOptions, splitOptions } from './split-options.ts'

/** Runs a block that prints its code instead of returning it, and gives what it printed. */
export type CaptureBlock = (block: Block, escapeValue: EscapeValue) => unknown

const RELATIVE = /^\.\.?[/\\]/

/** What templates know as `asset`. The helpers that register something return `''`, so printing them is fine. */
export class AssetHelpers {
  readonly #getPage: () => PageRenderer
  readonly #templatePath: string | undefined
  readonly #capture: CaptureBlock | undefined
  #known: { readonly paths: SourcePaths; readonly file: NamedFile } | undefined

  /** @internal */
  constructor(getPage: () => PageRenderer, file?: string, capture?: CaptureBlock) {
    this.#getPage = getPage
    this.#templatePath = file
    this.#capture = capture
  }

  /** @internal The page to which the helpers in a template's locals are bound, if they are bound to one. */
  static pageIn(locals: unknown): PageRenderer | undefined {
    const helpers = helpersIn(locals)
    return helpers === asset ? undefined : helpers.#getPage()
  }

  /** Asks for a stylesheet: `asset.css('./card.css', { media: 'print' })`. */
  css(source: string | URL, given?: AssetHelperOptions): '' {
    return this.#file('css', source, given)
  }

  /** Asks for a script: `asset.script('./card.ts', { priority: true })`. */
  script(source: string | URL, given?: AssetHelperOptions): '' {
    return this.#file('script', source, given)
  }

  /** Asks for a module under a name in the import map: `asset.module('cart', { source: './cart.ts' })`. */
  module(specifier: string | URL, given?: AssetHelperOptions & { source?: string | URL }): '' {
    const page = this.#getPage()
    const name = this.#resolve(page, 'module', specifier, given)
    const { identifier, attributes, options } = splitOptions('module', given)
    if (identifier !== undefined) {
      const message = `asset.module("${specifier}") takes no identifier: its specifier is its identifier.`
      throw new UsageError(4005, message, { specifier })
    }
    const source = given?.source === undefined ? name : this.#resolve(page, 'module', given.source, given)
    page.assets.addJavaScriptModule(name, source, attributes, this.#declared(page, options))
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
    const page = this.#getPage()
    page.addPreload(this.#resolve(page, 'preload', source), splitOptions('preload', attributes).attributes)
    return ''
  }

  /** Has the browser connect to an origin early: `asset.preconnect('https://fonts.example')`. */
  preconnect(origin: string, attributes?: Attributes): '' {
    this.#getPage().addPreconnect(origin, splitOptions('preconnect', attributes).attributes)
    return ''
  }

  /** The hashed URL of an image, a font or any other file: `asset.url('./sprite.svg#cart')`. */
  url(source: string | URL): string {
    const page = this.#getPage()
    const text = source instanceof URL ? source.href : source
    const { path, suffix } = typeof text === 'string' ? splitSuffix(text) : { path: text, suffix: '' }
    const resolved = this.#resolve(page, 'url', path)
    if (isUrl(resolved)) return text
    if (resolved.endsWith('/')) {
      const message = `asset.url("${source}") names a folder. Use asset.folder() for that.`
      throw new UsageError(2402, message, { source: text })
    }
    const url = this.#publish(page, resolved)
    // Vite's development server has a query of its own.
    return url + (url.includes('?') ? suffix.replace(/^\?/, '&') : suffix)
  }

  /**
   * Publishes a folder whose files keep their names. Its URL ends in a slash:
   * `asset.script(asset.folder('ckeditor4') + 'ckeditor.js')`.
   */
  folder(source: string | URL): string {
    const page = this.#getPage()
    const resolved = this.#resolve(page, 'folder', source === '.' || source === '..' ? `${source}/` : source)
    if (isUrl(resolved)) return resolved.endsWith('/') ? resolved : `${resolved}/`
    return this.#publish(page, folderSource(resolved))
  }

  /** Asks for the loader, for a page that fetches fragments with `Pagewright.fetch()`. */
  loader(): '' {
    this.#getPage().enableLoader()
    return ''
  }

  /** Print this where the stylesheets, or the scripts without `priority`, are to stand among your own tags. */
  place(name: 'css' | 'scripts'): string {
    return markPlace(this.#getPage().content.properties, name)
  }

  /** Data as JSON that is safe as code in a script. */
  json(value: unknown): ScriptJson {
    return new ScriptJson(value)
  }

  /** The same helpers for the template at the absolute path `file`: `./…` is beside it, and errors name it. */
  forTemplate(file: string | undefined, capture?: CaptureBlock): AssetHelpers {
    return new AssetHelpers(this.#getPage, file && isAbsolute(file) ? file : undefined, capture)
  }

  /** @internal A template begins. A layout package may use its locals for the layout too. */
  watchLocals(locals: Locals): void {
    findPageRenderer()?.assets.views.watch(locals)
  }

  #publish(page: PageRenderer, source: string): string {
    const { url } = page.environment.resolver.link(urlRequest(source, this.#templateIn(page)?.source))
    page.content.noteUrl(source, url)
    return url
  }

  #file(helper: 'css' | 'script', given: string | URL, flat: AssetHelperOptions | undefined): '' {
    const page = this.#getPage()
    const source = this.#resolve(page, helper, given, flat)
    const { identifier, attributes, options } = splitOptions(helper, flat)
    if (helper === 'css')
      page.assets.addStyleSheet(identifier ?? source, source, attributes, this.#declared(page, options))
    else page.assets.addJavaScript(identifier ?? source, source, attributes, this.#declared(page, options))
    return ''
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
    const page = this.#getPage()
    page.assets[add](name, code, attributes, this.#declared(page, options))
    return ''
  }

  /** One spelling for a file, so that `./card.css` here and `card/card.css` elsewhere are one asset. */
  #resolve(page: PageRenderer, helper: string, source: unknown, given?: AssetHelperOptions): string {
    if (typeof source !== 'string' || source === '') {
      if (source instanceof URL) return this.#resolve(page, helper, source.href, given)
      const got = source === '' ? 'an empty string' : source === null ? 'null' : typeof source
      throw new UsageError(4006, `asset.${helper}() needs a path or a URL, but got ${got}.`, { helper })
    }
    if (!source.startsWith('.') || !RELATIVE.test(source)) {
      const isFileUrl = source.startsWith('file:') && !given?.external
      return isFileUrl ? page.environment.paths.sourceOfUrl(source) : source
    }
    return this.#templateIn(page)?.sourceBeside(source) ?? posix.normalize(source.replaceAll('\\', '/'))
  }

  #declared(page: PageRenderer, options: AssetOptions | undefined): AssetOptions | undefined {
    const declaredIn = this.#templateIn(page)?.source
    if (declaredIn === undefined) return options
    return options === undefined ? { declaredIn } : { declaredIn, ...options }
  }

  #templateIn({ environment: { paths } }: PageRenderer): NamedFile | undefined {
    if (this.#templatePath === undefined) return undefined
    if (this.#known?.paths !== paths) this.#known = { paths, file: paths.fileAt(this.#templatePath) }
    return this.#known.file
  }
}

function splitSuffix(source: string): { path: string; suffix: string } {
  if (!source.startsWith('file:')) return splitSource(source)
  const { suffix } = splitUrl(source)
  return { path: source.slice(0, source.length - suffix.length), suffix }
}

/**
 * The template helpers for the page that `getPage` gives. The middleware gives them to templates as `asset`.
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
