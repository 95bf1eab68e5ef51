import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import type { Row } from '../contract/index.ts'

/** A level counts from the root, which is 0, or if negative from the current page, which is -1. */
export function rootlineIndex(rootline: readonly Row[], level: string | undefined): number {
  const index = toInt(level)
  return index < 0 ? Math.max(rootline.length + index, 0) : index
}

/** The last page's own layout, or else the nearest that a page above it hands down. */
export function pageLayoutOf(rootline: readonly Row[]): string {
  const inherited = rootline.slice(0, -1).map((page) => page.backend_layout_next_level)
  const layout = toText([...inherited, rootline.at(-1)?.backend_layout].findLast(toBool))
  return layout === '-1' ? 'none' : layout || 'default'
}
