import { toBool, toInt } from '../../../../languages/php/index.ts'
import type { Row } from '../../contract/index.ts'
import { pageLayoutOf, rootlineIndex } from '../../records/index.ts'
import { ownValue, partsOf, type Source, type Sources } from './source.ts'

const levelField: Source = (key, { request }) => {
  const [level, field = '', slide] = partsOf(key, ',')
  return rootlineValue(request.rootline, level, field, slide)
}

/** The types that read the page and its rootline. Level 0 is the root page, and -1 the current one. */
export const pageSources: Sources = {
  page: (key, { request }) => ownValue(request.pageRecord, key) ?? '',
  level: (_key, { request }) => request.rootline.length - 1,
  leveltitle(key, { request }) {
    const [level, slide] = partsOf(key, ',')
    return rootlineValue(request.rootline, level, 'title', slide)
  },
  leveluid: (key, { request }) => rootlineValue(request.rootline, key, 'uid'),
  levelfield: levelField,
  async fullrootline(key, { request }) {
    const [level, field = '', slide] = partsOf(key, ',')
    const parent = toInt(request.rootline[0]?.pid)
    const above = parent === 0 ? [] : await request.records.rootline(parent)
    // Levels count from the site's root, so -1 is the page above it.
    const index = above.length + toInt(level)
    return index < 0 ? '' : rootlineValue([...above, ...request.rootline], `${index}`, field, slide)
  },
  pagelayout: (_key, { request }) => pageLayoutOf(request.rootline),
}

/** The page at a level and, with `slide`, those above it, nearest first. */
export function pagesFrom(rootline: readonly Row[], level: string | undefined, slide = ''): Row[] {
  const index = rootlineIndex(rootline, level)
  return rootline.slice(slide.toLowerCase() === 'slide' ? 0 : index, index + 1).reverse()
}

function rootlineValue(
  rootline: readonly Row[],
  level: string | undefined,
  field: string,
  slide?: string,
): unknown {
  const values = pagesFrom(rootline, level, slide).map((page) => ownValue(page, field))
  return values.find(toBool) ?? values[0] ?? ''
}
