import {
  branchOf,
  childrenOf,
  keysOf,
  type Position,
  positionOf,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'

/** A value that a property can have. Without `text`, only a request can tell. */
export interface WrittenValue {
  readonly text: string | undefined
  readonly place: Position | undefined
}

/** The properties of a CASE that are no cases. */
export const CASE_PROPERTIES = ['key', 'setCurrent', 'if', 'stdWrap', 'cache', 'exceptionHandler']

/** The value of a property that has no stdWrap. */
export function plainValue(conf: Config, key: string): string | undefined {
  return branchOf(conf, key) === undefined ? (valueOf(conf, key) ?? '').trim() : undefined
}

/** The values of a property, also where a CASE of TEXTs chooses among several. An empty one is left out. */
export function writtenValues(conf: Config, key: string): WrittenValue[] {
  const place = positionOf(conf, key)
  let stdWrap = branchOf(conf, key)
  if (stdWrap === undefined) return valueOf(conf, key) ? [{ text: valueOf(conf, key), place }] : []
  while (keysOf(stdWrap).join() === 'stdWrap') stdWrap = childrenOf(stdWrap, 'stdWrap')
  return keysOf(stdWrap).join() === 'cObject' ? resultsOf(stdWrap, 'cObject') : [{ text: undefined, place }]
}

/** The texts that a content object can give. */
export function resultsOf(parent: Config, key: string): WrittenValue[] {
  const conf = childrenOf(parent, key)
  const type = valueOf(parent, key)
  if (type === 'TEXT' && keysOf(conf).join() === 'value') return writtenValues(conf, 'value')
  if (type === 'CASE' && branchOf(conf, 'stdWrap') === undefined) {
    return keysOf(conf).flatMap((name) => (CASE_PROPERTIES.includes(name) ? [] : resultsOf(conf, name)))
  }
  return [{ text: undefined, place: positionOf(parent, key) }]
}
