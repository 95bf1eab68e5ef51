import { UsageError } from '../../../base/errors/index.ts'
import { drive, type Eventually, isThenable } from '../../../base/waiting/index.ts'
import type { PageRenderer, UsedFile } from '../../../page-renderer/index.ts'
import type { HelperNode } from '../compiler/nodes.ts'
import type {
  ChildrenOptions,
  NodeAddress,
  RenderContext,
  Services,
  Variables,
  ViewHelperContext,
} from '../contract/context.ts'
import type { Block, Frame, Rendering } from './frame.ts'
import type { RunnableTemplate } from './runnable-template.ts'
import { print } from './values.ts'
import { LocalScope } from './variables.ts'

type Values = Readonly<Record<string, unknown>>

/** What is the same for every call at one place in a template. */
interface CallSite {
  readonly node: HelperNode
  readonly template: RunnableTemplate
}

export class TemplateContext implements RenderContext {
  readonly variables: Variables
  protected readonly rendering: Rendering
  protected readonly frame: Frame

  constructor(rendering: Rendering, frame: Frame, variables: Variables) {
    this.variables = variables
    this.rendering = rendering
    this.frame = frame
  }

  get file(): string | undefined {
    return this.frame.template.source.file
  }

  get page(): PageRenderer {
    const page = this.findPage()
    if (page !== undefined) return page
    const message =
      'This template needs a page, but there is none. Mount pagewright() before the route, or pass one: render(name, variables, { page }).'
    throw new UsageError(7205, message, {})
  }

  get services(): Services {
    return this.rendering.services
  }

  get state(): Map<unknown, unknown> {
    return this.rendering.state
  }

  findPage(): PageRenderer | undefined {
    return this.rendering.findPage()
  }
}

/** Thrown through a synchronous ViewHelper when its children turn out to be asynchronous. */
class Suspension {
  readonly children: PromiseLike<unknown>

  constructor(children: PromiseLike<unknown>) {
    this.children = children
  }
}

export class CallContext extends TemplateContext implements ViewHelperContext {
  readonly #site: CallSite
  readonly #children: Block | undefined
  readonly #content: unknown
  readonly #additional: Values | undefined
  /** What the children gave so far, so that running the ViewHelper again does not render them again. */
  #results: unknown[] | undefined
  #replayed = 0

  constructor(
    rendering: Rendering,
    frame: Frame,
    variables: Variables,
    site: CallSite,
    children: Block | undefined,
    content: unknown,
    additional: Values | undefined,
  ) {
    super(rendering, frame, variables)
    this.#site = site
    this.#children = children
    this.#content = content
    this.#additional = additional
  }

  get additionalArguments(): Values {
    return this.#additional ?? {}
  }

  get hasChildren(): boolean {
    return this.#site.node.children.length > 0
  }

  get address(): NodeAddress {
    const { template, node } = this.#site
    const sectionsOf = this.frame.sectionsOf?.origin
    const address = { template: template.origin, version: template.version, offset: node.offset }
    return sectionsOf === undefined ? address : { ...address, sectionsOf }
  }

  get usedFiles(): readonly UsedFile[] {
    const templates = new Set([this.#site.template, this.frame.sectionsOf])
    for (let frame: Frame | undefined = this.frame; frame; frame = frame.caller) templates.add(frame.template)
    return [...templates].flatMap((template) => template?.usedFiles ?? [])
  }

  renderChildren(options?: ChildrenOptions): unknown {
    return this.#remember(() => this.#render(options))
  }

  renderEach(rounds: Iterable<Values>): Eventually<string> {
    return this.#remember(() => drive(this.#renderRounds(rounds))) as Eventually<string>
  }

  /** Calls a ViewHelper whose children can be asynchronous. */
  run(work: (args: Values, context: ViewHelperContext) => unknown, args: Values): unknown {
    const { helper } = this.#site.node
    if (!helper.async && !helper.lazyChildren) this.#results ??= []
    this.#replayed = 0
    try {
      return work.call(helper, args, this)
    } catch (thrown) {
      if (!(thrown instanceof Suspension)) throw thrown
      return thrown.children.then((result) => {
        this.#results?.push(result)
        return this.run(work, args)
      })
    }
  }

  #remember(render: () => unknown): unknown {
    const results = this.#results
    if (results === undefined) return render()
    if (this.#replayed === results.length) {
      const result = render()
      if (isThenable(result)) throw new Suspension(result)
      results.push(result)
    }
    return results[this.#replayed++]
  }

  #render({ variables, page, services }: ChildrenOptions = {}): unknown {
    if (this.#children === undefined) return this.#content
    let { rendering } = this
    if (page !== undefined) rendering = { ...rendering, findPage: () => page }
    if (services !== undefined) rendering = { ...rendering, services: { ...rendering.services, ...services } }
    const scope =
      variables && new LocalScope(this.variables, Object.keys(variables), Object.values(variables))
    return this.#children(rendering, this.frame, scope ?? this.variables)
  }

  *#renderRounds(rounds: Iterable<Values>): Generator<unknown, string, unknown> {
    let text = ''
    for (const variables of rounds) {
      const result = this.#render({ variables })
      text += print(isThenable(result) ? yield result : result)
    }
    return text
  }
}
