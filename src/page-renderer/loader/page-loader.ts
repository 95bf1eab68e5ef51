import type { Asset } from '../../asset-collector/index.ts'
import type { Attributes } from '../../base/html/index.ts'
import type { Arrangement } from '../markup/arrange-assets.ts'
import type { MarkupSettings, RenderTarget } from '../markup/render-target.ts'
import { type Element, ElementWriter } from '../tags/element-writer.ts'
import { TagWriter } from '../tags/tag-writer.ts'
import { findPostponed, isLazy, loadedWith, selectorFor } from './lazy-scripts.ts'
import { loaderCode } from './loader-code.ts'
import { ONCE, toLoadable, withKey } from './once.ts'
import { Plan, type Tag, toTag } from './plan.ts'

/**
 * The loader's share in one response. A document that starts the loader keeps its tags, marked so that they are not
 * loaded again. A response to a running loader has a plan in their place.
 */
export class PageLoader {
  readonly #app: MarkupSettings
  readonly #target: RenderTarget
  readonly #elements: ElementWriter
  /** The page that asks was sent with hashes, and knows none of this response's. */
  readonly #refusesInlineCode: boolean
  #postponed: readonly Asset[] = []
  #isRunning: boolean

  constructor(app: MarkupSettings, target: RenderTarget, elements: ElementWriter) {
    this.#app = app
    this.#target = target
    this.#elements = elements
    this.#isRunning = target.plan !== undefined
    this.#refusesInlineCode = this.#isRunning && app.csp?.mode === 'hash'
    elements.router = this.#route.bind(this)
  }

  /** The scripts that `postpone()` took out. */
  get postponed(): readonly Asset[] {
    return this.#postponed
  }

  /** The loader itself, unless the browser has it. */
  writeCode(): string {
    if (this.#isRunning) return ''
    this.#isRunning = true
    return this.#elements.inline('script', loaderCode())
  }

  /** What is left to write at once. */
  postpone(placed: Arrangement): Arrangement {
    const keyed = (assets: readonly Asset[]): Asset[] =>
      assets.map((asset) => withKey(asset, !this.#refusesInlineCode))
    const [headScripts, footer] = [keyed(placed.headScripts), keyed(placed.footer)]
    this.#postponed = findPostponed([...headScripts, ...footer])
    const isEager = (asset: Asset): boolean => !this.#postponed.includes(asset)
    return {
      styleFiles: keyed(placed.styleFiles),
      styleBlocks: keyed(placed.styleBlocks),
      headScripts: headScripts.filter(isEager),
      footer: footer.filter(isEager),
    }
  }

  /** Hands postponed scripts to the loader, and gives the markup that this takes. */
  writeLazy(scripts: readonly Asset[]): string {
    if (scripts.length === 0) return ''
    const plan = this.#target.plan ?? new Plan()
    this.#target.trace?.enter('lazy')
    const written = new Map(scripts.map((script) => [script, this.#writeApart(script)]))
    this.#target.trace?.enter('footer')
    for (const script of scripts.filter(isLazy)) {
      const tags = loadedWith(script, scripts).flatMap((member) => written.get(member)?.tags ?? [])
      plan.lazy.push([String(script.options.load), selectorFor(script), tags])
    }
    const inert = [...written.values()].map(({ html }) => html).join('')
    return this.#target.plan ? inert : inert + this.#elements.inline('script', `Pagewright.load(${plan})`)
  }

  #writeApart(script: Asset): { tags: Tag[]; html: string } {
    const { page, policy, trace } = this.#target
    const tags: Tag[] = []
    const elements = new ElementWriter(policy, trace)
    const collect: ElementWriter['router'] = (element) => {
      const loadable = toLoadable(element)
      if (loadable === undefined) return { [ONCE]: null }
      // Preloads carry the integrity of what the script imports, so they must come first.
      if (element.name === 'link') tags.unshift(toTag(loadable))
      else tags.push(toTag(loadable))
      return undefined
    }
    elements.router = collect
    const writer = new TagWriter(this.#app, page.assets, elements, this.#target.renderer, trace)
    return { html: writer.writeAll([script]) + writer.writeModulePreloads(), tags }
  }

  #route(element: Element): Attributes | undefined {
    const { plan, isDocument } = this.#target
    const loadable = toLoadable(element)
    if (loadable === undefined) return { [ONCE]: null }
    const mark = { [ONCE]: loadable.attributes[ONCE] }
    if (plan === undefined) return mark
    this.#addTo(plan, loadable)
    // Turbo reloads the page when a tracked tag is missing.
    return element.attributes['data-turbo-track'] && isDocument() ? mark : undefined
  }

  #addTo(plan: Plan, element: Element): void {
    const { name, attributes, allowed } = element
    if (name === 'style' && allowed && this.#refusesInlineCode) {
      plan.styles.push(
        toTag({ ...element, name: 'script', attributes: { ...attributes, type: 'text/adopted' } }),
      )
    } else if (name === 'style' || attributes.rel === 'stylesheet') {
      // What scripts import is written last, though it belongs before the inline styles.
      const firstBlock = name === 'link' ? plan.styles.findIndex(([other]) => other !== 'link') : -1
      plan.styles.splice(firstBlock === -1 ? plan.styles.length : firstBlock, 0, toTag(element))
    } else if (name === 'link' || attributes.type === 'importmap') plan.scripts.unshift(toTag(element))
    else plan.scripts.push(toTag(element))
  }
}
