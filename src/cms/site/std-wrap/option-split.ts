import { trim } from '../../../languages/php/index.ts'
import {
  branchOf,
  createTree,
  keysOf,
  positionOf,
  preparedOnce,
  type TreeEntry,
  valueOf,
} from '../../../languages/typoscript/index.ts'
import type { Config } from '../contract/index.ts'

/** Menus have few items, and a split for each number of them is kept. */
const MOST_KEPT_ITEMS = 20
const SPLIT_MARK = /\|\*\||\|\|/

const hasSplitMark: (conf: Config) => boolean = preparedOnce((conf) =>
  Object.values(conf).some((entry) =>
    typeof entry === 'object' ? hasSplitMark(entry) : SPLIT_MARK.test(entry ?? ''),
  ),
)
/** By the number of items. */
const splitsOf = preparedOnce(() => new Map<number, readonly Config[]>())

/**
 * One configuration for each of so many items, with `first |*| middle |*| last` and `a || b` dealt out.
 * Branches without these marks are shared, not copied, so they are planned only once.
 */
export function optionSplit(conf: Config, count: number): Config[] {
  if (!hasSplitMark(conf)) return new Array<Config>(count).fill(conf)
  const split = splitsOf(conf).get(count) ?? dealOut(conf, count)
  if (count <= MOST_KEPT_ITEMS) splitsOf(conf).set(count, split)
  return split.slice()
}

function dealOut(conf: Config, count: number): Config[] {
  const columns = keysOf(conf).map((key) => {
    const value = valueOf(conf, key)
    const branch = branchOf(conf, key)
    const values = value === undefined ? [] : splitOptions(value, count)
    return { key, values, branches: branch ? optionSplit(branch, count) : [] }
  })
  return Array.from({ length: count }, (_, index) => {
    const entries = columns.map(({ key, values, branches }): [string, TreeEntry] => [
      key,
      { value: values[index], children: branches[index], position: positionOf(conf, key) },
    ])
    return createTree(entries, positionOf(conf))
  })
}

/** Deals one value out to so many items. The last part has priority, then the first, and the middle repeats. */
export function splitOptions(value: string, count: number): string[] {
  if (!SPLIT_MARK.test(value)) return Array.from({ length: count }, () => value)
  const [first = [], middle = [], last = []] = value.split('|*|').map(subparts)
  const lastStart = count - last.length
  return Array.from({ length: count }, (_, index) => {
    if (index >= lastStart) return last[index - lastStart] ?? ''
    if (index < first.length || middle.length === 0) return first[index] ?? first.at(-1) ?? ''
    return middle[(index - first.length) % middle.length] ?? ''
  })
}

function subparts(part: string): string[] {
  return part === '' ? [] : part.split('||').map((subpart) => trim(subpart))
}
