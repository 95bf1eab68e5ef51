import { isNumeric } from '../../php/index.ts'
import type { Excerpt } from './excerpt.ts'
import { parseCondition } from './parse-condition.ts'
import { literal, type SyntaxNode } from './syntax-tree.ts'
import type { TemplateSource } from './template-source.ts'

/** A node, and the index after its text. */
export interface Parsed<Node = SyntaxNode> {
  readonly node: Node
  readonly end: number
}

const BRACED = /\{([^{}]+)\}/y
const WORD = /^[\w.]+$/
const CAST = /^([\w.]+)\s+as\s+([\w.]+)\s*$/
const TERNARY = /^([\w\s.()!|&'"=<>%,\\]+)\?([\w\s.'"\\]*):([\w\s.'"\\]+)$/

/** The cast, calculation or ternary whose opening brace is at `index`, if it is one. */
export function parseExpression(excerpt: Excerpt, index: number, source: TemplateSource): Parsed | undefined {
  const code = excerpt.match(BRACED, index)?.[1]
  if (code === undefined) return undefined
  const offset = excerpt.offsetOf(index)
  const node = parseCast(code, offset) ?? parseMath(code, offset) ?? parseTernary(code, offset, source)
  return node && { node, end: index + code.length + 2 }
}

function parseCast(code: string, offset: number): SyntaxNode | undefined {
  const words = CAST.exec(code)?.slice(1)
  if (words === undefined) return undefined
  return {
    type: 'operation',
    operands: words.map((word) => operand(word, offset)),
    operators: ['as'],
    offset,
  }
}

function parseMath(code: string, offset: number): SyntaxNode | undefined {
  const operators = code.match(/[-+*/%^]/g)
  if (operators === null) return undefined
  const words = code.split(/[-+*/%^]/).map((word) => word.trim())
  if (!words.every((word) => WORD.test(word))) return undefined
  return { type: 'operation', operands: words.map((word) => operand(word, offset)), operators, offset }
}

function parseTernary(code: string, offset: number, source: TemplateSource): SyntaxNode | undefined {
  const parts = TERNARY.exec(code)?.slice(1)
  if (parts === undefined) return undefined
  const [text = '', yes = '', no = ''] = parts.map((part) => part.trim())
  const operandFor = (word: string): SyntaxNode | undefined =>
    WORD.test(word) ? operand(word, offset) : undefined
  const test = parseCondition({ text, operandFor, source, offset })
  return { type: 'ternary', test, yes: operand(yes || text, offset), no: operand(no, offset), offset }
}

function operand(word: string, offset: number): SyntaxNode {
  if (/^['"]/.test(word)) return literal(word.replace(/^['"]|['"]$/g, ''))
  return isNumeric(word) ? literal(word) : { type: 'variable', path: word, orName: true, offset }
}
