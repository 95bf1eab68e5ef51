import type { RowOf } from '../row-types.ts'
import { sys_history, sys_refindex } from './bookkeeping.ts'
import { sys_category, sys_category_record_mm } from './categories.ts'
import { tt_content } from './content.ts'
import {
  sys_file,
  sys_file_collection,
  sys_file_metadata,
  sys_file_reference,
  sys_file_storage,
} from './files.ts'
import { pages } from './pages.ts'
import { backend_layout, fe_groups, sys_template } from './site.ts'
import { sync_deferred, sync_mapping, sync_relation } from './sync.ts'

/** The tables that every schema has. */
export const SHIPPED_TABLES = {
  pages,
  tt_content,
  sys_category,
  sys_category_record_mm,
  sys_file,
  sys_file_metadata,
  sys_file_reference,
  sys_file_collection,
  sys_file_storage,
  sys_template,
  backend_layout,
  fe_groups,
  sys_refindex,
  sys_history,
  sync_mapping,
  sync_deferred,
  sync_relation,
}

/** The row type of each shipped table, such as `ShippedRows['pages']`. */
export type ShippedRows = { [Name in keyof typeof SHIPPED_TABLES]: RowOf<(typeof SHIPPED_TABLES)[Name]> }
