import type { SiteRequest } from '../../contract/index.ts'

const RELATIONS = 'sys_category_record_mm'

/** The uids of the records that have one of the categories in a field, each once. */
export async function uidsInCategories(
  request: SiteRequest,
  table: string,
  field: string,
  categories: readonly number[],
): Promise<number[]> {
  const query = request.site.database.getQueryBuilderForTable(RELATIONS).from(RELATIONS).select('uid_foreign')
  const expr = query.expr()
  query.where(
    expr.in('uid_local', query.createNamedParameter(categories)),
    expr.eq('tablenames', query.createNamedParameter(table)),
    expr.eq('fieldname', query.createNamedParameter(field)),
  )
  request.page.addCacheTags(table, 'sys_category')
  const rows = (await query.orderBy('sorting').addOrderBy('uid_foreign').executeQuery()).fetchAllAssociative()
  return [...new Set(rows.map((row) => Number(row.uid_foreign)))]
}
