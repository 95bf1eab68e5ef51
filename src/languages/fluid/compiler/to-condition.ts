import { parseCondition } from '../parser/parse-condition.ts'
import { literal } from '../parser/syntax-tree.ts'
import type { TemplateSource } from '../parser/template-source.ts'
import type { Node } from './nodes.ts'

/** Reads a boolean argument. Only its text is syntax: the values of variables never are. */
export function toCondition(nodes: readonly Node[], source: TemplateSource, offset: number): Node {
  const operands = new Map<string, Node>()
  const pieces = nodes.map((node, index) => {
    if (node.type === 'literal' && typeof node.value === 'string') return node.value
    operands.set(`{node${index}}`, node)
    return `{node${index}}`
  })
  const operandFor = (word: string): Node | undefined =>
    word.startsWith('{') && word.endsWith('}') ? (operands.get(word) ?? literal(null)) : undefined
  return { type: 'verdict', operand: parseCondition({ text: pieces.join(''), operandFor, source, offset }) }
}
