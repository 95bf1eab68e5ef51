import type { DialectName } from '../dialects/dialect.ts'
import type { Schema } from '../schema/index.ts'
import { quoteName } from './identifiers.ts'
import { joinConditions } from './parameters.ts'

/** A table in a query. `join` is missing for one that `from` named. */
export interface Source {
  readonly table: string
  readonly alias: string
  readonly join?: { readonly type: 'INNER' | 'LEFT' | 'RIGHT'; readonly on: string }
}

export interface Ordering {
  readonly sql: string
  readonly field: string | undefined
  readonly isDescending: boolean
}

/** The parts of a select. The strings are SQL. */
export interface SelectParts {
  isDistinct: boolean
  fields: string[]
  sources: Source[]
  where: string
  groups: string[]
  having: string
  order: Ordering[]
  limit: number | null
  offset: number
}

export interface SelectContext {
  readonly dialect: DialectName
  readonly schema: Schema
  restrictionsOn(source: Source): string
}

export function selectSql(parts: SelectParts, context: SelectContext): string {
  const { from, restrictions } = fromClause(parts.sources, context)
  const where = joinConditions('AND', [parts.where, ...restrictions])
  let sql = `SELECT ${parts.isDistinct ? 'DISTINCT ' : ''}${parts.fields.join(', ') || '*'} FROM ${from}`
  if (where) sql += ` WHERE ${where}`
  if (parts.groups.length > 0) sql += ` GROUP BY ${parts.groups.join(', ')}`
  if (parts.having) sql += ` HAVING ${parts.having}`
  if (parts.order.length > 0) {
    sql += ` ORDER BY ${parts.order.map((ordering) => orderingSql(ordering, parts.sources, context)).join(', ')}`
  }
  // Only PostgreSQL takes an offset without a limit.
  if (parts.limit !== null || parts.offset > 0) sql += ` LIMIT ${parts.limit ?? Number.MAX_SAFE_INTEGER}`
  if (parts.offset > 0) sql += ` OFFSET ${parts.offset}`
  return sql
}

/** The restrictions of an outer join's optional side go into its ON: in WHERE they would drop the other side's row. */
function fromClause(
  sources: readonly Source[],
  context: SelectContext,
): { from: string; restrictions: string[] } {
  let from = ''
  let restrictions: string[] = []
  for (const source of sources) {
    const { table, alias, join } = source
    const name = alias === table ? quoteName(table) : `${quoteName(table)} AS ${quoteName(alias)}`
    const own = context.restrictionsOn(source)
    let optional: string[] = []
    if (join?.type === 'LEFT') optional = [own]
    else if (join?.type === 'RIGHT') [optional, restrictions] = [restrictions, [own]]
    else restrictions.push(own)

    if (join)
      from += ` ${join.type} JOIN ${name} ON ${joinConditions('AND', [join.on, ...optional]) || '1 = 1'}`
    else from += from ? ` CROSS JOIN ${name}` : name
  }
  return { from, restrictions }
}

/** NULL sorts lowest. PostgreSQL must be told, and then uses no index, so it is told only where NULL can occur. */
function orderingSql(ordering: Ordering, sources: readonly Source[], context: SelectContext): string {
  const sql = `${ordering.sql} ${ordering.isDescending ? 'DESC' : 'ASC'}`
  if (context.dialect !== 'postgres' || isNeverNull(ordering.field, sources, context.schema)) return sql
  return `${sql} NULLS ${ordering.isDescending ? 'LAST' : 'FIRST'}`
}

function isNeverNull(field: string | undefined, sources: readonly Source[], schema: Schema): boolean {
  if (field === undefined || sources.some(({ join }) => join && join.type !== 'INNER')) return false
  const [name = '', qualifier] = field.split('.').reverse()
  return sources.some(({ table, alias }) => {
    const column = schema.tables.get(table)?.columns.get(name)
    return (qualifier ?? alias) === alias && column !== undefined && !column.nullable
  })
}
