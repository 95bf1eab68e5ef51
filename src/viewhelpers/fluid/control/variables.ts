import {
  type CodeGenerator,
  defineViewHelper,
  type HelperNode,
  literalText,
  type ViewHelpers,
} from '../../../languages/fluid/index.ts'
import { entries, toText, values } from '../../../languages/php/index.ts'

const LOOP_VARIABLES = ['as', 'key', 'iteration'] as const

export const variableViewHelpers: ViewHelpers = {
  for: defineViewHelper({
    arguments: {
      each: { type: 'array', required: true },
      as: { type: 'string', required: true },
      key: { type: 'string' },
      reverse: { type: 'boolean', default: false },
      iteration: { type: 'string' },
    },
    escapeOutput: false,
    compile(node, code, sink) {
      const hasKey = node.arguments.has('key')
      const list = code.store(code.call(hasKey ? entries : values, code.argument(node, 'each')))
      const total = code.store(`${list}.length`)
      const reverse = node.arguments.has('reverse') && code.argument(node, 'reverse')
      const used = LOOP_VARIABLES.filter((role) => node.arguments.has(role))
      const locals = {
        names: localNames(node, used, code),
        values: code.store(`[${used.map(() => 'null')}]`),
      }
      const index = code.name()

      code.asText(sink, (text) => {
        code.block(`for (let ${index} = 0; ${index} < ${total}; ${index}++)`, () => {
          const position = reverse ? `${reverse} ? ${total} - 1 - ${index} : ${index}` : index
          const item = code.store(`${list}[${position}]`)
          for (const [slot, role] of used.entries()) {
            const value =
              role === 'iteration' ? code.call(iteration, index, total) : partOf(item, role, hasKey)
            code.line(`${locals.values}[${slot}] = ${value}`)
          }
          code.withLocals(locals, () => code.emit(node.children, text))
        })
      })
    },
  }),
  alias: defineViewHelper({
    arguments: { map: { type: 'array', required: true } },
    escapeOutput: false,
    compile(node, code, sink) {
      const pairs = code.store(code.call(entries, code.argument(node, 'map')))
      const names = code.store(`${pairs}.map(([name]) => ${code.call(toText, 'name')})`)
      const locals = { names, values: code.store(`${pairs}.map(([, value]) => value)`) }
      code.withLocals(locals, () => code.emit(node.children, sink))
    },
  }),
  variable: defineViewHelper({
    arguments: { name: { type: 'string', required: true }, value: { type: 'mixed' } },
    contentArgument: 'value',
    render: ({ name, value }, { variables }) => variables.set(name, value ?? null),
  }),
}

/** A loop that asks for keys walks `[key, value]` pairs, and any other walks the values. */
function partOf(item: string, role: 'as' | 'key', isPair: boolean): string {
  if (!isPair) return item
  return role === 'key' ? `${item}[0]` : `${item}[1]`
}

function iteration(index: number, total: number): object {
  const cycle = index + 1
  const isEven = cycle % 2 === 0
  return { index, cycle, total, isFirst: index === 0, isLast: cycle === total, isEven, isOdd: !isEven }
}

/** The names themselves when they are plain text, or else a JavaScript variable that holds them. */
function localNames(node: HelperNode, roles: readonly string[], code: CodeGenerator): string[] | string {
  const names = roles.map((role) => literalText(node.arguments.get(role)))
  if (names.every((name) => name !== undefined)) return names
  return code.store(`[${roles.map((role) => code.argument(node, role))}]`)
}
