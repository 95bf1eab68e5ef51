import { toBool, toInt, trim } from '../../../languages/php/index.ts'
import type { DataProcessor } from '../contract/index.ts'
import { fieldProcessor } from './field-processor.ts'

/** Makes a list of a field's text. */
export const splitProcessor: DataProcessor = fieldProcessor(async (text, conf, cObj) => {
  const isSet = async (option: string): Promise<boolean> => toBool(await cObj.value(conf, option))
  const delimiter = (await cObj.value(conf, 'delimiter')).replace(/\r\n?/g, '\n') || '\n'
  let items: (string | number)[] = text.split(delimiter).map((item) => trim(item))
  if (await isSet('removeEmptyEntries')) items = items.filter((item) => item !== '')
  if (await isSet('filterIntegers')) items = items.map(toInt)
  return (await isSet('filterUnique')) ? withoutRepeats(items) : items
})

/** As in TYPO3, the items that stay keep their indexes, so a list with gaps becomes a Map. */
function withoutRepeats<Item>(items: readonly Item[]): Item[] | Map<number, Item> {
  const seen = new Set<Item>()
  const kept = new Map<number, Item>()
  for (const [index, item] of items.entries()) {
    if (!seen.has(item)) kept.set(index, item)
    seen.add(item)
  }
  const hasGaps = [...kept.keys()].some((index, place) => index !== place)
  return hasGaps ? kept : [...seen]
}
