import { calculate, compare, looseEquals, strictEquals, toBool, toKey } from '../../php/index.ts'
import type { ArrayNode, OperationNode, VariableNode } from '../parser/syntax-tree.ts'
import { cast } from '../runtime/cast.ts'
import { isDirectlyReadable, joinPath, readPath, readProperty } from '../runtime/read-property.ts'
import { isTrue } from '../runtime/values.ts'
import type { CodeGenerator } from './code-generator.ts'
import type { ComponentNode, EscapeNode, HelperNode, Node } from './nodes.ts'
import { quote, quoteKey } from './program.ts'

type Expression = Exclude<Node, HelperNode | ComponentNode | EscapeNode>

/** Both sides are already evaluated: Fluid's `&&` and `||` do not short-circuit. */
function operate(left: string, operator: string, right: string, code: CodeGenerator): string {
  switch (operator) {
    case '&&':
    case '||':
      return `${code.call(toBool, left)} ${operator} ${code.call(toBool, right)}`
    case '==':
    case '!=':
      return `${code.call(looseEquals, left, right)} ${operator} true`
    case '===':
    case '!==':
      return `${code.call(strictEquals, left, right)} ${operator} true`
    case '<':
    case '<=':
    case '>':
    case '>=':
      return `${code.call(compare, left, right)} ${operator} 0`
    case 'as':
      return code.call(cast, left, right)
    default:
      return code.call(calculate, left, quote(operator), right)
  }
}

export function compileExpression(node: Expression, code: CodeGenerator): string {
  switch (node.type) {
    case 'literal':
      return quote(node.value)
    case 'variable':
      return compileVariable(node, code)
    case 'array':
      return code.store(compileArray(node, code))
    case 'operation':
      return compileOperation(node, code)
    case 'not':
      return code.store(`!${code.call(toBool, code.value([node.operand]))}`)
    case 'verdict':
      return code.store(code.call(isTrue, code.value([node.operand])))
    case 'ternary': {
      const [test = '', yes, no] = [node.test, node.yes, node.no].map((part) => code.value([part]))
      return code.store(`${code.call(toBool, test)} ? ${yes} : ${no}`)
    }
  }
}

function compileVariable({ path, orName, offset }: VariableNode, code: CodeGenerator): string {
  code.mark(offset)
  if (typeof path !== 'string') {
    const parts = path.map((part) => (typeof part === 'string' ? quote(part) : code.value([part])))
    return code.store(code.call(readPath, code.variables(), code.call(joinPath, `[${parts.join(', ')}]`)))
  }
  if (path.toLowerCase() === '_all') return code.store(`${code.variables()}.all()`)
  const [name = '', ...keys] = path.split('.')
  const value = code.store(code.variable(name))
  for (const key of keys) compileStep(value, key, code)
  if (orName) code.line(`${value} ??= ${quote(path)}`)
  return value
}

/** The read is written out at each place, so that V8 can cache the object's shape there. */
function compileStep(value: string, key: string, code: CodeGenerator): void {
  const general = code.call(readProperty, value, quote(key))
  if (!isDirectlyReadable(key)) {
    code.line(`${value} = ${general}`)
    return
  }
  const direct = code.store(
    `typeof ${value} === 'object' && ${value} !== null ? ${value}[${quote(key)}] : undefined`,
  )
  code.line(`${value} = ${direct} === undefined || typeof ${direct} === 'function' ? ${general} : ${direct}`)
}

function compileArray({ items }: ArrayNode<Node>, code: CodeGenerator): string {
  const pairs = [...new Map(items.map(({ name, value }) => [toKey(name), code.value(value)]))].map(
    ([key, value]) => ({ key, value: `${value} ?? null` }),
  )
  if (pairs.every(({ key }, index) => key === index)) return `[${pairs.map(({ value }) => value).join(', ')}]`
  if (pairs.some(({ key }) => typeof key === 'number')) {
    return `new Map([${pairs.map(({ key, value }) => `[${quote(key)}, ${value}]`).join(', ')}])`
  }
  return `{ ${pairs.map(({ key, value }) => `${quoteKey(String(key))}: ${value}`).join(', ')} }`
}

function compileOperation({ operands, operators, offset }: OperationNode<Node>, code: CodeGenerator): string {
  const result = code.store(code.value(operands.slice(0, 1)))
  for (const [index, operator] of operators.entries()) {
    const right = code.value(operands.slice(index + 1, index + 2))
    code.mark(offset)
    code.line(`${result} = ${operate(result, operator, right, code)}`)
  }
  return result
}
