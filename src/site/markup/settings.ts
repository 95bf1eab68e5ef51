import { toBool } from '../../php/index.ts'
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

/** The items of a comma list, trimmed, without the empty ones. */
export function itemsOf(list = ''): string[] {
  return list
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '')
}

/** A property that lists tags or attributes, in lower case. */
export function namesOf(conf: Config, key: string): string[] {
  return itemsOf(valueOf(conf, key)?.toLowerCase())
}
