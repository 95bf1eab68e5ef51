import { didYouMean } from '../../../base/errors/index.ts'
import { branchOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'

/** Overlays and menus add fields such as `_LOCALIZED_UID` to some rows only. */
const COLUMN = /^[a-z]\w*$/i

/** Warns if the property is written as the name of a column that neither the current record nor its table has. */
export function warnOfMissingColumn(
  cObj: ContentObjectRenderer,
  conf: Config,
  key: string,
  prefix = '',
): void {
  const written = valueOf(conf, key)
  if (!written?.startsWith(prefix)) return
  const name = written.slice(prefix.length)
  if (name in cObj.data || !COLUMN.test(name) || name === 'ITEM_STATE' || branchOf(conf, key)) return
  const columns = cObj.request.site.database.schema.tables.get(cObj.table)?.columns
  if (columns === undefined || columns.has(name) || !('uid' in cObj.data)) return
  const advice = didYouMean(name, columns.keys()) || ' Add it to the option "tables" of createDatabase().'
  cObj.warn(`The table "${cObj.table}" has no column "${name}".${advice}`, conf, key)
}
