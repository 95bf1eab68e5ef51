/** The tag of whatever shows a page, or lists the records or subpages on it. */
export function pageCacheTag(uid: number): string {
  return `pageId_${uid}`
}

/** The tag of whatever shows one record. */
export function recordCacheTag(table: string, uid: number): string {
  return `${table}_${uid}`
}

/**
 * The tags that a live change to a record flushes. A move also flushes those of the record as it was.
 *
 * @example
 * cacheTagsOf('tt_content', { uid: 7, pid: 2 }) // ['tt_content', 'tt_content_7', 'pageId_2']
 */
export function cacheTagsOf(
  table: string,
  record: { uid: number; pid: number; l10n_parent?: unknown },
): string[] {
  const tags = [table, recordCacheTag(table, record.uid), pageCacheTag(record.pid)]
  if (table !== 'pages') return tags
  const original = Number(record.l10n_parent ?? 0)
  return [...tags, pageCacheTag(record.uid), ...(original ? [pageCacheTag(original)] : [])]
}
