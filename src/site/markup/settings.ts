import { commaList, toBool } from '../../php/index.ts'
import { valueOf } from '../../typoscript/index.ts'
import type { Config } from '../contract/index.ts'

/** Whether a property is set to something other than nothing or 0. */
export function isOn(conf: Config, key: string): boolean {
  return toBool(valueOf(conf, key) ?? '')
}

/** Whether a property has sub-properties. */
export function hasChildren(conf: Config, key: string): boolean {
  return conf[`${key}.`] !== undefined
}

/** A property that lists tags or attributes, in lower case. */
export function namesOf(conf: Config, key: string): string[] {
  return commaList(valueOf(conf, key)?.toLowerCase())
}
