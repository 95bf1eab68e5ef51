import { renderComponent, renderSlotInCode } from '../runtime/render-templates.ts'
import type { RunnableTemplate } from '../runtime/runnable-template.ts'
import { print } from '../runtime/values.ts'
import { VariableBag } from '../runtime/variables.ts'
import { rejectUnknownArguments, requireArguments } from './check-arguments.ts'
import type { CodeGenerator, Sink } from './code-generator.ts'
import { type ComponentNode, childrenNamed, type HelperNode } from './nodes.ts'
import { quote } from './program.ts'
import { toCondition } from './to-condition.ts'

export function compileComponent(
  node: ComponentNode,
  code: CodeGenerator,
  sink: Sink,
  template: RunnableTemplate,
): void {
  const { source, library } = template
  const component = library.load(node.file).escapedBy(node.codeEscape)
  const declared = component.arguments
  rejectUnknownArguments(node, [...declared.keys()], source)
  const required = [...declared].filter(([, { isRequired }]) => isRequired).map(([name]) => name)
  requireArguments(node, required, source)

  const written = new Map(
    node.arguments.map(({ name, value, offset }) => {
      const nodes = declared.get(name)?.isBoolean ? [toCondition(value, source, offset)] : value
      return [name, code.value(nodes)]
    }),
  )
  const slots = compileSlots(node, code, template)
  const variables = code.store(`new ${code.constant(VariableBag)}()`)
  const settings = code.store(code.variable('settings'))
  code.mark(node.offset)
  for (const [name, { convert }] of declared) {
    code.line(`${variables}[${quote(name)}] = ${code.call(convert, written.get(name) ?? 'undefined')}`)
  }
  code.line(`if (${settings} !== undefined) ${variables}.settings ??= ${settings}`)
  code.put(sink, code.wait(code.call(renderComponent, 'r', 'f', code.constant(component), variables, slots)))
}

/** Any fragment discards the loose children. */
function compileSlots(node: ComponentNode, code: CodeGenerator, template: RunnableTemplate): string {
  if (node.children.length === 0) return 'undefined'
  const fragments = childrenNamed(node, 'f:fragment')
  if (fragments.length === 0)
    return `(name, r, e) => name === 'default' ? ${compileSlot(node, code, template)} : undefined`
  const choices = fragments.map((fragment) => {
    const name = code.store(code.call(print, `${code.value(fragment.arguments.get('name'))} ?? 'default'`))
    return `if (name === ${name}) return ${compileSlot(fragment, code, template)};`
  })
  return `(name, r, e) => { ${choices.join(' ')} }`
}

/** Only the component knows whether it puts the content into HTML or into code, and says so in `e`. */
function compileSlot(
  { children, offset }: ComponentNode | HelperNode,
  code: CodeGenerator,
  template: RunnableTemplate,
): string {
  const site = code.constant({ template, offset })
  const inCode = code.call(renderSlotInCode, 'r', 'f', code.variables(), site, 'e')
  return `(e === undefined ? ${code.deferred(children)} : ${inCode})`
}
