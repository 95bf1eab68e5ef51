import { didYouMean, TemplateNotFoundError, TemplateRenderError } from '../../../base/errors/index.ts'
import { after, drive, type Eventually, isThenable } from '../../../base/waiting/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { Variables } from '../contract/context.ts'
import type { EscapeFunction } from '../contract/view-helper.ts'
import { TemplateContext } from './call-context.ts'
import { Frame, type Rendering, type Slots } from './frame.ts'
import type { RunnableTemplate } from './runnable-template.ts'
import { print } from './values.ts'
import { toBag, type VariableBag } from './variables.ts'

/** What `f:render` asks for. */
export interface RenderRequest {
  readonly codeEscape?: EscapeFunction | undefined
  readonly partial: string | undefined
  readonly section: string | undefined
  readonly arguments: object | undefined
  readonly optional: boolean
  readonly contentAs: string | undefined
  readonly content: unknown
}

/** The template that a rendering starts with, in its layout. */
export function renderMain(
  rendering: Rendering,
  template: RunnableTemplate,
  variables: VariableBag,
): Eventually<string> {
  // A string is part of the code that has it, which no other process can look at.
  if (template.source.file !== undefined) recorderOf(rendering)?.dependOn(template.usedFiles)
  const frame = new Frame(template, template.applyArguments(variables))
  const html = after(renderInLayout(rendering, frame), (value) => template.source.at(0, () => print(value)))
  if (rendering.hooks.afterTemplate === undefined || template.sections.size === 0) return html
  return after(html, () => after(drive(renderAfterwards(rendering, frame)), () => html))
}

/** The cache entry that is being made here, if there is one. */
function recorderOf(rendering: Rendering): PageRenderer['startedScope'] {
  const scope = rendering.findPage('just look')?.active.startedScope
  return scope?.isRecording ? scope : undefined
}

function renderInLayout(rendering: Rendering, frame: Frame): unknown {
  const { template, variables } = frame
  const { layout } = template
  if (layout === undefined) return template.body(rendering, frame, frame)
  const nameNodes = layout.arguments.get('name')
  return after(nameNodes ? template.block(nameNodes)(rendering, frame, frame) : 'Default', (value) => {
    const name = template.source.at(layout.offset, () => print(value))
    if (name === '') return template.body(rendering, frame, frame)
    const outer = template.source.at(layout.offset, () => rendering.paths.layout.get(name))
    recorderOf(rendering)?.dependOn(outer.usedFiles)
    const inner = new Frame(outer, outer.applyArguments(variables), frame, undefined, template)
    return outer.body(rendering, inner, inner)
  })
}

function* renderAfterwards(rendering: Rendering, frame: Frame): Generator<unknown, void, unknown> {
  for (const [name, use] of Object.entries(rendering.hooks.afterTemplate ?? {})) {
    const nodes = frame.template.sections.get(name)
    if (nodes === undefined) continue
    const result = frame.template.block(nodes)(rendering, frame, frame)
    use(print(isThenable(result) ? yield result : result), new TemplateContext(rendering, frame, frame))
  }
}

export function renderComponent(
  rendering: Rendering,
  caller: Frame,
  component: RunnableTemplate,
  variables: VariableBag,
  slots: Slots | undefined,
): unknown {
  recorderOf(rendering)?.dependOn(component.usedFiles)
  const frame = new Frame(component, variables, caller, slots)
  rendering.hooks.onComponent?.(component.source.file ?? '', new TemplateContext(rendering, frame, frame))
  return component.body(rendering, frame, frame)
}

/** Renders the children of the tag at `offset` for a slot that stands in a script or stylesheet. */
export function renderSlotInCode(
  rendering: Rendering,
  caller: Frame,
  scope: Variables,
  site: { readonly template: RunnableTemplate; readonly offset: number },
  codeEscape: EscapeFunction,
): unknown {
  const template = site.template.escapedBy(codeEscape)
  return template.openBlock(template.childrenAt.get(site.offset) ?? [])(rendering, caller, scope)
}

/** Renders a partial, a section, or a section of a partial. What is missing but optional gives `''`. */
export function renderPart(
  rendering: Rendering,
  caller: Frame,
  scope: Variables,
  request: RenderRequest,
): unknown {
  const { partial, section, optional } = request
  if (partial) {
    const found = optional ? rendering.paths.partial.find(partial) : rendering.paths.partial.get(partial)
    recorderOf(rendering)?.dependOn(found?.usedFiles ?? rendering.paths.partial.filesMissedFor(partial))
    const template = found?.escapedBy(request.codeEscape)
    if (template === undefined) return ''
    const frame = new Frame(template, passedVariables(scope, request), caller, caller.slots)
    if (section) return renderSection(rendering, frame, section, optional)
    template.applyArguments(frame.variables, 'at the caller')
    return template.body(rendering, frame, frame)
  }
  if (section) return renderSection(rendering, sectionFrame(caller, scope, request), section, optional)
  if (optional) return ''
  throw new TemplateRenderError(
    7207,
    'f:render needs the name of a "section" or a "partial", but both are empty.',
    {},
  )
}

/** A layout's sections share its variables, but not those of its loops, whatever arguments it passes. */
function sectionFrame(caller: Frame, scope: Variables, request: RenderRequest): Frame {
  const { sectionsOf, slots } = caller
  const template = (sectionsOf ?? caller.template).escapedBy(request.codeEscape)
  if (sectionsOf === undefined) return new Frame(template, passedVariables(scope, request), caller, slots)
  return new Frame(template, caller.variables, caller, slots)
}

function passedVariables(scope: Variables, request: RenderRequest): VariableBag {
  const variables = toBag(request.arguments)
  if (request.contentAs) variables[request.contentAs] = request.content
  const settings = scope.get('settings')
  if (settings !== undefined) variables.settings ??= settings
  return variables
}

function renderSection(rendering: Rendering, frame: Frame, name: string, optional: boolean): unknown {
  const { template } = frame
  const nodes = template.sections.get(name)
  if (nodes !== undefined) return template.block(nodes)(rendering, frame, frame)
  if (optional) return ''
  const hint = didYouMean(name, template.sections.keys()) || ' Add it, or set optional="true".'
  throw new TemplateNotFoundError(7208, `There is no section "${name}" in ${template.label}.${hint}`, {
    name,
  })
}

/** Renders Fluid from a value, as if it stood in the calling template. */
export function renderInline(rendering: Rendering, caller: Frame, scope: Variables, code: string): unknown {
  const inline = caller.template.library.fromString(code)
  const frame = new Frame(caller.template, caller.variables, caller, caller.slots, caller.sectionsOf)
  return inline.openBlock(inline.nodes)(rendering, frame, scope)
}
