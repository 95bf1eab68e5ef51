import { isPlainObject, toKey } from '../../php/index.ts'
import type { Variables } from '../contract/context.ts'
import { print } from './values.ts'

const GETTER_PREFIXES = ['get', 'is', 'has']

/** Whether `object[key]` gives only what a template may see, unless it gives a function. */
export function isDirectlyReadable(key: string): boolean {
  return !(key in Object.prototype) && key !== 'length' && key !== 'size'
}

/** One step of a path. It never gives a function or anything that all objects inherit. */
export function readProperty(subject: unknown, key: string): unknown {
  if (typeof subject !== 'object' || subject === null) return undefined
  if (subject instanceof Map) return subject.has(key) ? subject.get(key) : subject.get(toKey(key))
  if (key === '__proto__' || (key in Object.prototype && !Object.hasOwn(subject, key))) return undefined
  const object = subject as Record<string, unknown>
  const isList = Array.isArray(subject)
  const value = isList && key === 'length' ? undefined : object[key]
  if (value !== undefined && typeof value !== 'function') return value
  return isList || isPlainObject(subject) ? undefined : callGetter(object, key)
}

/** `{user.name}` finds `getName()`, `isName()` or `hasName()` of a class. */
function callGetter(object: Record<string, unknown>, key: string): unknown {
  if (key === '') return undefined
  const name = key.charAt(0).toUpperCase() + key.slice(1)
  for (const prefix of GETTER_PREFIXES) {
    const getter = prefix + name in Object.prototype ? undefined : object[prefix + name]
    if (typeof getter === 'function') return getter.call(object)
  }
  return undefined
}

/** A path with variables in it leads nowhere when one of them is missing. */
export function joinPath(parts: readonly unknown[]): string | undefined {
  return parts.some((part) => part === undefined || part === null) ? undefined : parts.map(print).join('')
}

export function readPath(variables: Variables, path: string | undefined): unknown {
  if (path === undefined) return undefined
  const [name = '', ...keys] = path.split('.')
  return keys.reduce(readProperty, variables.get(name))
}
