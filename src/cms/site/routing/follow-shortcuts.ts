import { LimitError } from '../../../base/errors/index.ts'
import type { Row, SiteLanguage } from '../contract/index.ts'
import { PAGE_TYPE, type Records } from '../records/index.ts'

interface Reader {
  readonly language?: SiteLanguage
  readonly anyGroup?: boolean
}

const MAX_SHORTCUTS = 20
const MODE = { firstSubpage: 1, randomSubpage: 2, parent: 3 }

/** The page at the end of a page's shortcuts, or `undefined` if one of them leads nowhere. */
export async function followShortcuts(
  records: Records,
  start: Row,
  reader: Reader = {},
): Promise<Row | undefined> {
  let page: Row | undefined = start
  for (let count = 0; page?.doktype === PAGE_TYPE.shortcut; count++) {
    if (count === MAX_SHORTCUTS) {
      const message = `Page ${start.uid} leads through more than ${MAX_SHORTCUTS} shortcuts. Check page ${page.uid} for a loop.`
      throw new LimitError(5820, message, { limit: MAX_SHORTCUTS, uid: start.uid })
    }
    page = await targetOf(records, page, reader)
  }
  return page
}

async function targetOf(records: Records, page: Row, reader: Reader): Promise<Row | undefined> {
  const mode = page.shortcut_mode
  const chosen = Number(page.shortcut)
  // A cached page could not keep a random choice random, so that mode takes the first subpage too.
  if (mode === MODE.firstSubpage || mode === MODE.randomSubpage) {
    const subpages = await records.subpages(chosen || Number(page.uid), reader)
    return subpages.find((subpage) => Number(subpage.doktype) < PAGE_TYPE.spacer)
  }
  if (mode === MODE.parent) {
    const child = chosen ? await records.get('pages', chosen, reader) : page
    return child && records.get('pages', Number(child.pid), reader)
  }
  const targets = records.batchOf(page).map(({ shortcut }) => Number(shortcut))
  await records.preload('pages', targets)
  return records.get('pages', chosen, reader)
}
