import { LimitError } from '../../../base/errors/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { EngineHooks, Services, Variables } from '../contract/context.ts'
import type { EscapeFunction } from '../contract/view-helper.ts'
import type { RunnableTemplate, SearchPaths } from './runnable-template.ts'
import { checkVariableName, type VariableBag } from './variables.ts'

/** How deep sections, partials and components can call each other. */
export const MAX_DEPTH = 200

/** What one call of `render` shares. A ViewHelper can give its children a copy with another page or services. */
export interface Rendering {
  /** The first page that is found is kept for the rest of the rendering, unless the caller just looks. */
  readonly findPage: (how?: 'just look') => PageRenderer | undefined
  readonly services: Services
  readonly state: Map<unknown, unknown>
  readonly paths: SearchPaths
  readonly hooks: EngineHooks
}

/** Compiled nodes. The result is a promise only if something asynchronous ran. */
export type Block = (rendering: Rendering, frame: Frame, variables: Variables) => unknown

/** Renders what a component's caller gave for a slot. `codeEscape` is given where the slot stands in code. */
export type Slots = (name: string, rendering: Rendering, codeEscape?: EscapeFunction) => unknown

/** One running template, layout, section, partial or component, with its own variables. */
export class Frame implements Variables {
  readonly template: RunnableTemplate
  readonly variables: VariableBag
  readonly slots: Slots | undefined
  readonly caller: Frame | undefined
  readonly depth: number
  /** For a layout, the template whose sections it renders. */
  readonly sectionsOf: RunnableTemplate | undefined

  constructor(
    template: RunnableTemplate,
    variables: VariableBag,
    caller?: Frame,
    slots?: Slots,
    sectionsOf?: RunnableTemplate,
  ) {
    this.template = template
    this.variables = variables
    this.slots = slots
    this.caller = caller
    this.depth = caller === undefined ? 0 : caller.depth + 1
    this.sectionsOf = sectionsOf
    if (this.depth > MAX_DEPTH) throw tooDeep()
  }

  get(name: string): unknown {
    return this.variables[name]
  }

  set(name: string, value: unknown): void {
    checkVariableName(name)
    this.variables[name] = value
  }

  all(): Record<string, unknown> {
    return { ...this.variables }
  }
}

function tooDeep(): Error {
  const message = `Sections, partials and components call each other more than ${MAX_DEPTH} deep. Check the condition that should end the recursion.`
  return new LimitError(7204, message, { limit: MAX_DEPTH })
}
