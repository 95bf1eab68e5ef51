import { rejectUnknownOptions, TemplateNotFoundError, UsageError } from '../../base/errors/index.ts'
import { findPageRenderer, type PageRenderer } from '../../page-renderer/index.ts'
import { typeName } from '../php/index.ts'
import type { EngineHooks, NodeAddress, Services } from './contract/context.ts'
import { type FluidSettings, LOOKUP_OPTIONS, type LookupOptions, resolvePath } from './options.ts'
import { Frame, type Rendering } from './runtime/frame.ts'
import { renderMain } from './runtime/render-templates.ts'
import type { RunnableTemplate } from './runtime/runnable-template.ts'
import { print } from './runtime/values.ts'
import { toBag } from './runtime/variables.ts'
import { Library } from './templates/library.ts'
import { FluidSurvey } from './templates/survey.ts'

/** Options for one rendering. Root paths given here replace the engine's. */
export interface RenderOptions extends LookupOptions {
  /** The page on which assets are registered. Default: that of the Express locals, or else the current one. */
  readonly page?: PageRenderer | undefined
  /** What ViewHelpers get as `context.services`. */
  readonly services?: Services | undefined
}

/** A compiled template. It gives a promise only when an asynchronous ViewHelper runs. */
export type CompiledTemplate = (variables?: object, options?: RenderOptions) => string | Promise<string>

/** How the engine is tied to the layers above it. */
export interface Integration extends EngineHooks {
  /** The page that a framework has put among the variables. */
  readonly pageIn?: (variables: object | undefined) => PageRenderer | undefined
}

const RENDER_OPTIONS = [...LOOKUP_OPTIONS, 'page', 'services']

/** The Fluid engine. `createFluid` makes one. */
export class Fluid {
  readonly #settings: FluidSettings
  readonly #integration: Integration
  #library: Library

  /** @internal */
  constructor(settings: FluidSettings, integration: Integration = {}) {
    this.#settings = settings
    this.#integration = integration
    this.#library = new Library(settings)
  }

  /** Renders the template of this name from `templateRootPaths`. */
  async render(name: string, variables?: object, options?: RenderOptions): Promise<string> {
    const rendering = this.#start(this.#currentLibrary(), variables, options)
    return renderMain(rendering, rendering.paths.template.get(checkText('render', name)), toBag(variables))
  }

  /** Renders the template at a path, which may be anywhere: never take it from a request. */
  async renderFile(file: string | URL, variables?: object, options?: RenderOptions): Promise<string> {
    const library = this.#currentLibrary()
    return this.#run(library, library.load(resolvePath('file', file, this.#settings)), variables, options)
  }

  /** Renders a template that is given as text. */
  async renderString(source: string, variables?: object, options?: RenderOptions): Promise<string> {
    const library = this.#currentLibrary()
    return this.#run(library, library.fromString(checkText('renderString', source)), variables, options)
  }

  /** Compiles a template now, so that its mistakes show now. */
  compile(source: string): CompiledTemplate {
    let template = this.#currentLibrary().fromString(checkText('compile', source))
    for (const nodes of [template.nodes, ...template.sections.values()]) template.block(nodes)
    return (variables, options) => {
      const library = this.#currentLibrary()
      if (template.library !== library) template = library.fromString(source)
      return this.#run(library, template, variables, options)
    }
  }

  /** Renders the children of the tag whose `context.address` this is, with only these variables. */
  async renderAt(address: NodeAddress, variables?: object, options?: RenderOptions): Promise<string> {
    const library = this.#currentLibrary()
    const template = library.fromOrigin(address.template)
    const nodes = template.version === address.version ? template.childrenAt.get(address.offset) : undefined
    if (nodes === undefined) {
      const message = `The address is from another version of ${template.label}. Render the whole template again.`
      throw new TemplateNotFoundError(7306, message, { file: template.source.file })
    }
    const sectionsOf = address.sectionsOf && library.fromOrigin(address.sectionsOf)
    const frame = new Frame(template, toBag(variables), undefined, undefined, sectionsOf)
    return print(await template.block(nodes)(this.#start(library, variables, options), frame, frame))
  }

  /** Whether the templates of an address are still there, and its own is unchanged. */
  canRenderAt(address: NodeAddress): boolean {
    try {
      const library = this.#currentLibrary()
      if (address.sectionsOf !== undefined) library.fromOrigin(address.sectionsOf)
      const template = library.fromOrigin(address.template)
      return template.version === address.version && template.childrenAt.has(address.offset)
    } catch {
      return false
    }
  }

  /** @internal */
  survey(): FluidSurvey {
    return new FluidSurvey(this.#settings)
  }

  /** For `app.engine('html', fluid.express)`. */
  readonly express = (file: string, locals: object, done: (error: unknown, html?: string) => void): void => {
    this.renderFile(file, locals).then((html) => done(null, html), done)
  }

  #currentLibrary(): Library {
    if (this.#library.files.hasChanged()) this.#library = new Library(this.#settings)
    return this.#library
  }

  #run(
    library: Library,
    template: RunnableTemplate,
    variables?: object,
    options?: RenderOptions,
  ): string | Promise<string> {
    return renderMain(this.#start(library, variables, options), template, toBag(variables))
  }

  #start(library: Library, variables: object | undefined, options: RenderOptions | undefined): Rendering {
    if (options !== undefined) rejectUnknownOptions('A rendering', options, RENDER_OPTIONS)
    const hooks = this.#integration
    let page = options?.page
    const findPage: Rendering['findPage'] = (how) => {
      const found = page ?? hooks.pageIn?.(variables) ?? findPageRenderer()
      if (how !== 'just look') page = found
      return found
    }
    const paths = options === undefined ? library.paths : library.pathsFor(options)
    return { findPage, services: options?.services ?? {}, state: new Map(), paths, hooks }
  }
}

function checkText(method: string, text: unknown): string {
  if (typeof text === 'string') return text
  throw new UsageError(7006, `fluid.${method}() needs a string, but got ${typeName(text)}.`, { method })
}
