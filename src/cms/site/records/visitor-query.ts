import {
  EndTimeRestriction,
  FrontendRestrictionContainer,
  type QueryBuilder,
  type RestrictionContainer,
  StartTimeRestriction,
  type Table,
  WorkspaceRestriction,
} from '../../database/index.ts'
import type { SiteLanguage } from '../contract/site-language.ts'
import { fullMinute, timeColumns } from './visibility.ts'
import { inWorkspace } from './workspace.ts'

/** A table of a query, under the name that it has there. */
export interface AliasedTable {
  readonly table: Table
  readonly alias: string
}

interface Visitor {
  readonly now: number
  readonly groups: readonly number[]
  readonly workspace: number
}

export function visitorRestrictions({ now, groups, workspace }: Visitor): RestrictionContainer {
  return new FrontendRestrictionContainer({ now, groups })
    .removeByType(WorkspaceRestriction)
    .add(inWorkspace(workspace))
}

/** Narrows a query to the rows that the language starts from: originals, or in free mode its own records. */
export function restrictToLanguage(
  query: QueryBuilder,
  table: Table,
  language: SiteLanguage,
  withFloating: boolean,
): void {
  const { languageField, transOrigPointerField } = table.ctrl
  if (!languageField) return
  const expr = query.expr()
  const field = `${table.name}.${languageField}`
  if (!transOrigPointerField || (language.fallbackType === 'free' && table.name !== 'pages')) {
    query.andWhere(expr.in(field, [language.languageId, -1]))
    return
  }
  const isFloating =
    withFloating && language.languageId > 0
      ? expr.and(expr.eq(field, language.languageId), expr.eq(`${table.name}.${transOrigPointerField}`, 0))
      : null
  query.andWhere(expr.or(expr.in(field, [0, -1]), isFloating))
}

/** The next start and end times among all rows that a query's conditions match. The query is used up. */
export async function nextTimes(
  query: QueryBuilder,
  tables: readonly AliasedTable[],
  now: number,
): Promise<unknown[]> {
  const fields = tables.flatMap(({ table, alias }) => timeColumns(table).map((name) => `{#${alias}.${name}}`))
  if (fields.length === 0) return []
  const times = fields.map(
    (field, index) => `MIN(CASE WHEN ${field} > ${fullMinute(now)} THEN ${field} END) AS {#time${index}}`,
  )
  query.getRestrictions().removeByType(StartTimeRestriction).removeByType(EndTimeRestriction)
  query
    .distinct(false)
    .groupBy()
    .having()
    .orderBy(query.expr().raw('1'))
    .setMaxResults(null)
    .setFirstResult(0)
  return (await query.selectLiteral(...times).executeQuery()).fetchNumeric() ?? []
}
