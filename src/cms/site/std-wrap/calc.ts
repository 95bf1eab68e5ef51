import { LimitError } from '../../../base/errors/index.ts'
import {
  type ArithmeticOperator,
  calculate,
  formatFloat,
  toInt,
  toNumber,
  trim,
} from '../../../languages/php/index.ts'

const MAX_DEPTH = 100
const DIVISION_BY_ZERO = 'ERROR: dividing by zero'

/** TypoScript's `calc`: whole numbers joined by `+ - * /`, strictly from left to right. Anything else counts as 0. */
export function calc(expression: string): number {
  let result = 0
  for (const [, operator, operand = ''] of `+${expression}`.matchAll(/([-+*/])([^-+*/]*)/g)) {
    const number = /^\d+$/.test(trim(operand)) ? toInt(operand) : 0
    if (operator !== '/' || number !== 0)
      result = toInt(calculate(result, operator as ArithmeticOperator, number))
  }
  return result
}

/** A calculation with parentheses, in which `* / % ^` come before `+ -`, each level from left to right. */
export function prioriCalc(expression: string): string {
  const calculation = new Calculation(expression)
  const result = calculation.sum(0)
  return calculation.dividesByZero ? DIVISION_BY_ZERO : formatFloat(result, 14)
}

class Calculation {
  readonly #tokens: readonly string[]
  #position = 0
  dividesByZero = false

  constructor(expression: string) {
    this.#tokens = expression.replace(/\s+/g, '').match(/[-+*/%^()]|[^-+*/%^()]+/g) ?? []
  }

  sum(depth: number): number {
    if (depth > MAX_DEPTH) {
      throw new LimitError(5410, `prioriCalc takes at most ${MAX_DEPTH} parentheses within each other.`, {
        limit: MAX_DEPTH,
      })
    }
    let result = this.#product(depth)
    for (let operator = this.#take('+', '-'); operator; operator = this.#take('+', '-')) {
      result = calculate(result, operator, this.#product(depth))
    }
    return result
  }

  #product(depth: number): number {
    let result = this.#operand(depth)
    for (let operator = this.#take('*', '/', '%', '^'); operator; operator = this.#take('*', '/', '%', '^')) {
      const operand = this.#operand(depth)
      if ((operator === '/' && operand === 0) || (operator === '%' && toInt(operand) === 0))
        this.dividesByZero = true
      else result = calculate(result, operator, operand)
    }
    return result
  }

  #operand(depth: number): number {
    let factor = 1
    for (let sign = this.#take('+', '-'); sign; sign = this.#take('+', '-')) {
      if (sign === '-') factor = -factor
    }
    if (!this.#take('(')) return factor * toNumber(this.#tokens[this.#position++])
    const result = this.sum(depth + 1)
    this.#take(')')
    return factor * result
  }

  #take<Token extends string>(...expected: Token[]): Token | undefined {
    const token = expected.find((candidate) => candidate === this.#tokens[this.#position])
    if (token) this.#position++
    return token
  }
}
