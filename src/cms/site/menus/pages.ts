import { compare } from '../../../languages/php/index.ts'
import type { Row, SiteRequest } from '../contract/index.ts'
import type { MenuEntry } from './menu-item.ts'

/** The visible ones of these pages, in the given order. */
export async function loadPages(
  { records }: SiteRequest,
  uids: readonly number[],
  anyGroup = false,
): Promise<Row[]> {
  await records.preload('pages', uids)
  const pages = await Promise.all(uids.map((uid) => records.get('pages', uid, { anyGroup })))
  return pages.filter((page) => page !== undefined)
}

/** Sorts by a list such as `author, title DESC`. */
export function sortEntries(entries: readonly MenuEntry[], order: string): MenuEntry[] {
  if (order === '') return entries.slice()
  const criteria = order.split(',').map((part) => part.trim().split(/\s+/))
  return entries.toSorted((a, b) => {
    for (const [field = '', direction = ''] of criteria) {
      const difference = compare(a.page[field] ?? null, b.page[field] ?? null)
      if (difference !== 0) return direction.toUpperCase() === 'DESC' ? -difference : difference
    }
    return 0
  })
}

/** Pages as plain entries. */
export function entriesOf(pages: readonly Row[]): MenuEntry[] {
  return pages.map((page) => ({ page }))
}
