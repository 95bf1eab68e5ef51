import type { Database } from '../../database/index.ts'
import { type ChildRelation, childRelation } from '../../database/index.ts'
import { inBatches } from '../batches.ts'

/** The uids, by table, of the records that have these as children, or had them when they were last indexed. */
export async function findParents(
  database: Database,
  childTable: string,
  uids: readonly number[],
): Promise<Map<string, Set<number>>> {
  const parents = new Map<string, Set<number>>()
  for (const table of database.schema.tables.values()) {
    const found = new Set<number>()
    for (const [field, column] of table.columns) {
      if (column.type !== 'inline' && column.type !== 'file') continue
      const relation = childRelation(table.name, field, column)
      if (relation.foreign_table !== childTable) continue
      for (const batch of inBatches(uids)) {
        for (const uid of await readParents(database, table.name, field, relation, batch)) found.add(uid)
      }
    }
    if (found.size > 0) parents.set(table.name, found)
  }
  return parents
}

async function readParents(
  { kysely }: Database,
  table: string,
  field: string,
  relation: ChildRelation,
  uids: readonly number[],
): Promise<number[]> {
  const present = await kysely
    .selectFrom(relation.foreign_table)
    .select(`${relation.foreign_field} as parent`)
    .where('uid', 'in', uids)
    .where((expression) => expression.and(relation.foreign_match_fields ?? {}))
    .execute()
  const former = await kysely
    .selectFrom('sys_refindex')
    .select('recuid as parent')
    .where('ref_uid', 'in', uids)
    .where((expression) => expression.and({ ref_table: relation.foreign_table, tablename: table, field }))
    .execute()
  return [...present, ...former].map(({ parent }) => Number(parent))
}
