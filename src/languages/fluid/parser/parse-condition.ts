import { TemplateSyntaxError } from '../../../base/errors/index.ts'
import { isNumeric, toNumber } from '../../php/index.ts'
import { type LiteralNode, literal, type OperationNode, type TruthNode } from './syntax-tree.ts'
import type { TemplateSource } from './template-source.ts'

/** A condition over operands of the type `Operand`. */
export type Condition<Operand> =
  Operand | LiteralNode | OperationNode<Condition<Operand>> | TruthNode<Condition<Operand>>

export interface ConditionText<Operand> {
  readonly text: string
  /** The operand that a word stands for, if any. */
  readonly operandFor: (word: string) => Operand | undefined
  readonly source: TemplateSource
  readonly offset: number
}

const TOKEN = /\s*([\w.{}\\-]+|[=!]==?|[<>]=|&&|\|\||\S|$)/y
const WORD_OPERATORS = new Map([
  ['and', '&&'],
  ['or', '||'],
])
/** From the loosest binding to the tightest. */
const LEVELS = [['||'], ['&&'], ['==', '===', '!=', '!==', '<', '<=', '>', '>=', '%']]

/** Reads as much as is a condition. As in Fluid, whatever follows an unknown operator is ignored. */
export function parseCondition<Operand>(condition: ConditionText<Operand>): Condition<Operand> {
  return new ConditionParser(condition).parseLevel(0, 0)
}

class ConditionParser<Operand> {
  readonly #condition: ConditionText<Operand>
  #token = ''
  #end = 0

  constructor(condition: ConditionText<Operand>) {
    this.#condition = condition
    this.#advance()
  }

  parseLevel(level: number, depth: number): Condition<Operand> {
    const known = LEVELS[level]
    if (known === undefined) return this.#parseOperand(depth)
    const first = this.parseLevel(level + 1, depth)
    const operands = [first]
    const operators: string[] = []
    for (let operator = this.#operator(); known.includes(operator); operator = this.#operator()) {
      this.#advance()
      operators.push(operator)
      operands.push(this.parseLevel(level + 1, depth))
    }
    if (operators.length === 0) return first
    return { type: 'operation', operands, operators, offset: this.#condition.offset }
  }

  #parseOperand(depth: number): Condition<Operand> {
    this.#condition.source.checkNesting(depth, this.#condition.offset)
    const token = this.#token
    if (token === '"' || token === "'") return this.#parseString(token)
    this.#advance()
    if (token === '!') return { type: 'not', operand: this.#parseOperand(depth + 1) }
    if (token === '(') {
      const inner = this.parseLevel(0, depth + 1)
      if (this.#token === ')') this.#advance()
      return inner
    }
    if (isNumeric(token)) return literal(toNumber(token))
    if (/^(?:true|false)$/i.test(token)) return literal(token.toLowerCase() === 'true')
    return this.#condition.operandFor(token) ?? literal(token)
  }

  #parseString(quote: string): LiteralNode {
    const { text, source, offset } = this.#condition
    const start = this.#end
    let end = text.indexOf(quote, start)
    while (end !== -1 && text[end - 1] === '\\') end = text.indexOf(quote, end + 1)
    if (end === -1) {
      const message = `A string in this condition is never closed. Add the missing ${quote}.`
      throw source.place(new TemplateSyntaxError(7013, message, {}), offset)
    }
    this.#end = end + 1
    this.#advance()
    return literal(text.slice(start, end).replaceAll(`\\${quote}`, quote))
  }

  #operator(): string {
    return WORD_OPERATORS.get(this.#token.toLowerCase()) ?? this.#token
  }

  #advance(): void {
    TOKEN.lastIndex = this.#end
    this.#token = TOKEN.exec(this.#condition.text)?.[1] ?? ''
    this.#end = TOKEN.lastIndex
  }
}
