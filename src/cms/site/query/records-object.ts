import { commaList, toBool } from '../../../languages/php/index.ts'
import { branchOf, childrenOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { itemsInCategories, preloadReferences, uidsIn } from '../records/index.ts'
import { renderRows, type TableRow, wrapRows } from './render-rows.ts'

type Item = { readonly table: string; readonly uid: number }

/** RECORDS: the records that `source` lists, or those in `categories`. */
export async function renderRecords(conf: Config, cObj: ContentObjectRenderer): Promise<string> {
  if (!(await cObj.checkIf(branchOf(conf, 'if')))) return ''
  const tables = commaList(await cObj.value(conf, 'tables'))
  const source = await cObj.value(conf, 'source')
  const items = toBool(source) ? listedItems(source, tables) : await categorizedItems(conf, cObj, tables)
  const rows = await visibleRows(cObj, items, toBool(await cObj.value(conf, 'dontCheckPid')))
  return wrapRows(cObj, await renderRows(cObj, rows, childrenOf(conf, 'conf'), (table) => table), conf)
}

/** An item is `table_uid`, or a uid of the first table. */
function listedItems(source: string, tables: readonly string[]): Item[] {
  return source.split(',').flatMap((item) => {
    const [, table = tables[0] ?? '', uid] = /^(?:(\w+)_)?(\d+)$/.exec(item.trim()) ?? []
    return uid !== undefined && tables.includes(table) ? { table, uid: Number(uid) } : []
  })
}

async function categorizedItems(
  conf: Config,
  cObj: ContentObjectRenderer,
  tables: string[],
): Promise<Item[]> {
  const categories = uidsIn(await cObj.value(conf, 'categories'))
  if (categories.length === 0) return []
  const relation = await cObj.value(childrenOf(conf, 'categories'), 'relation', 'categories')
  const items = await itemsInCategories(cObj.request.records, relation, categories)
  const names = categories
    .flatMap((category) => items.filter((item) => item.category === category))
    .map(({ table, uid }) => `${table}_${uid}`)
  return listedItems([...new Set(names)].join(), tables)
}

async function visibleRows(
  cObj: ContentObjectRenderer,
  items: Item[],
  anyPage: boolean,
): Promise<TableRow[]> {
  const { records } = cObj.request
  for (const table of new Set(items.map((item) => item.table))) {
    await preloadReferences(cObj, table)
    await records.preload(
      table,
      items.filter((item) => item.table === table).map(({ uid }) => uid),
    )
  }
  const rows: TableRow[] = []
  for (const { table, uid } of items) {
    const row = await records.get(table, uid, { keepUntranslated: table === 'pages', anyPage })
    if (row !== undefined) rows.push({ table, row })
  }
  return rows
}
