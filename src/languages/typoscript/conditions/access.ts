import { didYouMean } from '../../../base/errors/index.ts'
import { compare, isArray, toKey, toText, values } from '../../php/index.ts'
import { ConditionError } from './condition-error.ts'
import type { ConditionContext, ConditionFunction } from './context.ts'
import { fitsWildcards, matchesPattern } from './patterns.ts'

const STANDARD_FUNCTIONS: Readonly<Record<string, ConditionFunction>> = {
  like,
  traverse,
  min: (...items: unknown[]) => sorted(items).at(0),
  max: (...items: unknown[]) => sorted(items).at(-1),
}

export function readVariable({ variables = {} }: ConditionContext, name: string): unknown {
  if (Object.hasOwn(variables, name)) return variables[name]
  const advice = didYouMean(name, Object.keys(variables)) || ' Put text in quotes.'
  throw new ConditionError(1528, `There is no variable ${name}.${advice}`, {})
}

export function callFunction({ functions = {} }: ConditionContext, name: string, given: unknown[]): unknown {
  const owner = [functions, STANDARD_FUNCTIONS].find((known) => Object.hasOwn(known, name))
  const found = owner?.[name]
  if (found) return Reflect.apply(found, undefined, given)
  const names = Object.keys({ ...functions, ...STANDARD_FUNCTIONS })
  const advice = didYouMean(name, names) || ` Use one of ${names.join(', ')}.`
  throw new ConditionError(1529, `There is no function ${name}().${advice}`, {})
}

/** `subject.key` and `subject[key]`. What is missing is null, and so are functions. */
export function readMember(subject: unknown, key: unknown): unknown {
  const value =
    subject instanceof Map ? (subject.get(key) ?? subject.get(toKey(key))) : memberOf(subject, toText(key))
  return typeof value === 'function' ? null : (value ?? null)
}

export function callMethod(subject: unknown, name: string, given: unknown[]): unknown {
  const method = subject instanceof Map ? undefined : memberOf(subject, name)
  if (typeof method === 'function') return Reflect.apply(method, subject, given)
  const advice =
    subject === null || subject === undefined
      ? `Write ?.${name}() where the value may be null.`
      : 'Check its name.'
  throw new ConditionError(1530, `The value has no method ${name}(). ${advice}`, {})
}

/** Never what JavaScript itself gives to all objects or lists: that would be a way to run any code. */
function memberOf(subject: unknown, key: string): unknown {
  if (typeof subject !== 'object' || subject === null) return undefined
  if (key in (Array.isArray(subject) ? Array.prototype : Object.prototype)) return undefined
  return Reflect.get(subject, key)
}

function like(subject: unknown, pattern: unknown): boolean {
  const wanted = toText(pattern).trim()
  if (wanted === '') return false
  const isRegExp = wanted.length > 1 && wanted.startsWith('/') && wanted.endsWith('/')
  return isRegExp ? matchesPattern(toText(subject), wanted) : fitsWildcards(toText(subject), wanted)
}

function traverse(subject: unknown, path: unknown): unknown {
  return toText(path).split('/').reduce(readMember, subject) ?? ''
}

function sorted(items: readonly unknown[]): unknown[] {
  const [first] = items
  return [...(items.length === 1 && isArray(first) ? values(first) : items)].sort(compare)
}
