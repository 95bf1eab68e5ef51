import { type ChildField, childFieldsOf, type Database } from '../../database/index.ts'
import { inBatches } from '../records/batches.ts'

/** The uids, by table, of the records that have these as children, or had them when they were last indexed. */
export async function findParents(
  database: Database,
  childTable: string,
  uids: readonly number[],
): Promise<Map<string, Set<number>>> {
  const parents = new Map<string, Set<number>>()
  for (const table of database.schema.tables.values()) {
    const found = new Set<number>()
    for (const relation of childFieldsOf(table)) {
      if (relation.table !== childTable) continue
      for (const batch of inBatches(uids)) {
        for (const uid of await readParents(database, table.name, relation, batch)) found.add(uid)
      }
    }
    if (found.size > 0) parents.set(table.name, found)
  }
  return parents
}

async function readParents(
  { kysely }: Database,
  table: string,
  relation: ChildField,
  uids: readonly number[],
): Promise<number[]> {
  const present = await kysely
    .selectFrom(relation.table)
    .select(`${relation.parentField} as parent`)
    .where('uid', 'in', uids)
    .where((expression) => expression.and(relation.match))
    .execute()
  const former = await kysely
    .selectFrom('sys_refindex')
    .select('recuid as parent')
    .where('ref_uid', 'in', uids)
    .where((expression) =>
      expression.and({ ref_table: relation.table, tablename: table, field: relation.field }),
    )
    .execute()
  return [...present, ...former].map(({ parent }) => Number(parent))
}
