import { didYouMean } from '../../../../base/errors/index.ts'
import { drive } from '../../../../base/waiting/index.ts'
import { toInt, toText } from '../../../../languages/php/index.ts'
import { type QueryBuilder, storageOf, type Table } from '../../../database/index.ts'
import type { Row, SiteLanguage, SiteRequest } from '../../contract/index.ts'
import { isUid, languageIdOf, originalOf } from '../../records/index.ts'
import { siteOfPage } from '../sites.ts'
import type { AspectContext, AspectReader, Mapper } from './aspect.ts'
import type { Setting } from './setting.ts'

const FIELD = /\{([^{}]+)\}/g

type Fields = Readonly<Record<string, string>>

/** How the records of a table are spelled in a path. */
interface Spelling {
  readonly table: Table
  write(row: Row): string
  /** The values that the record of this word must have. */
  read(word: string): Fields | undefined
}

export const PersistedAliasMapper: AspectReader = (setting, context) => {
  const field = setting.at('routeFieldName').text()
  const table = tableWith(setting, [field], context)
  const prefix = setting.at('routeValuePrefix').text('')
  const write = (row: Row): string => {
    const alias = toText(row[field])
    return alias.startsWith(prefix) ? alias.slice(prefix.length) : alias
  }
  return table && mapperOf({ table, write, read: (word) => ({ [field]: prefix + word }) }, context.language)
}

export const PersistedPatternMapper: AspectReader = (setting, context) => {
  const [written, result] = [setting.at('routeFieldPattern'), setting.at('routeFieldResult')]
  const pattern = written.pattern()
  const groups = [...pattern.source.matchAll(/\(\?<(\w+)>/g)].map(([, name = '']) => name)
  if (groups.length === 0) throw written.invalid('names no field. Write one as (?P<uid>\\d+)')
  const template = result.text()
  const printed = [...template.matchAll(FIELD)].map(([, name = '']) => name)
  if (printed.length === 0) throw result.invalid('names no field. Write one as {uid}')
  const table = tableWith(setting, [...groups, ...printed], context)
  const read = (word: string): Fields | undefined => {
    const found = Object.entries(pattern.exec(word)?.groups ?? {}).filter(([, value]) => value !== undefined)
    return found.length > 0 ? Object.fromEntries(found) : undefined
  }
  const write = (row: Row): string => template.replace(FIELD, (_, name: string) => toText(row[name]))
  return table && mapperOf({ table, write, read }, context.language)
}

function mapperOf({ table, write, read }: Spelling, language: SiteLanguage): Mapper {
  const languageIds = [language.languageId, -1, ...language.fallbacks]
  if (language.fallbackType !== 'strict') languageIds.push(0)
  const rankOf = (row: Row): number => languageIds.indexOf(languageIdOf(table, row))
  const shown = (request: SiteRequest, uid: number): Promise<Row | undefined> =>
    request.records.get(table.name, uid, { language })

  return {
    async toWord(value, request) {
      if (!/^\d+$/.test(value)) return undefined
      await request.records.preloadWithFound(table.name, Number(value))
      const row = await shown(request, Number(value))
      return (row && rankOf(row) >= 0 && write(row)) || undefined
    },
    async toValue(word, request) {
      const fields = read(word)
      const stored = fields ? await rowsWith(request, table, fields) : []
      const ranked = stored.filter((row) => rankOf(row) >= 0).sort((a, b) => rankOf(a) - rankOf(b))
      for (const match of await ownSiteFirst(request, ranked)) {
        const uid = originalOf(table, match) || toInt(match.uid)
        const row = await shown(request, uid)
        if (row) return { value: String(uid), isLoose: write(row) !== word }
      }
      return undefined
    },
  }
}

/** The visible rows of any language that have these values. A translation also counts under its original's uid. */
async function rowsWith(request: SiteRequest, table: Table, fields: Fields): Promise<Row[]> {
  const wanted = Object.entries(fields).map(([name, text]) => ({ name, value: typed(table, name, text) }))
  if (wanted.some(({ value }) => value === undefined)) return []
  const pointer = table.ctrl.transOrigPointerField
  const build = (query: QueryBuilder): void => {
    const expr = query.expr()
    for (const { name, value = '' } of wanted) {
      const isEqual = (column: string) => expr.eq(`${table.name}.${column}`, value)
      if (name !== 'uid') query.andWhere(isEqual(name))
      else
        query.andWhere(
          expr.or(request.records.hasUid(query, table.name, [toInt(value)]), pointer && isEqual(pointer)),
        )
    }
    query.orderBy(`${table.name}.uid`)
  }
  const rows = await request.records.find(table.name, build, { allLanguages: true, overlay: false })
  // MariaDB ignores case and spaces at the end.
  return rows.filter((row) =>
    wanted.every(({ name, value }) => typeof value === 'number' || row[name] === value),
  )
}

/** PostgreSQL refuses to compare a column with what it could not hold. */
function typed(table: Table, name: string, text: string): string | number | undefined {
  const column = table.columns.get(name)
  if (column && storageOf(column).kind === 'text') return text
  const number = /^\d+$/.test(text) ? Number(text) : Number.NaN
  return isUid(number) || (number === 0 && name !== 'uid') ? number : undefined
}

/** An alias need only be unique in its site. */
async function ownSiteFirst(request: SiteRequest, rows: Row[]): Promise<Row[]> {
  if (rows.length < 2 || request.site.sites.length < 2) return rows
  const own: Row[] = []
  for (const row of rows)
    if ((await drive(siteOfPage(request, toInt(row.pid)))) === request.site) own.push(row)
  return [...new Set([...own, ...rows])]
}

/** A project's table or column may be yet to be declared. That must not take its other pages down. */
function tableWith(
  setting: Setting,
  fields: readonly string[],
  { site, skip }: AspectContext,
): Table | undefined {
  const { tables } = site.database.schema
  const name = setting.at('tableName').text()
  const table = tables.get(name)
  const advice = ' Declare it in "tables" of createDatabase()'
  if (table === undefined)
    return skip(`the unknown table "${name}"`, didYouMean(name, tables.keys()) || advice)
  const unknown = fields.find((field) => !table.columns.has(field))
  if (unknown === undefined) return table
  return skip(`the unknown column "${name}.${unknown}"`, didYouMean(unknown, table.columns.keys()) || advice)
}
