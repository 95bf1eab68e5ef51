import { trim } from '../../../../languages/php/index.ts'
import type { ContentObjectRenderer, Row } from '../../contract/index.ts'

/** One type of getText. `key` is what follows the colon, and `data` the record that `field:` reads. */
export type Source = (key: string, cObj: ContentObjectRenderer, data: Row) => unknown

/** Sources by their type, in lower case. */
export type Sources = Readonly<Record<string, Source>>

/** A property that the value has itself, so that `constructor` is a name like any other. */
export function ownValue(holder: unknown, key: string): unknown {
  if (holder instanceof Map) return holder.get(key)
  return typeof holder === 'object' && holder !== null && Object.hasOwn(holder, key)
    ? (holder as Row)[key]
    : undefined
}

/** Follows a path such as `trip|stops|1`. */
export function valueAt(holder: unknown, path: string, separator: string | RegExp = '|'): unknown {
  return path.split(separator).reduce((value, key) => ownValue(value, trim(key)), holder)
}

/** The trimmed parts of a key. */
export function partsOf(key: string, separator: string): string[] {
  return key.split(separator).map((part) => trim(part))
}
