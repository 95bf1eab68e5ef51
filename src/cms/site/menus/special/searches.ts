import { toBool, toInt, toText } from '../../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../../languages/typoscript/index.ts'
import type { Row, SiteRequest } from '../../contract/index.ts'
import { readOnce, rootlineIndex } from '../../records/index.ts'
import type { MenuEntry, SpecialContext, SpecialMenu } from '../menu-item.ts'
import { entriesOf, loadPages } from '../pages.ts'
import { startUids } from './lists.ts'

const MOST_LEVELS = 20
const MOST_ITEMS = 100
const PARENTS_PER_QUERY = 10_000
const FILTERED_FIELDS = ['uid', 'doktype', 'nav_hide', 'no_search']
const DATE_FIELDS = new Map([
  ['manual', 'lastUpdated'],
  ['lastUpdated', 'lastUpdated'],
  ['tstamp', 'tstamp'],
  ['crdate', 'crdate'],
  ['starttime', 'starttime'],
])

interface Search {
  readonly starts: readonly number[]
  readonly field: string
  readonly matches: (value: unknown, page: Row) => boolean
  readonly defaultLimit: number
}

/** The pages that were changed last. */
export const updated: SpecialMenu = async (context) => {
  const { cObj, conf } = context
  const maxAge = toInt(await cObj.stdWrap(await cObj.value(conf, 'maxAge'), { prioriCalc: '1' }))
  const matches = (date: unknown): boolean => maxAge <= 0 || toInt(date) > cObj.request.now - maxAge
  return search(context, {
    starts: await startUids(context),
    field: dateField(context),
    matches,
    defaultLimit: 10,
  })
}

/** The pages that share a keyword with one page. */
export const keywords: SpecialMenu = async (context) => {
  const { cObj, conf } = context
  const { request } = cObj
  const [uid = 0] = await startUids(context)
  const source = await request.records.get('pages', uid, { keepUntranslated: true })
  const sourceField = valueOf(childrenOf(conf, 'keywordsField'), 'sourceField') ?? 'keywords'
  const given = (await cObj.value(conf, 'setKeywords')) || toText(source?.[sourceField])
  const words = given
    .toLowerCase()
    .split(/[,;\n]/)
    .map((word) => word.trim())
    .filter(Boolean)
  const start = request.rootline[rootlineIndex(request.rootline, await cObj.value(conf, 'entryLevel'))]
  if (words.length === 0 || !start) return []
  const field = valueOf(conf, 'keywordsField') || 'keywords'
  const translated = await readOnce(request, ['translated pages', field], () =>
    translatedValues(request, field),
  )
  const matches = (own: unknown, page: Row): boolean => {
    const text = toText(translated.get(page.uid) ?? own).toLowerCase()
    return page.uid !== uid && words.some((word) => text.includes(word))
  }
  return search(context, { starts: [toInt(start.uid)], field, matches, defaultLimit: MOST_ITEMS })
}

/** By the uid of the original, what the pages of the request's language have in a field, if they have anything. */
async function translatedValues(
  { records, language }: SiteRequest,
  field: string,
): Promise<Map<unknown, unknown>> {
  if (language.languageId === 0) return new Map()
  const rows = await records.find(
    'pages',
    (query) =>
      query.select('l10n_parent', field).where(query.expr().eq('sys_language_uid', language.languageId)),
    { allLanguages: true, overlay: false },
  )
  return new Map(rows.filter((row) => toBool(row[field])).map((row) => [row.l10n_parent, row[field]]))
}

async function search(
  context: SpecialContext,
  { starts, field, matches, defaultLimit }: Search,
): Promise<MenuEntry[]> {
  const { cObj, conf, isListed } = context
  const read = async (key: string): Promise<number> => Math.max(toInt(await cObj.value(conf, key)), 0)
  const date = dateField(context)
  const depth = Math.min((await read('depth')) || MOST_LEVELS, MOST_LEVELS)
  const fields = [...new Set([...FILTERED_FIELDS, field, date])]
  const levels = await readOnce(cObj.request, ['levels', starts, depth, fields], () =>
    levelsBelow(cObj.request, starts, depth, fields),
  )
  const skipsUnsearchable = toBool(conf.excludeNoSearchPages)
  const uids = levels
    .slice(await read('beginAtLevel'))
    .flat()
    .filter((page) => isListed(page) && !(skipsUnsearchable && page.no_search) && matches(page[field], page))
    .sort((a, b) => toInt(b[date]) - toInt(a[date]) || toInt(a.uid) - toInt(b.uid))
    .map(({ uid }) => toInt(uid))
  const limit = Math.min((await read('limit')) || defaultLimit, MOST_ITEMS)
  return entriesOf(await loadPages(cObj.request, [...new Set(uids)].slice(0, limit)))
}

/** The start pages, then each level below them, with only the given fields. */
async function levelsBelow(
  request: SiteRequest,
  starts: readonly number[],
  depth: number,
  fields: readonly string[],
): Promise<Row[][]> {
  const levels: Row[][] = [await loadPages(request, starts)]
  for (let parents = starts; parents.length > 0 && levels.length <= depth; ) {
    let level: Row[] = []
    for (let start = 0; start < parents.length; start += PARENTS_PER_QUERY) {
      const some = parents.slice(start, start + PARENTS_PER_QUERY)
      const rows = await request.records.find(
        'pages',
        (query) => query.select(...fields).where(query.expr().in('pid', query.createNamedParameter(some))),
        { overlay: false },
      )
      level = level.concat(rows)
    }
    levels.push(level)
    parents = level.map(({ uid }) => toInt(uid))
  }
  return levels
}

function dateField({ conf }: SpecialContext): string {
  return DATE_FIELDS.get(toText(conf.mode)) ?? 'SYS_LASTCHANGED'
}
