import { recordCacheTag } from '../../data-handler/index.ts'
import type { Records } from './records.ts'

/** A record that has a category. */
export interface CategoryItem {
  readonly category: number
  readonly table: string
  readonly uid: number
}

/** The records of any table that have one of the categories in a field, in their order within the categories. */
export async function itemsInCategories(
  records: Records,
  field: string,
  categories: readonly number[],
): Promise<CategoryItem[]> {
  const links = await records.find(
    'sys_category_record_mm',
    (query) => {
      const expr = query.expr()
      query.where(expr.in('uid_local', query.createNamedParameter(categories)), expr.eq('fieldname', field))
      query.orderBy('sorting').addOrderBy('uid_foreign')
    },
    { tags: categories.map((uid) => recordCacheTag('sys_category', uid)) },
  )
  return links.map((link) => ({
    category: Number(link.uid_local),
    table: String(link.tablenames),
    uid: Number(link.uid_foreign),
  }))
}

/** The uids of those in one table, each once. */
export async function uidsInCategories(
  records: Records,
  table: string,
  field: string,
  categories: readonly number[],
): Promise<number[]> {
  const items = await itemsInCategories(records, field, categories)
  return [...new Set(items.filter((item) => item.table === table).map(({ uid }) => uid))]
}
