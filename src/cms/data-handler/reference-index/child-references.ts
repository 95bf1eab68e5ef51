import { type ChildField, childFieldsOf, type Database, type Table } from '../../database/index.ts'
import { isDeleted } from '../records/table.ts'
import { type Reference, type Row, workspaceOf } from './reference.ts'

/** What the inline and file fields of the rows hold. Fields whose children are stored alike share a query. */
export async function referencesToChildren(
  database: Database,
  table: Table,
  rows: readonly Row[],
): Promise<Reference[]> {
  const workspaces = new Map(rows.map((row) => [Number(row.uid), workspaceOf(row)]))
  const loaded = new Map<string, Row[]>()
  const fields = childFieldsOf(table)
  const found: Reference[][] = []
  for (const relation of fields) {
    const place = placeOf(relation)
    const alike = fields.filter((other) => placeOf(other) === place)
    const children =
      loaded.get(place) ?? (await loadChildren(database, relation, alike, [...workspaces.keys()]))
    loaded.set(place, children)
    const own = children.filter((child) => belongsTo(relation, child))
    found.push(own.map((child) => referenceTo(child, table, relation, workspaces)))
  }
  return found.flat()
}

/** The column in which children name their parent. */
function placeOf(relation: ChildField): string {
  return `${relation.table}.${relation.parentField}`
}

async function loadChildren(
  { kysely, schema }: Database,
  { table, parentField }: ChildField,
  relations: readonly ChildField[],
  parents: readonly number[],
): Promise<Row[]> {
  const children = await kysely
    .selectFrom(table)
    .selectAll()
    .where(parentField, 'in', parents)
    .where(({ and, or }) => or(relations.map((relation) => and(relation.match))))
    .execute()
  return children.filter((child) => !isDeleted(schema.table(table), child))
}

function belongsTo({ match }: ChildField, child: Row): boolean {
  return Object.entries(match).every(([name, value]) => String(child[name]) === String(value))
}

function referenceTo(
  child: Row,
  table: Table,
  relation: ChildField,
  workspaces: ReadonlyMap<number, number>,
): Reference {
  const recuid = Number(child[relation.parentField])
  return {
    tablename: table.name,
    recuid,
    field: relation.field,
    sorting: relation.sortby ? Number(child[relation.sortby]) : 0,
    softref_key: '',
    workspace: workspaces.get(recuid) || workspaceOf(child),
    ref_table: relation.table,
    ref_uid: Number(child.uid),
  }
}
