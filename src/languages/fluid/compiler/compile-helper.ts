import { CallContext } from '../runtime/call-context.ts'
import type { RunnableTemplate } from '../runtime/runnable-template.ts'
import type { CodeGenerator, Sink } from './code-generator.ts'
import { childrenNamed, type HelperNode } from './nodes.ts'
import { quoteKey } from './program.ts'

export function compileHelper(
  node: HelperNode,
  code: CodeGenerator,
  sink: Sink,
  template: RunnableTemplate,
): void {
  const { compile, verdict } = node.helper
  if (compile !== undefined) compile(node, code, sink)
  else if (verdict === undefined) code.put(sink, compileCall(node, code, template))
  else compileBranches(node, compileCall(withoutBranches(node), code, template), code, sink)
}

/** Chooses among the `then` and `else` arguments and the `f:then` and `f:else` children by the value of `test`. */
export function compileBranches(node: HelperNode, test: string, code: CodeGenerator, sink: Sink): void {
  const thenTag = childrenNamed(node, 'f:then')[0]
  const elseTags = childrenNamed(node, 'f:else')
  const thenArgument = node.arguments.get('then')
  const elseArgument = node.arguments.get('else')
  if (node.children.length === 0 && !thenArgument && !elseArgument) {
    code.put(sink, test)
    return
  }
  const yes = thenArgument ?? thenTag?.children ?? (elseTags.length === 0 ? node.children : [])
  const no = elseArgument ?? elseTags.find((tag) => !tag.arguments.has('if'))?.children ?? []
  const elseIfs = elseArgument ? [] : elseTags.filter((tag) => tag.arguments.has('if'))
  const cases = elseIfs.map((tag) => ({
    test: () => code.value(tag.arguments.get('if')),
    body: () => code.emit(tag.children, sink),
  }))
  code.firstOf([{ test: () => test, body: () => code.emit(yes, sink) }, ...cases], () => code.emit(no, sink))
}

function withoutBranches(node: HelperNode): HelperNode {
  const kept = [...node.arguments].filter(([name]) => name !== 'then' && name !== 'else')
  return { ...node, arguments: new Map(kept), children: [] }
}

function compileCall(node: HelperNode, code: CodeGenerator, template: RunnableTemplate): string {
  const { helper } = node
  const written = new Map([...node.arguments].map(([name, nodes]) => [name, code.value(nodes)]))
  const content = helper.contentArgument && code.content(node, written.get(helper.contentArgument))
  const declared = Object.keys(helper.arguments).map((name) => {
    const value = name === helper.contentArgument ? content : written.get(name)
    return `${quoteKey(name)}: ${code.argument(node, name, value)}`
  })
  const additional = [...written]
    .filter(([name]) => !Object.hasOwn(helper.arguments, name))
    .map(([name, value]) => `${quoteKey(name)}: ${value}`)

  const block = content === undefined && node.children.length > 0 ? code.openBlock(node.children) : undefined
  const site = code.constant({ node, template })
  const extra = additional.length === 0 ? 'undefined' : `{ ${additional.join(', ')} }`
  const parameters = [
    'r',
    'f',
    code.variables(),
    site,
    block?.name ?? 'undefined',
    content ?? 'undefined',
    extra,
  ]
  const context = `new ${code.constant(CallContext)}(${parameters.join(', ')})`
  const work = `${code.constant(helper)}.${helper.verdict ? 'verdict' : 'render'}`
  const args = `{ ${declared.join(', ')} }`
  code.mark(node.offset)
  if (block?.canSuspend) return code.wait(`${context}.run(${work}, ${args})`)
  return helper.async ? code.wait(`${work}(${args}, ${context})`) : code.store(`${work}(${args}, ${context})`)
}
