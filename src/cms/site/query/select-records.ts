import { toBool, toInt } from '../../../languages/php/index.ts'
import { pageCacheTag } from '../../data-handler/index.ts'
import type { QueryBuilder } from '../../database/index.ts'
import type { Config, ContentObjectRenderer, Row, SiteRequest } from '../contract/index.ts'
import { type FindOptions, uidsIn } from '../records/index.ts'
import { calc } from '../std-wrap/index.ts'
import { SelectClauses } from './select-clauses.ts'
import { readSelect, type SelectProperties } from './select-properties.ts'
import { listedPids, visiblePids } from './storage-pages.ts'

/** A `select` that is ready to run. */
interface Selection {
  count(): Promise<number>
  rows(): Promise<Row[]>
}

/**
 * The records that a `select` finds, translated. Data reaches its SQL only as bound values.
 *
 * @example
 * await selectRecords(cObj, 'tt_content', treeFrom({ where: '{#colPos} = 0', orderBy: 'sorting' }))
 */
export async function selectRecords(
  cObj: ContentObjectRenderer,
  table: string,
  conf: Config,
): Promise<Row[]> {
  return (await selectionOf(cObj.request, table, await readSelect(cObj, conf))).rows()
}

/** How many records a `select` matches, whatever its `begin` and `max`. */
export async function countRecords(
  cObj: ContentObjectRenderer,
  table: string,
  conf: Config,
): Promise<number> {
  return (await selectionOf(cObj.request, table, await readSelect(cObj, conf))).count()
}

export async function selectionOf(
  request: SiteRequest,
  name: string,
  select: SelectProperties,
): Promise<Selection> {
  const { records, site } = request
  const { plain } = select
  const table = site.database.schema.table(name.trim())
  const clauses = new SelectClauses(site.database.schema, table, select)
  const isAnywhere = !table.columns.has('pid') || (plain.pidInList === '0' && plain.uidInList !== '')
  const pids = isAnywhere
    ? undefined
    : await visiblePids(records, listedPids(request, plain.pidInList), toInt(plain.recursive))

  const options: FindOptions = {
    ...languageOptions(select),
    keepUntranslated: table.name === 'pages',
    joined: clauses.joined,
    tags: [...(pids?.map(pageCacheTag) ?? [table.name]), ...otherTables(request, table.name, select)],
  }
  const filter = (query: QueryBuilder): void => {
    clauses.filter(query)
    if (pids) query.andWhere(query.expr().in(`${table.name}.pid`, query.createNamedParameter(pids)))
    if (plain.uidInList === '') return
    const uids = uidsIn(plain.uidInList.replaceAll('this', String(request.pageRecord.uid)))
    query.andWhere(records.hasUid(query, table.name, uids))
  }

  async function count(): Promise<number> {
    const build = (query: QueryBuilder): void => {
      filter(query)
      query.count()
    }
    const [row] = await records.find(table.name, build, {
      ...options,
      overlay: false,
    })
    return Number(row?.count ?? 0)
  }

  async function rows(): Promise<Row[]> {
    const total = /total/i.test(plain.begin + plain.max) ? await count() : 0
    const max = rowNumber(plain.max, total)
    const build = (query: QueryBuilder): void => {
      filter(query)
      clauses.shape(query)
      query.setFirstResult(rowNumber(plain.begin, total))
      if (max > 0 || /total/i.test(plain.max)) query.setMaxResults(max)
    }
    return records.find(table.name, build, options)
  }

  return { count, rows }
}

function languageOptions({ plain }: SelectProperties): FindOptions {
  const floating = plain.includeRecordsWithoutDefaultTranslation
  return {
    allLanguages: plain.languageField === '0',
    includeFloating: floating === '' ? undefined : toBool(floating),
  }
}

/** A change anywhere in a table that a join or a subquery reads can change the result. */
function otherTables({ site }: SiteRequest, name: string, { sql }: SelectProperties): string[] {
  const words = new Set(Object.values(sql).join(' ').match(/\w+/g))
  const readsItself = sql.join + sql.leftjoin + sql.rightjoin !== '' || /\bselect\b/i.test([...words].join())
  return [...words].filter((word) => site.database.schema.tables.has(word) && (word !== name || readsItself))
}

/** `begin` and `max` may calculate, as in `total-2`. */
function rowNumber(expression: string, total: number): number {
  const result = calc(expression.replace(/total/gi, String(total)))
  return result > 0 ? Math.min(result, Number.MAX_SAFE_INTEGER) : 0
}
