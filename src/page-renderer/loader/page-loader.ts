import type { Asset } from '../../asset-collector/index.ts'
import { type Attributes, isPresent } from '../../base/html/index.ts'
import type { Arrangement } from '../markup/arrange-assets.ts'
import type { MarkupSettings, RenderTarget } from '../markup/render-target.ts'
import { type Element, ElementWriter } from '../tags/element-writer.ts'
import { TagWriter } from '../tags/tag-writer.ts'
import { findPostponed, isLazy, loadedWith, selectorFor } from './lazy-scripts.ts'
import type { LoaderVariant } from './loader-code.ts'
import { LoaderTag } from './loader-tag.ts'
import { ONCE, toLoadable, withKey } from './once.ts'
import { findOwnSheets } from './own-head.ts'
import { LoaderPlan, type Tag, toTag } from './plan.ts'
import { rankIn, withRanks } from './ranks.ts'
import { versionsOf } from './versions.ts'

/**
 * The loader's share in one response. A document that starts the loader keeps its tags, marked so that they are not
 * loaded again. A response to a running loader has a plan in their place.
 */
export class PageLoader {
  readonly #app: MarkupSettings
  readonly #target: RenderTarget
  /** The page that asks was sent with hashes, and knows none of this response's. */
  readonly #refusesInlineCode: boolean
  #postponed: readonly Asset[] = []
  /** Absent where the browser has the loader. */
  readonly #tag: LoaderTag | undefined
  readonly #told = new Set<string>()
  #versions: Record<string, string> = {}
  #hasBegun = false
  #isInHead = true

  constructor(app: MarkupSettings, target: RenderTarget, elements: ElementWriter, variant: LoaderVariant) {
    this.#app = app
    this.#target = target
    this.#tag = target.plan ? undefined : new LoaderTag(app, target, elements, variant)
    this.#refusesInlineCode = target.plan !== undefined && app.csp?.mode === 'hash'
    elements.router = this.#route.bind(this)
  }

  /** The scripts that `postpone()` took out. */
  get postponed(): readonly Asset[] {
    return this.#postponed
  }

  /** The loader itself, unless the browser has it. Call before the tags of the head. */
  writeCode(): string {
    const { plan, page, policy, head, isDocument } = this.#target
    this.#isInHead = true
    if (this.#hasBegun) return ''
    this.#hasBegun = true
    const own = isDocument() ? findOwnSheets(head(), page.content, policy?.nonce) : undefined
    if (plan !== undefined) {
      if (own !== undefined) plan.notes.page = own
      return ''
    }
    const first = new LoaderPlan()
    const marksOf = (tags: Tag[]): (string | number)[] =>
      tags.map(([, { href }, code = '']) => href ?? code.length)
    if (own?.some((tags) => tags.length > 0)) first.notes.own = [marksOf(own[0]), marksOf(own[1])]
    this.#noteVersions(first)
    return this.#tag?.writeLoader(first) ?? ''
  }

  /** Call before the tags of the footer. */
  enterFooter(): void {
    this.#isInHead = false
  }

  /** What is left to write at once. */
  postpone(placed: Arrangement): Arrangement {
    const keyed = (assets: readonly Asset[]): Asset[] =>
      assets.map((asset) => withKey(asset, !this.#refusesInlineCode))
    const [headScripts, footer] = [keyed(placed.headScripts), keyed(withRanks(placed.footer, 'footer'))]
    this.#versions = versionsOf(Object.values(placed).flat(), this.#app)
    this.#postponed = findPostponed([...headScripts, ...footer])
    const isEager = (asset: Asset): boolean => !this.#postponed.includes(asset)
    return {
      styleFiles: keyed(withRanks(placed.styleFiles, 'files')),
      styleBlocks: keyed(withRanks(placed.styleBlocks, 'blocks')),
      headScripts: headScripts.filter(isEager),
      footer: footer.filter(isEager),
    }
  }

  /** Hands postponed scripts and the last versions to the loader, and gives the markup that this takes. */
  writeLazy(scripts: readonly Asset[]): string {
    const plan = this.#target.plan ?? new LoaderPlan()
    this.#noteVersions(plan)
    this.#target.trace?.enter('lazy')
    const written = new Map(scripts.map((script) => [script, this.#writeApart(script)]))
    this.#target.trace?.enter('footer')
    for (const script of scripts.filter(isLazy)) {
      const tags = loadedWith(script, scripts).flatMap((member) => written.get(member)?.tags ?? [])
      plan.lazy.push([String(script.options.load), selectorFor(script), tags])
    }
    const inert = [...written.values()].map(({ html }) => html).join('')
    return this.#tag === undefined || plan.isEmpty ? inert : inert + this.#tag.writePlan(plan)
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

  #addTo(plan: LoaderPlan, element: Element): void {
    const { name, attributes, allowed } = element
    if (name === 'style' || attributes.rel === 'stylesheet') {
      const isAdopted = name === 'style' && allowed && this.#refusesInlineCode
      const tag = toTag(
        isAdopted
          ? { ...element, name: 'script', attributes: { ...attributes, type: 'text/adopted' } }
          : element,
      )
      // What scripts import is written last, though it belongs before the inline styles.
      const last = plan.styles.findLastIndex(([, other]) => rankIn(other) <= rankIn(attributes))
      plan.styles.splice(last + 1, 0, tag)
      return
    }
    const tag = toTag(element)
    if (name === 'link' || attributes.type === 'importmap') plan.scripts.unshift(tag)
    else plan.scripts.push(tag)
    if (attributes.type === 'importmap' || (this.#isInHead && blocksParser(element))) plan.early.add(tag)
  }

  /** Moves the versions that the browser has not been told into `plan`. */
  #noteVersions(plan: LoaderPlan): void {
    const untold = Object.entries(this.#versions).filter(([id]) => !this.#told.has(id) && this.#told.add(id))
    if (untold.length > 0) plan.notes.versions = { ...plan.notes.versions, ...Object.fromEntries(untold) }
  }
}

function blocksParser({ name, attributes: { type, defer, async }, code }: Element): boolean {
  return (
    name === 'script' && type !== 'module' && (code !== undefined || !(isPresent(defer) || isPresent(async)))
  )
}
