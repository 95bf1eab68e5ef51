import { didYouMean, UsageError } from '../../../base/errors/index.ts'
import { drive } from '../../../base/waiting/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { EMPTY_TREE, whereIs } from '../../../languages/typoscript/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type {
  Config,
  ContentObjectRenderer,
  EagerMethods,
  Row,
  SiteRequest,
  UncachedTask,
} from '../contract/index.ts'
import { leaveHole, runTask } from './holes.ts'
import { OverriddenMethods } from './overridden-methods.ts'
import { resolveReference } from './references.ts'
import { Rendering } from './rendering.ts'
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
  /** @internal */
  readonly eager: EagerMethods
  readonly #create: RendererStart['create']
  readonly #rendering: Rendering

  constructor({ request, data, table, parent, create }: RendererStart) {
    super()
    this.request = request
    this.data = data
    this.table = table
    this.parent = parent
    this.#create = create
    this.#rendering = new Rendering(this, parent instanceof Renderer ? parent.#rendering : undefined)
    this.eager = new.target === Renderer ? this.#rendering : new OverriddenMethods(this)
  }

  get page(): PageRenderer {
    return this.request.page
  }

  child(data: Row, table = ''): ContentObjectRenderer {
    return this.#create(this.request, data, table, this)
  }

  async render(name: string | undefined, conf: Config = EMPTY_TREE): Promise<string> {
    return drive(this.#rendering.render(name, conf))
  }

  async renderKey(conf: Config, key: string): Promise<string> {
    return drive(this.#rendering.renderKey(conf, key))
  }

  async renderAll(conf: Config): Promise<string> {
    return drive(this.#rendering.renderAll(conf))
  }

  async stdWrap(content: string, conf: Config | undefined): Promise<string> {
    return drive(this.#rendering.stdWrap(content, conf))
  }

  async value(conf: Config | undefined, key: string, fallback = ''): Promise<string> {
    return drive(this.#rendering.value(conf, key, fallback))
  }

  async getText(expression: string, data?: Row): Promise<string> {
    return drive(this.#rendering.getText(expression, data))
  }

  async checkIf(conf: Config | undefined): Promise<boolean> {
    return drive(this.#rendering.checkIf(conf))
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
}
