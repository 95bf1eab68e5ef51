/** A key of a PHP array. Text that spells an integer, such as `'7'`, is that integer. */
export type ArrayKey = string | number

/** The JavaScript values that count as PHP arrays. Only a Map keeps integer keys in any order. */
export type PhpArray = readonly unknown[] | ReadonlyMap<unknown, unknown> | Readonly<Record<string, unknown>>

/** Whatever a loop can walk: a PHP array, or an iterable object such as a Set or a generator. */
export type Traversable = PhpArray | Iterable<unknown>

const INTEGER = /^(?:0|-?[1-9]\d{0,15})$/

/** Whether the value is an object literal or has no prototype, as opposed to an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** `is_array`: true for arrays, Maps and plain objects. */
export function isArray(value: unknown): value is PhpArray {
  return Array.isArray(value) || value instanceof Map || isPlainObject(value)
}

/** `is_iterable`: true for PHP arrays and iterable objects, but never for text. */
export function isIterable(value: unknown): value is Traversable {
  if (typeof value !== 'object' || value === null) return false
  return Symbol.iterator in value ? !(value instanceof String) : isPlainObject(value)
}

/** The key under which PHP would store a value: `'7'`, `7.9` and `7` are one key, and so are `null` and `''`. */
export function toKey(key: unknown): ArrayKey {
  if (typeof key === 'number') return Math.trunc(key) || 0
  if (typeof key === 'boolean') return Number(key)
  const text = String(key ?? '')
  return INTEGER.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text
}

/** The keys and values, in order. An iterable that has no keys is numbered from 0. */
export function entries(items: Traversable): [ArrayKey, unknown][] {
  if (items instanceof Map) return Array.from(items, ([key, value]) => [toKey(key), value])
  if (Symbol.iterator in items) return Array.from(items, (value, index) => [index, value])
  return Object.entries(items).map(([key, value]) => [toKey(key), value])
}

/** `array_values`. An array is returned as it is, not copied. */
export function values(items: Traversable): readonly unknown[] {
  if (Array.isArray(items)) return items
  if (items instanceof Map) return [...items.values()]
  return Symbol.iterator in items ? [...items] : Object.values(items)
}

/** `count`. An iterable that doesn't know its size is walked. */
export function count(items: Traversable): number {
  return items instanceof Map || items instanceof Set ? items.size : values(items).length
}

/** `array_is_list`: whether the keys are 0, 1, 2 and so on, in that order. */
export function isList(items: Traversable): boolean {
  return Array.isArray(items) || entries(items).every(([key], index) => key === index)
}
