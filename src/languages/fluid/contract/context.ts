import type { PageRenderer, UsedFile } from '../../../page-renderer/index.ts'

/** What the caller of `render` hands to ViewHelpers. A layer names its own by augmenting this interface. */
export interface Services {
  readonly [name: string]: unknown
}

/** The variables that are visible at one place in a template. */
export interface Variables {
  get(name: string): unknown
  /** As `f:variable`: the value outlives loops, but not the section or partial. */
  set(name: string, value: unknown): void
  /** A copy of them all, as `{_all}`. */
  all(): Record<string, unknown>
}

/** Where a template's text is: in a file, or given as a string. */
export type TemplateOrigin = { readonly file: string } | { readonly source: string }

/** Names the children of one tag, for `fluid.renderAt`. It is plain JSON and the same in every process. */
export interface NodeAddress {
  readonly template: TemplateOrigin
  /** A hash of the template's text: an address does not outlive an edit. */
  readonly version: string
  readonly offset: number
  /** For a tag in a layout, the template whose sections it renders. */
  readonly sectionsOf?: TemplateOrigin
}

/** How to render children differently. */
export interface ChildrenOptions {
  /** Further variables, which hide those of the same name until the children end. */
  readonly variables?: Readonly<Record<string, unknown>>
  /** The page on which the children, with their partials and components, register assets. */
  readonly page?: PageRenderer
  /** Services that are added for the children. */
  readonly services?: Services
}

/** The state of a rendering, at one template. */
export interface RenderContext {
  readonly variables: Variables
  /** The absolute path of the template, or `undefined` for one given as a string. */
  readonly file: string | undefined
  /** The current page. Reading it is an error when there is none. */
  readonly page: PageRenderer
  /** The current page, if there is one. */
  findPage(): PageRenderer | undefined
  readonly services: Services
  /** Lives as long as one call of `render`, across partials and components. */
  readonly state: Map<unknown, unknown>
}

/** The second parameter of a ViewHelper's `render`. */
export interface ViewHelperContext extends RenderContext {
  /** The undeclared arguments, in written order, for a ViewHelper with `additionalArguments`. */
  readonly additionalArguments: Readonly<Record<string, unknown>>
  readonly hasChildren: boolean
  readonly address: NodeAddress
  /** @internal Of this template and those that have called it, whose sections and slots the children may render. */
  readonly usedFiles: readonly UsedFile[]
  /**
   * The value of an only child, the text of several, or `undefined` for none.
   * Only with `async` or `lazyChildren` can it be a promise.
   */
  renderChildren(options?: ChildrenOptions): unknown
  /** The children's text, once for each set of variables. */
  renderEach(rounds: Iterable<Readonly<Record<string, unknown>>>): string | Promise<string>
}

/** Ways for a layer above the engine to take part in every rendering. */
export interface EngineHooks {
  /** Runs each time a component renders, before its template. `file` is that template's absolute path. */
  readonly onComponent?: ((file: string, context: RenderContext) => void) | undefined
  /**
   * Sections of the main template that are rendered after it, in this order, with its variables.
   * The function of each section that exists gets its text.
   */
  readonly afterTemplate?:
    | Readonly<Record<string, (html: string, context: RenderContext) => void>>
    | undefined
}
