import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import { pageCacheTag } from '../../data-handler/index.ts'
import type { QueryBuilder } from '../../database/index.ts'
import type { Config, ContentObjectRenderer, Row } from '../contract/index.ts'
import type { MenuEntry } from './menu-item.ts'

const HIDDEN_HEADER = 100
const ELEMENT_FIELDS = ['starttime', 'endtime', 'fe_group', 'media', 'header_layout', 'bodytext', 'image']

/** For each of the pages, entries that lead to its content elements. `level` is the TMENU. */
export async function sectionsOf(
  cObj: ContentObjectRenderer,
  level: Config,
  parents: readonly MenuEntry[],
): Promise<MenuEntry[][]> {
  const conf = childrenOf(level, 'sectionIndex')
  const column = toInt(await cObj.value(conf, 'useColPos'))
  const pids = parents.map(({ page }) => toInt(page.content_from_pid) || toInt(page.uid))
  const build = (query: QueryBuilder): void => {
    query.where(query.expr().in('tt_content.pid', query.createNamedParameter(pids)))
    if (column >= 0) query.andWhere(query.expr().eq('tt_content.colPos', column))
    query.orderBy('tt_content.sorting').addOrderBy('tt_content.uid')
  }
  const elements = await cObj.request.records.find('tt_content', build, { tags: pids.map(pageCacheTag) })
  const listed = elements.filter((element) => isListed(element, conf))
  return parents.map((parent, index) =>
    listed.filter(({ pid }) => pid === pids[index]).map((element) => entryOf(parent, element)),
  )
}

function isListed(element: Row, { type, includeHiddenHeaders }: Config): boolean {
  if (type === 'all') return true
  if (!toBool(element.sectionIndex)) return false
  if (type !== 'header') return true
  const isShown = toInt(element.header_layout) !== HIDDEN_HEADER || toBool(includeHiddenHeaders)
  return isShown && toText(element.header).trim() !== ''
}

/** The item's data is the page's, with some of the element's fields over it. */
function entryOf({ page, mounts }: MenuEntry, element: Row): MenuEntry {
  const fields = Object.fromEntries(ELEMENT_FIELDS.map((name) => [name, element[name]]))
  const names = { title: element.header, nav_title: '', subtitle: element.subheader }
  const section = `c${element.uid}`
  return { page: { ...page, ...fields, ...names, sectionIndex_uid: element.uid }, mounts, section }
}
