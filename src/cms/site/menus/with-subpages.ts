import { pageCacheTag } from '../../data-handler/index.ts'
import type { QueryBuilder } from '../../database/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { readOnce } from '../records/index.ts'
import type { PageFilter } from './page-filter.ts'

/**
 * Those of the pages that have a subpage for the menu; as in TYPO3, an untranslated one counts. The subpages are not
 * loaded, as there may be thousands.
 */
export async function withSubpages(
  request: SiteRequest,
  uids: readonly number[],
  filter: PageFilter,
): Promise<Set<number>> {
  if (uids.length === 0) return new Set()
  const build = (query: QueryBuilder): void => {
    const expr = query.expr()
    query.select('pages.pid').distinct()
    query.where(
      expr.in('pages.pid', query.createNamedParameter(uids)),
      expr.eq('pages.sys_language_uid', 0),
      expr.notIn('pages.uid', query.createNamedParameter(filter.excludedUids)),
      expr.notIn('pages.doktype', filter.excludedTypes),
    )
    if (request.language.languageId === 0) query.andWhere(expr.notIn('pages.l18n_cfg', [1, 3]))
    if (!filter.includeNotInMenu) query.andWhere(expr.eq('pages.nav_hide', 0))
  }
  const options = { allLanguages: true, overlay: false, tags: uids.map(pageCacheTag) }
  const rows = await readOnce(request, ['with subpages', uids, filter], () =>
    request.records.find('pages', build, options),
  )
  return new Set(rows.map(({ pid }) => Number(pid)))
}
