import { pageCacheTag, recordCacheTag } from '../../data-handler/index.ts'
import type { Row } from '../contract/config-and-row.ts'
import type { SiteLanguage } from '../contract/site-language.ts'

/** The cache tags of a row that was read earlier: its own, and that of its translation. */
export function tagsOfRow(table: string, row: Row, { languageId }: SiteLanguage): string[] {
  if (table === '' || row.uid === undefined) return []
  const tags = [recordCacheTag(table, Number(row.uid))]
  if (row._LOCALIZED_UID !== undefined) tags.push(recordCacheTag(table, Number(row._LOCALIZED_UID)))
  // A translation that is yet to be made has no uid. Only its page tells of it.
  if (languageId !== 0 && row.sys_language_uid !== languageId) {
    tags.push(pageCacheTag(Number(table === 'pages' ? row.uid : row.pid)))
  }
  return tags
}
