import type { Work } from '../../../base/waiting/index.ts'
import { compare, looseEquals, toBool, toInt, trim } from '../../../languages/php/index.ts'
import { branchOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { isDefined } from '../properties.ts'
import { calc } from './calc.ts'
import { runLevel } from './pipeline.ts'

type Tests<Operands extends string[]> = readonly [name: string, passes: (...operands: Operands) => boolean][]

const TESTS: Tests<[operand: string]> = [
  ['isTrue', toBool],
  ['isFalse', (operand) => !toBool(operand)],
  ['isPositive', (operand) => calc(operand) >= 1],
]

/** Each compares its own operand with `value`. */
const COMPARISONS: Tests<[operand: string, value: string]> = [
  ['isGreaterThan', (operand, value) => compare(operand, value) > 0],
  ['isLessThan', (operand, value) => compare(operand, value) < 0],
  ['equals', looseEquals],
  ['contains', (operand, value) => value.includes(operand)],
  ['startsWith', (operand, value) => value.startsWith(operand)],
  ['endsWith', (operand, value) => value.endsWith(operand)],
  ['isInList', (operand, value) => `,${value},`.includes(`,${operand},`)],
  ['bitAnd', (operand, value) => (~BigInt(toInt(operand)) & BigInt(toInt(value))) === 0n],
]

/** TypoScript's `if`: true when every test in `conf` passes, or the reverse with `negate`. */
export function* checkIf(conf: Config | undefined, cObj: ContentObjectRenderer): Work<boolean> {
  if (conf === undefined) return true
  const direct = valueOf(conf, 'directReturn')
  if (direct !== undefined) return toBool(direct)
  return (yield* passesAll(conf, cObj)) !== toBool(yield* cObj.eager.value(conf, 'negate'))
}

function* passesAll(conf: Config, cObj: ContentObjectRenderer): Work<boolean> {
  const nullable = branchOf(conf, 'isNull')
  if (nullable && (yield* runLevel('', nullable, cObj)) !== null) return false
  for (const [name, passes] of TESTS) {
    if (isDefined(conf, name) && !passes(trim(yield* cObj.eager.value(conf, name)))) return false
  }
  if (!isDefined(conf, 'value')) return true
  const value = trim(yield* cObj.eager.value(conf, 'value'))
  for (const [name, passes] of COMPARISONS) {
    if (isDefined(conf, name) && !passes(trim(yield* cObj.eager.value(conf, name)), value)) return false
  }
  return true
}
