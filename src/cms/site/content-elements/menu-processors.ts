import { isPlainObject, toInt } from '../../../languages/php/index.ts'
import type { ContentObjectRenderer, DataProcessor, Row } from '../contract/index.ts'
import { selectRecords } from '../query/index.ts'
import { readOnce, uidsIn, uidsInCategories } from '../records/index.ts'

/** Gives each item of the variable `menu` its page's elements that have `sectionIndex`, as `content`. It takes one query. */
export const menuSections: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, _conf, data) {
    const items = Array.isArray(data.menu) ? data.menu.filter(isPlainObject) : []
    if (items.length === 0) return data
    const uidOf = (item: Row): number => (isPlainObject(item.data) ? toInt(item.data.uid) : 0)
    const select = { pidInList: items.map(uidOf).join(), where: '{#sectionIndex} = 1', orderBy: 'sorting' }
    const byPage = new Map(items.map((item): [number, Row[]] => [uidOf(item), []]))
    const rows = await readOnce(cObj.request, ['sections', select], () =>
      selectRecords(cObj, 'tt_content', select),
    )
    for (const row of rows) byPage.get(toInt(row.pid))?.push({ data: row })
    return { ...data, menu: items.map((item) => ({ ...item, content: byPage.get(uidOf(item)) })) }
  },
}

/** Gives `content`: this site's elements that have one of the `categories` in the field `relation`. */
export const categorizedContent: DataProcessor = {
  async process(cObj, _contentObjectConfiguration, conf, data) {
    const field = await cObj.value(conf, 'relation', 'categories')
    const categories = uidsIn(await cObj.value(conf, 'categories'))
    const rows = await readOnce(cObj.request, ['categorized', field, categories], () =>
      elementsIn(cObj, field, categories),
    )
    return { ...data, content: rows.map((row) => ({ data: row })) }
  },
}

async function elementsIn(cObj: ContentObjectRenderer, field: string, categories: number[]): Promise<Row[]> {
  const { records, site } = cObj.request
  const uids = await uidsInCategories(records, 'tt_content', field, categories)
  if (uids.length === 0) return []
  const select = { pidInList: '0', uidInList: uids.join(), orderBy: 'sorting, uid' }
  const elements: Row[] = []
  for (const row of await selectRecords(cObj, 'tt_content', select)) {
    const [top] = await records.rootline(toInt(row.pid))
    if (top?.uid === site.rootPageId) elements.push(row)
  }
  return elements
}
