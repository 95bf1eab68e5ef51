import { isObject } from '../../../base/configuration/index.ts'
import { toText } from '../../../languages/php/index.ts'
import type { Row } from '../contract/index.ts'

const PLACEHOLDER = /%(?:env\(["']?([^()%"']+)["']?\)|([\w.-]+))%/g

/** Fills in `%env(NAME)%` and `%other.key%`. One that names nothing stays as it is written. */
export function fillPlaceholders(values: Row): Row {
  const fill = (value: unknown, followed: readonly string[]): unknown => {
    if (Array.isArray(value)) return value.map((item) => fill(item, followed))
    if (isObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fill(item, followed)]))
    }
    if (typeof value !== 'string') return value
    const lookUp = (variable: string | undefined, path = ''): unknown => {
      if (variable !== undefined) return process.env[variable]
      return followed.includes(path) ? undefined : fill(valueAt(values, path), [...followed, path])
    }
    // A placeholder that stands alone keeps its value's type.
    const [first] = value.matchAll(PLACEHOLDER)
    if (first?.[0] === value) return lookUp(first[1], first[2]) ?? value
    return value.replace(PLACEHOLDER, (written, variable, path) => {
      const found = lookUp(variable, path)
      return found === undefined || typeof found === 'object' ? written : toText(found)
    })
  }
  return fill(values, []) as Row
}

function valueAt(values: Row, path: string): unknown {
  const step = (holder: unknown, key: string): unknown =>
    typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
      ? (holder as Row)[key]
      : undefined
  return path.split('.').reduce(step, values)
}
