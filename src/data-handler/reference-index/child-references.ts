import { type ChildRelation, childRelation, type Database, type Table } from '../../database/index.ts'
import { isDeleted, type Reference, type Row, workspaceOf } from './reference.ts'

type ChildField = ChildRelation & { readonly field: string }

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

function childFieldsOf(table: Table): ChildField[] {
  return [...table.columns].flatMap(([field, column]) =>
    column.type === 'inline' || column.type === 'file'
      ? { ...childRelation(table.name, field, column), field }
      : [],
  )
}

/** The column in which children name their parent. */
function placeOf(relation: ChildRelation): string {
  return `${relation.foreign_table}.${relation.foreign_field}`
}

async function loadChildren(
  { kysely, schema }: Database,
  { foreign_table, foreign_field }: ChildRelation,
  relations: readonly ChildRelation[],
  parents: readonly number[],
): Promise<Row[]> {
  const children = await kysely
    .selectFrom(foreign_table)
    .selectAll()
    .where(foreign_field, 'in', parents)
    .where(({ and, or }) => or(relations.map((relation) => and(relation.foreign_match_fields ?? {}))))
    .execute()
  return children.filter((child) => !isDeleted(schema.table(foreign_table), child))
}

function belongsTo({ foreign_match_fields = {} }: ChildRelation, child: Row): boolean {
  return Object.entries(foreign_match_fields).every(([name, value]) => String(child[name]) === String(value))
}

function referenceTo(
  child: Row,
  table: Table,
  relation: ChildField,
  workspaces: ReadonlyMap<number, number>,
): Reference {
  const recuid = Number(child[relation.foreign_field])
  return {
    tablename: table.name,
    recuid,
    field: relation.field,
    sorting: relation.foreign_sortby ? Number(child[relation.foreign_sortby]) : 0,
    softref_key: '',
    workspace: workspaces.get(recuid) || workspaceOf(child),
    ref_table: relation.foreign_table,
    ref_uid: Number(child.uid),
  }
}
