import {
  type Condition,
  EndTimeRestriction,
  FrontendRestrictionContainer,
  type QueryBuilder,
  type Restriction,
  RestrictionContainer,
  type RestrictionContext,
  StartTimeRestriction,
  type Table,
  WorkspaceRestriction,
} from '../../database/index.ts'
import type { SiteLanguage } from '../contract/site-language.ts'
import { isUid } from './uids.ts'
import { fullMinute, timeColumns } from './visibility.ts'
import { inWorkspace } from './workspace.ts'

/** A table of a query, under the name that it has there. */
export interface AliasedTable {
  readonly table: Table
  readonly alias: string
}

export interface Visitor {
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

/** Leaves out the rows on the pages that `close` names. */
export class ClosedPages implements Restriction {
  readonly #rootPageId: number
  readonly #byAlias = new Map<string, readonly number[]>()

  constructor(rootPageId: number) {
    this.#rootPageId = rootPageId
  }

  close(alias: string, pids: readonly number[]): void {
    if (pids.length > 0) this.#byAlias.set(alias, pids)
  }

  conditionFor({ table, alias }: RestrictionContext): Condition {
    const pids = this.#byAlias.get(alias)
    if (pids === undefined) return undefined
    const isElsewhere = `{#${alias}.pid} NOT IN (${pids.join(', ')})`
    return table.name === 'pages' ? `${isElsewhere} OR {#${alias}.uid} = ${this.#rootPageId}` : isElsewhere
  }
}

/** What a query's rows have in common, also those that are not visible at this time. */
export interface Survey {
  /** The pages that hold them, for each of the tables that were asked for. */
  readonly pids: readonly (readonly number[])[]
  /** Among them are the next start and end times. */
  readonly times: readonly unknown[]
}

/** One query over all rows that the conditions of `query` match. `placed` are the tables whose pages are wanted. */
export async function survey(
  query: QueryBuilder,
  tables: readonly AliasedTable[],
  placed: readonly AliasedTable[],
  now: number,
): Promise<Survey> {
  const pids = placed.map(({ alias }) => `{#${alias}.pid}`)
  const times = tables
    .flatMap(({ table, alias }) => timeColumns(table).map((name) => `{#${alias}.${name}}`))
    .map((field) => `MIN(CASE WHEN ${field} > ${fullMinute(now)} THEN ${field} END)`)
  if (pids.length + times.length === 0) return { pids: [], times: [] }
  const timeless = new RestrictionContainer([...query.getRestrictions()])
    .removeByType(StartTimeRestriction)
    .removeByType(EndTimeRestriction)
  const fields = [...pids, ...times].map((field, index) => `${field} AS {#field${index}}`)
  const rows = (await query.prepareSummary(fields, pids, timeless).execute()).fetchAllNumeric()
  return {
    pids: pids.map((_, index) => [...new Set(rows.map((row) => Number(row[index])))].filter(isUid)),
    times: rows.flatMap((row) => row.slice(pids.length)),
  }
}
