import { ConfigurationError } from '../../../base/errors/index.ts'
import { type Work, wait } from '../../../base/waiting/index.ts'
import { isPlainObject, toText } from '../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import type { MenuEntry } from './menu-item.ts'

/** A row that a user function made or changed. It may have `ITEM_STATE`, and rows in `_SUB_MENU`. */
export function entryOfRow(page: Row): MenuEntry {
  return {
    page,
    ...(Boolean(page.ITEM_STATE) && { state: toText(page.ITEM_STATE) }),
    ...(isRows(page._SUB_MENU) && { subMenu: page._SUB_MENU.map(entryOfRow) }),
  }
}

export function isRows(value: unknown): value is Row[] {
  return Array.isArray(value) && value.every(isPlainObject)
}

/** Runs `itemArrayProcFunc`, which finds the level's rows in `cObj.data.items` and returns those to show. */
export function* processEntries(
  cObj: ContentObjectRenderer,
  level: Config,
  entries: MenuEntry[],
): Work<MenuEntry[]> {
  const name = registeredName(cObj, level, 'itemArrayProcFunc')
  if (name === undefined) return entries
  // Copies, because the whole request shares these rows.
  const items = entries.map(({ page }) => ({ ...page }))
  const byRow = new Map(items.map((row, index) => [row, entries[index]]))
  const process = cObj.request.site.userFunctions.get(name)
  const rows = yield* wait(process?.('', childrenOf(level, 'itemArrayProcFunc'), cObj.child({ items }, '')))
  if (!isRows(rows)) {
    const message = `itemArrayProcFunc "${name}" must return a list of rows, such as cObj.data.items.`
    throw new ConfigurationError(5910, message, { name })
  }
  const isSame = (row: Row, { page }: MenuEntry): boolean =>
    page.uid === row.uid && page.sectionIndex_uid === row.sectionIndex_uid
  return rows.map((row) => ({
    ...(byRow.get(row) ?? entries.find((entry) => isSame(row, entry))),
    ...entryOfRow(row),
  }))
}

/** Runs `IProcFunc` on an item's link, with what stands before and after it. */
export function* processItem(cObj: ContentObjectRenderer, level: Config, html: string): Work<string> {
  const name = registeredName(cObj, level, 'IProcFunc')
  return name === undefined
    ? html
    : yield* wait(cObj.callUserFunction(name, childrenOf(level, 'IProcFunc'), html))
}

function registeredName(cObj: ContentObjectRenderer, level: Config, key: string): string | undefined {
  const name = valueOf(level, key)
  if (!name) return undefined
  if (cObj.request.site.userFunctions.has(name)) return name
  cObj.warn(`TMENU's ${key} "${name}" is skipped. Add it to "userFunctions" of createSite().`, level, key)
  return undefined
}
