import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { EntryRules } from '../../../cache/index.ts'
import { toText } from '../../../languages/php/index.ts'
import {
  branchOf,
  childrenOf,
  EMPTY_TREE,
  numericKeysOf,
  valueOf,
  whereIs,
  withoutKeys,
} from '../../../languages/typoscript/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import { cacheFragment } from '../caching/index.ts'
import type { Config, ContentObjectRenderer, Row, SiteRequest, UncachedTask } from '../contract/index.ts'
import { applyStdWrap, checkIf, getText } from '../std-wrap/index.ts'
import { handleFailure } from './failures.ts'
import { Frame } from './frame.ts'
import { leaveHole, runTask } from './holes.ts'
import { followReference, resolveReference } from './references.ts'
import { WithTypo3Methods } from './typo3-methods.ts'
import { warnOnce } from './warnings.ts'

/** What a renderer starts with. */
export interface RendererStart {
  readonly request: SiteRequest
  readonly data: Row
  readonly table: string
  readonly parent: ContentObjectRenderer | undefined
  /** Makes its children. */
  create(request: SiteRequest, data: Row, table: string, parent: ContentObjectRenderer): ContentObjectRenderer
}

/** Renders TypoScript for one record. The methods are described in `ContentObjectRenderer`. */
export class Renderer extends WithTypo3Methods implements ContentObjectRenderer {
  readonly request: SiteRequest
  readonly parent: ContentObjectRenderer | undefined
  data: Row
  table: string
  current: string | undefined
  parentRecordNumber = 0
  parameters: Record<string, string> = {}
  readonly #create: RendererStart['create']
  #frame: Frame | undefined
  /** What the content object has read whose `stdWrap` is about to cache its result. */
  #contentRules: EntryRules | undefined

  constructor({ request, data, table, parent, create }: RendererStart) {
    super()
    this.request = request
    this.data = data
    this.table = table
    this.parent = parent
    this.#create = create
    this.#frame = parent instanceof Renderer ? parent.#frame : undefined
  }

  get page(): PageRenderer {
    return this.request.page
  }

  child(data: Row, table = ''): ContentObjectRenderer {
    return this.#create(this.request, data, table, this)
  }

  async render(name: string | undefined, conf: Config = EMPTY_TREE): Promise<string> {
    const written = name?.trim() ?? ''
    if (written === '') return ''
    const outer = this.#frame
    const frame = new Frame(outer)
    let target = { name: written, conf }
    this.#frame = frame
    try {
      target = followReference(this, written, conf)
      frame.enter(target.name, target.conf)
      return await this.#renderObject(target.name, target.conf)
    } catch (error) {
      return handleFailure(error, { ...target, cObj: this, mustPassOn: frame.isInsideLoop })
    } finally {
      this.#frame = outer
    }
  }

  renderKey(conf: Config, key: string): Promise<string> {
    return this.render(valueOf(conf, key), childrenOf(conf, key))
  }

  async renderAll(conf: Config): Promise<string> {
    let html = ''
    for (const key of numericKeysOf(conf)) html += await this.renderKey(conf, key)
    return html
  }

  async stdWrap(content: string, conf: Config | undefined): Promise<string> {
    if (conf === undefined || conf === EMPTY_TREE) return content
    const cache = branchOf(conf, 'cache')
    if (cache === undefined) return applyStdWrap(content, conf, this)
    const apply = (text: string): Promise<string> => applyStdWrap(text, withoutKeys(conf, 'cache'), this)
    let isHit = true
    const result = await cacheFragment(
      cache,
      this,
      () => {
        isHit = false
        return apply(content)
      },
      this.#contentRules,
    )
    // As in TYPO3, a hit only takes the place of the content: the level's other properties still run.
    return isHit ? apply(result) : result
  }

  async value(conf: Config | undefined, key: string, fallback = ''): Promise<string> {
    const value = valueOf(conf, key)
    const stdWrap = branchOf(conf, key)
    if (stdWrap === undefined) return value ?? fallback
    return (await this.stdWrap(value ?? '', stdWrap)) || fallback
  }

  async getText(expression: string, data?: Row): Promise<string> {
    return getText(expression, this, data)
  }

  async checkIf(conf: Config | undefined): Promise<boolean> {
    return conf === undefined || checkIf(conf, this)
  }

  async callUserFunction(name: string, conf: Config, content: string): Promise<string> {
    const { userFunctions } = this.request.site
    const userFunction = userFunctions.get(name.trim())
    if (userFunction !== undefined) return toText(await userFunction(content, conf, this))
    const hint = didYouMean(name, userFunctions.keys()) || ' Add it to "userFunctions" of createSite().'
    throw new UsageError(5110, `There is no user function "${name}"${whereIs(conf)}.${hint}`, { name })
  }

  uncached(task: UncachedTask): Promise<string> {
    return this.page.scope.isRecording ? leaveHole(task, this) : runTask(task, this)
  }

  resolveReference(conf: Config, key: string): Config {
    return resolveReference(this, conf, key)
  }

  warn(message: string, conf?: Config, key?: string): void {
    warnOnce(this.request.site, message, conf, key)
  }

  async #renderObject(name: string, conf: Config): Promise<string> {
    const { contentObjects } = this.request.site.registries
    const contentObject = contentObjects.get(name)
    if (contentObject === undefined) {
      if (name !== '')
        this.warn(`There is no content object "${name}".${didYouMean(name, contentObjects.keys())}`, conf)
      return ''
    }
    const cache = branchOf(conf, 'cache')
    if (cache === undefined && !cachesInStdWrap(conf)) return toText(await contentObject(conf, this))
    const render = (): Promise<string> =>
      this.#notingReads(async () => toText(await contentObject(withoutKeys(conf, 'cache'), this)))
    return cache === undefined ? render() : cacheFragment(cache, this, render)
  }

  async #notingReads(render: () => Promise<string>): Promise<string> {
    const outer = this.#contentRules
    this.#contentRules = new EntryRules()
    try {
      return await this.page.scope.rules.copyTo(this.#contentRules, render)
    } finally {
      this.#contentRules = outer
    }
  }
}

function cachesInStdWrap(conf: Config): boolean {
  const stdWrap = branchOf(conf, 'stdWrap')
  return stdWrap !== undefined && (branchOf(stdWrap, 'cache') !== undefined || cachesInStdWrap(stdWrap))
}
