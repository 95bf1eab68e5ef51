import { TemplateRenderError } from '../../../base/errors/index.ts'
import {
  isArray,
  isInteger,
  isIterable,
  isStringable,
  toBool,
  toInt,
  toNumber,
  toText,
  typeName,
  values,
} from '../../php/index.ts'
import type { ArgumentDefinition, ArgumentType } from '../contract/arguments.ts'

export type Converter = (value: unknown) => unknown

interface Type {
  readonly accepts: (value: unknown) => boolean
  /** Turns a scalar of another type into this one. */
  readonly convert?: Converter
  readonly empty?: unknown
}

const isObject = (value: unknown): boolean => typeof value === 'object'
const isScalar = (value: unknown): boolean => !isObject(value) && typeof value !== 'function'

const TYPES: Readonly<Record<ArgumentType, Type>> = {
  string: { accepts: (value) => typeof value === 'string', convert: toText, empty: '' },
  integer: { accepts: isInteger, convert: toInt, empty: 0 },
  number: { accepts: (value) => typeof value === 'number', convert: toNumber, empty: 0 },
  boolean: { accepts: (value) => typeof value === 'boolean', convert: toBool, empty: false },
  array: { accepts: isIterable, empty: Object.freeze([]) },
  object: { accepts: isObject },
  mixed: { accepts: () => true },
}

/** The names that `f:argument` knows. */
const PHP_TYPES = new Map<string, Type>([
  ...Object.entries(TYPES),
  ['int', TYPES.integer],
  ['float', TYPES.number],
  ['double', TYPES.number],
  ['bool', TYPES.boolean],
  ['iterable', TYPES.array],
  ['countable', TYPES.array],
  ['callable', { accepts: (value) => typeof value === 'function' }],
  ['null', { accepts: (value) => value === null }],
])

/** Checks and converts the values of one argument of a ViewHelper. */
export function argumentConverter(owner: string, name: string, definition: ArgumentDefinition): Converter {
  const type = TYPES[definition.type]
  const fallback = definition.default ?? (definition.required ? type.empty : undefined)
  const isList = type === TYPES.array
  return (value) => {
    if (value === undefined || value === null) return fallback
    // Arrays are tested here because every inner loop passes through, and `accepts` is an indirect call.
    if ((isList && Array.isArray(value)) || type.accepts(value)) return value
    if (isList && !toBool(value)) return fallback
    return convert(value, type, { owner, name, expected: definition.type })
  }
}

/** The same for `f:argument`, whose type is written as in PHP: `string`, `int|string`, `string[]` or a class. */
export function templateArgumentConverter(
  label: Label,
  isRequired: boolean,
  getDefault: () => unknown,
): Converter {
  const type = parseType(label.expected)
  const acceptsNull = !isRequired || /\b(?:mixed|null)\b|^\?/.test(label.expected)
  return (given) => {
    const value = given ?? (given === null ? null : getDefault())
    if (value === undefined || value === null) {
      if (acceptsNull) return null
      throw mismatch(value, label)
    }
    return type.accepts(value) ? value : convert(value, type, label)
  }
}

function parseType(written: string): Type {
  const name = written.trim().replace(/^\?/, '')
  if (name.includes('|')) {
    const types = name.split('|').map(parseType)
    return { accepts: (value) => types.some((type) => type.accepts(value)) }
  }
  // There are no PHP classes here, so any object stands for one.
  if (!name.endsWith('[]')) return PHP_TYPES.get(name) ?? TYPES.object
  const item = name.endsWith('[][]') ? TYPES.array : parseType(name.slice(0, -2))
  // Fluid checks only the first item. Looking into an iterator would use it up.
  return {
    accepts: (value) =>
      isIterable(value) && (!isArray(value) || values(value).slice(0, 1).every(item.accepts)),
  }
}

interface Label {
  readonly owner: string
  readonly name: string
  readonly expected: string
}

function convert(value: unknown, type: Type, label: Label): unknown {
  if (type.convert !== undefined && isScalar(value)) return type.convert(value)
  if (type.convert !== undefined && isStringable(value)) return type.convert(toText(value))
  throw mismatch(value, label)
}

function mismatch(value: unknown, { owner, name, expected }: Label): Error {
  const message = `The argument "${name}" of ${owner} must be of type ${expected}, but is ${typeName(value)}.`
  return new TemplateRenderError(7206, message, { argument: name, expected })
}
