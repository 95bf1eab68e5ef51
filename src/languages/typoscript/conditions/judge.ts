import { toBool } from '../../php/index.ts'
import { type FlatConstants, substituteConstants } from '../building/constants.ts'
import type { Report } from '../problem.ts'
import type { Condition } from '../syntax/statement.ts'
import type { ConditionContext, Expression } from './context.ts'
import { parseExpression } from './parse-expression.ts'

/** Decides conditions under one set of constants, and parses each only once. */
export class Judge {
  readonly #constants: FlatConstants
  readonly #report: Report
  readonly #expressions = new Map<Condition<unknown>, Expression>()

  constructor(constants: FlatConstants, report: Report) {
    this.#constants = constants
    this.#report = report
  }

  /** A condition that fails is false, as in TYPO3: a visitor's odd query must not take the page down. */
  holds(condition: Condition<unknown>, context: ConditionContext): boolean {
    try {
      return toBool(this.#expressionOf(condition)(context))
    } catch (error) {
      this.#report(describeFailure(condition.expression, error), condition.position)
      return false
    }
  }

  #expressionOf(condition: Condition<unknown>): Expression {
    const expression =
      this.#expressions.get(condition) ??
      parseExpression(substituteConstants(condition.expression, this.#constants))
    this.#expressions.set(condition, expression)
    return expression
  }
}

export function describeFailure(expression: string, error: unknown): string {
  return `The condition [${expression}] counts as false. ${error instanceof Error ? error.message : error}`
}
