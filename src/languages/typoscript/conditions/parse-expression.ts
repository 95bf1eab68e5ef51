import { toBool, toText } from '../../php/index.ts'
import { callFunction, callMethod, readMember, readVariable } from './access.ts'
import { ConditionError } from './condition-error.ts'
import type { ConditionContext, Expression } from './context.ts'
import { BINARY_OPERATORS, UNARY_OPERATORS } from './operators.ts'
import { Tokens, unquote } from './tokens.ts'

const MAX_NESTING = 100
const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
])

/** Parses Symfony's expression syntax into closures. No text is ever run as code. */
export function parseExpression(text: string): Expression {
  const tokens = new Tokens(text)
  const expression = new ExpressionParser(tokens).expression()
  if (!tokens.isAtEnd) tokens.fail('an operator')
  return expression
}

class ExpressionParser {
  readonly #tokens: Tokens
  #nesting = 0

  constructor(tokens: Tokens) {
    this.#tokens = tokens
  }

  /** An expression whose operators bind at least as tightly as `precedence`. */
  expression(precedence = 0): Expression {
    if (++this.#nesting > MAX_NESTING) {
      throw new ConditionError(1531, `It nests more than ${MAX_NESTING} deep. Split it up.`, {})
    }
    const left = this.#operations(this.#operand(), precedence)
    const whole = precedence === 0 ? this.#choice(left) : left
    this.#nesting--
    return whole
  }

  #operations(first: Expression, precedence: number): Expression {
    let left = first
    for (;;) {
      const { symbol } = this.#tokens
      const operator = BINARY_OPERATORS.get(symbol)
      if (operator === undefined || operator.precedence < precedence) return left
      this.#tokens.skip(symbol)
      const groupsFromRight = symbol === '**'
      left = operator.combine(left, this.expression(operator.precedence + (groupsFromRight ? 0 : 1)))
    }
  }

  /** `a ?? b`, `a ?: b`, `a ? b` and `a ? b : c`. */
  #choice(subject: Expression): Expression {
    if (this.#tokens.skip('??')) {
      const fallback = this.expression()
      return (context) => subject(context) ?? fallback(context)
    }
    if (!this.#tokens.skip('?')) return subject
    const whenTrue = this.#tokens.symbol === ':' ? subject : this.expression()
    const whenFalse = this.#tokens.skip(':') ? this.expression() : constant(null)
    return (context) => (toBool(subject(context)) ? whenTrue(context) : whenFalse(context))
  }

  #operand(): Expression {
    const operator = UNARY_OPERATORS.get(this.#tokens.symbol)
    if (operator === undefined) return this.#members(this.#value())
    this.#tokens.take('symbol')
    const operand = this.expression(operator.precedence)
    return (context) => operator.apply(operand(context))
  }

  #value(): Expression {
    const tokens = this.#tokens
    if (tokens.skip('(')) return this.#closedBy(')')
    if (tokens.skip('[')) return this.#list(']')
    if (tokens.skip('{')) return this.#hash()
    const name = tokens.take('name')
    if (name !== undefined) return this.#named(name)
    const number = tokens.take('number')
    if (number !== undefined) return constant(Number(number.replaceAll('_', '')))
    return constant(unquote(tokens.take('string') ?? tokens.fail('a value')))
  }

  #named(name: string): Expression {
    if (KEYWORDS.has(name.toLowerCase())) return constant(KEYWORDS.get(name.toLowerCase()))
    if (!this.#tokens.skip('(')) return (context) => readVariable(context, name)
    const given = this.#list(')')
    return (context) => callFunction(context, name, given(context))
  }

  /** Any run of `[key]`, `.name` and `.name()`. After a `?.`, a null skips the rest of the run. */
  #members(first: Expression): Expression {
    let subject = first
    let isNullSafe = false
    for (;;) {
      isNullSafe ||= this.#tokens.symbol === '?.'
      if (this.#tokens.skip('[')) subject = member(subject, this.#closedBy(']'))
      else if (this.#tokens.skip('.') || this.#tokens.skip('?.'))
        subject = this.#afterDot(subject, isNullSafe)
      else return subject
    }
  }

  #afterDot(subject: Expression, isNullSafe: boolean): Expression {
    const name = this.#tokens.take('name') ?? this.#tokens.fail('a name after the dot')
    if (!this.#tokens.skip('(')) return member(subject, constant(name))
    const given = this.#list(')')
    return (context) => {
      const value = subject(context) ?? null
      return isNullSafe && value === null ? null : callMethod(value, name, given(context))
    }
  }

  #list(closer: string): (context: ConditionContext) => unknown[] {
    const items = this.#separated(closer, () => this.expression())
    return (context) => items.map((item) => item(context))
  }

  #hash(): Expression {
    const pairs = this.#separated('}', () => {
      const name = this.#tokens.take('name')
      if (this.#tokens.symbol === '{') this.#tokens.fail('a key')
      const key = name === undefined ? this.#value() : constant(name)
      this.#tokens.expect(':')
      return { key, value: this.expression() }
    })
    return (context) =>
      Object.fromEntries(pairs.map(({ key, value }) => [toText(key(context)), value(context)]))
  }

  #separated<Item>(closer: string, readItem: () => Item): Item[] {
    const items: Item[] = []
    while (!this.#tokens.skip(closer)) {
      items.push(readItem())
      if (!this.#tokens.skip(',') && this.#tokens.symbol !== closer) this.#tokens.fail(`"," or "${closer}"`)
    }
    return items
  }

  #closedBy(closer: string): Expression {
    const expression = this.expression()
    this.#tokens.expect(closer)
    return expression
  }
}

function constant(value: unknown): Expression {
  return () => value
}

function member(subject: Expression, key: Expression): Expression {
  return (context) => readMember(subject(context), key(context))
}
