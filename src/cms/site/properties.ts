import { commaList, toBool } from '../../languages/php/index.ts'
import { branchOf, preparedOnce, valueOf } from '../../languages/typoscript/index.ts'
import type { Config } from './contract/index.ts'

/** Whether a property is set to something other than nothing or 0. Its stdWrap is not run. */
export function isOn(conf: Config, key: string): boolean {
  return toBool(valueOf(conf, key))
}

/** Whether a property has sub-properties. */
export function hasChildren(conf: Config, key: string): boolean {
  return branchOf(conf, key) !== undefined
}

/** Whether a property has a value, even an empty one, or sub-properties. */
export function isDefined(conf: Config, key: string): boolean {
  return valueOf(conf, key) !== undefined || hasChildren(conf, key)
}

const listsOf = preparedOnce(() => new Map<string, readonly string[]>())

/** A property that lists tags or attributes, in lower case. */
export function namesOf(conf: Config, key: string): readonly string[] {
  const names = listsOf(conf).get(key) ?? commaList(valueOf(conf, key)?.toLowerCase())
  listsOf(conf).set(key, names)
  return names
}
