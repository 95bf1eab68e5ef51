import { didYouMean, UsageError } from '../../../base/errors/index.ts'

/** The input of a ViewHelper that has no sensible result without one. */
export function present<Value>(value: Value | undefined, viewHelper: string, argument = 'value'): Value {
  if (value !== undefined) return value
  throw new UsageError(
    7500,
    `${viewHelper} got null as "${argument}". Check the variable's name, or put an f:if around it.`,
    { viewHelper, argument },
  )
}

/** The value of an argument that takes one of a few words. `what` names it in the error: `mode of f:format.case`. */
export function oneOf<Word extends string>(value: string, words: readonly Word[], what: string): Word {
  const word = words.find((known) => known === value)
  if (word !== undefined) return word
  const hint = didYouMean(value, words) || ` Use one of ${words.join(', ')}.`
  throw new UsageError(7501, `"${value}" is not a ${what}.${hint}`, { value, words })
}

/** The row of a table that an argument names. */
export function choose<Row>(value: string, table: Readonly<Record<string, Row>>, what: string): Row {
  return table[oneOf(value, Object.keys(table), what)] as Row
}
