import { inspect } from 'node:util'
import { ConfigurationError, rejectUnknownOptions } from '../errors/index.ts'

/**
 * What an option must be, in the words of the error message and as a test. `undefined` always passes. The value of a
 * `'secret'` one stays out of the message, since a URL may hold a password.
 */
export type OptionRule = readonly [expected: string, accepts: (value: unknown) => boolean, secrecy?: 'secret']

export type OptionRules<Options> = Readonly<Record<keyof Options, OptionRule>>

export const BOOLEAN = oneOf(true, false)
export const FUNCTION: OptionRule = ['a function', isFunction]
export const OBJECT: OptionRule = ['an object', isObject]
/** For an option that the code which reads it checks. */
export const CHECKED_LATER: OptionRule = ['anything', () => true]

export function oneOf(...values: readonly unknown[]): OptionRule {
  return [values.map((value) => inspect(value)).join(' or '), (value) => values.includes(value)]
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function isFunction(value: unknown): boolean {
  return typeof value === 'function'
}

export function hasMethods(value: unknown, ...names: readonly string[]): boolean {
  return names.every((name) => isFunction(Object(value)[name]))
}

/** Throws for an option that has no rule or breaks it. `owner` says whose options they are. */
export function checkOptionRules<Options>(
  owner: string,
  options: Options,
  rules: OptionRules<Options>,
): void {
  if (!isObject(options)) {
    const message = `${owner} takes an object of options, not ${kindOf(options)}.`
    throw new ConfigurationError(1002, message, {})
  }
  rejectUnknownOptions(owner, options, Object.keys(rules))
  for (const [option, [expected, accepts, secrecy]] of Object.entries<OptionRule>(rules)) {
    const value = options[option]
    if (value !== undefined && !accepts(value)) throw wrongOption(owner, option, expected, value, secrecy)
  }
}

export function wrongOption(
  owner: string,
  option: string,
  expected: string,
  value: unknown,
  secrecy?: 'secret',
): ConfigurationError {
  const given = secrecy ? '' : `, not ${inspect(value, { depth: 0 })}`
  return new ConfigurationError(1003, `${owner}: the option "${option}" must be ${expected}${given}.`, {
    option,
  })
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  return Array.isArray(value) ? 'a list' : `a ${typeof value}`
}
