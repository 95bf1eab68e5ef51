import { UsageError } from '../../base/errors/index.ts'
import { toInt, toNumber } from './to-number.ts'

/** The operators of {@link calculate}. `^` is the power. */
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^'

const OPERATIONS: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => (right === 0 ? 0 : left / right),
  '%': modulo,
  '^': (left, right) => left ** right,
}

/** One step of a calculation, with both operands read as numbers. As in Fluid, dividing by zero gives 0. */
export function calculate(left: unknown, operator: ArithmeticOperator, right: unknown): number {
  return OPERATIONS[operator](toNumber(left), toNumber(right))
}

/** `%`: works on integers and keeps the sign of the left one. */
export function modulo(left: unknown, right: unknown): number {
  const divisor = toInt(right)
  if (divisor === 0) {
    throw new UsageError(7401, 'Modulo by zero. Check the value to the right of "%" first.', { left, right })
  }
  return toInt(left) % divisor || 0
}
