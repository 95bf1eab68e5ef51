import { type Expression, inside, isSign, isWord, splitAtCommas, type Token } from './token.ts'

/** The options of a call, as far as its text shows them. */
export interface Options {
  readonly fields: ReadonlyMap<string, Expression>
  /** There may be more than `fields`, behind a variable, a spread or a computed key. */
  readonly isOpen: boolean
}

const NO_OPTIONS: Options = { fields: new Map(), isOpen: false }
const TRUE = new Set(['true', '1'])
const FALSE = new Set(['false', '0', '', 'null', 'undefined', 'nil', 'none'])

/** What an expression can give as it is: itself, or the branches of its conditionals, without their parentheses. */
export function outcomesOf(expression: Expression = []): Expression[] {
  // A build runs this code cold, so the usual cases leave early, here and below.
  if (expression.length === 0) return []
  if (stringOf(expression) !== undefined) return [expression]
  const outcomes: Expression[] = []
  const pending = [expression]
  for (const tokens of pending) {
    for (const branch of branchesOf(tokens)) {
      const nested = branch.length === 1 ? inside(branch[0], '(') : undefined
      if (nested) pending.push(nested)
      else outcomes.push(branch)
    }
  }
  return outcomes
}

/** The string literals among an expression's outcomes. */
export function literalsOf(expression?: Expression): string[] {
  return outcomesOf(expression).flatMap((outcome) => stringOf(outcome) ?? [])
}

/** The value of an expression that is one string literal. */
export function stringOf(expression: Expression = []): string | undefined {
  return expression.length === 1 && expression[0]?.type === 'string' ? expression[0].value : undefined
}

/** Leaves out the conditions of `c ? a : b` and of Nunjucks's `a if c else b`. */
function branchesOf(tokens: Expression): Expression[] {
  const branches: Expression[] = []
  let part: Token[] = []
  let isCondition = false
  for (const token of tokens) {
    if (isSign(token, '?') || isSign(token, ':') || isWord(token, 'if') || isWord(token, 'else')) {
      if (!isCondition && token.value !== '?') branches.push(part)
      isCondition = token.value === 'if'
      part = []
    } else {
      part.push(token)
    }
  }
  return isCondition ? branches : [...branches, part]
}

/** Whether an option is on. `maybe` means that only running the code would tell. */
export function flagOf({ fields }: Options, name: string): boolean | 'maybe' {
  const given = fields.get(name)
  if (given === undefined) return false
  const [token, ...others] = given
  if (token === undefined) return false
  if (others.length > 0 || (token.type !== 'word' && token.type !== 'string')) return 'maybe'
  const value = token.value.toLowerCase()
  return !FALSE.has(value) && (TRUE.has(value) || 'maybe')
}

/** Reads arguments that hold options: an object literal, or a list of `name = value` or `name: value`. */
export function optionsOf(args: readonly (Expression | undefined)[]): Options {
  if (args.length === 0) return NO_OPTIONS
  const fields = new Map<string, Expression>()
  let isOpen = false
  for (const argument of args) {
    if (argument === undefined || (argument.length === 1 && isWord(argument[0], 'undefined'))) continue
    const object = argument.length === 1 ? inside(argument[0], '{') : undefined
    for (const [key, separator, ...value] of object ? splitAtCommas(object) : [argument]) {
      const isNamed = key?.type === 'word' || key?.type === 'string'
      if (isNamed && (isSign(separator, ':') || isSign(separator, '='))) fields.set(key.value, value)
      else if (isNamed && object && !separator) fields.set(key.value, [key])
      else isOpen = true
    }
  }
  return { fields, isOpen }
}

/** Splits arguments that need no commas between them, as in `"a.css" media="print" inline=true`. */
export function splitAtSpaces(tokens: Expression): Expression[] {
  const parts: Token[][] = []
  let isJoined = false
  for (const token of tokens) {
    const isComma = isSign(token, ',')
    const isOperator = token.type === 'sign' && !isComma
    const isIndex = token.type === 'group' && token.value === '['
    if (isJoined || isOperator || isIndex) parts.at(-1)?.push(token)
    else if (!isComma) parts.push([token])
    isJoined = isOperator
  }
  return parts
}
