import { LimitError } from '../../../base/errors/index.ts'
import { toInt } from '../../../languages/php/index.ts'
import { whereIs } from '../../../languages/typoscript/index.ts'
import type { DataProcessor } from '../contract/index.ts'
import { fieldProcessor } from './field-processor.ts'
import { readCsv } from './read-csv.ts'

const MAX_CELLS = 1_000_000
const LINE_BREAK_TAG = /<br *\/?>/gi

/** Makes a table of a field's text. All rows get the same number of cells. */
export const csvProcessor: DataProcessor = fieldProcessor(async (text, conf, cObj) => {
  const rows = await readCsv(text, {
    delimiter: (await cObj.value(conf, 'fieldDelimiter')) || ',',
    quote: await cObj.value(conf, 'fieldEnclosure', '"'),
    warn: (message) => cObj.warn(`In ${cObj.table}:${cObj.data.uid}, ${message}`, conf),
  })
  const maximum = toInt(await cObj.value(conf, 'maximumColumns'))
  const length = maximum > 0 ? maximum : rows.reduce((widest, row) => Math.max(widest, row.length), 0)
  if (rows.length * length > MAX_CELLS) {
    const message = `A CSV table may have at most ${MAX_CELLS} cells${whereIs(conf)}. Set a lower maximumColumns.`
    throw new LimitError(1610, message, { limit: MAX_CELLS })
  }
  // TYPO3's table editor stores a line break within a cell as a tag.
  return rows.map((row) =>
    Array.from({ length }, (_, index) => row[index]?.replace(LINE_BREAK_TAG, '\n') ?? ''),
  )
})
