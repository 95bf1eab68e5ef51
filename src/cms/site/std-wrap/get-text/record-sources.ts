import { toBool, toInt } from '../../../../languages/php/index.ts'
import type { ContentObjectRenderer } from '../../contract/index.ts'
import { isUid, preloadReferences } from '../../records/index.ts'
import { flexFormValue } from './flex-form.ts'
import { ownValue, partsOf, type Sources, valueAt } from './source.ts'

/** The types that read records, and what the renderer is working on. */
export const recordSources: Sources = {
  field: (key, _cObj, data) => valueAt(data, key),
  current: (_key, cObj) => cObj.current,
  parameters: (key, cObj) => ownValue(cObj.parameters, key),
  register: (key, cObj) => cObj.request.registers.get(key),
  cobj: (key, cObj) => (key === 'parentRecordNumber' ? cObj.parentRecordNumber : undefined),
  db: readRecord,
  flexform(key, cObj, data) {
    const [field = '', path = ''] = partsOf(key, ':')
    return flexFormValue(ownValue(data, field), path, cObj)
  },
}

/** `DB:table:uid:field` reads the record as it is stored: not translated, and as in TYPO3 also when it is hidden. */
async function readRecord(key: string, cObj: ContentObjectRenderer): Promise<unknown> {
  const [table = '', uid, field = ''] = partsOf(key, ':')
  const { site, records, config } = cObj.request
  if (!site.database.schema.tables.has(table)) {
    cObj.warn('DB: names a table that the schema does not have. Write DB:table:uid:field.')
    return ''
  }
  if (!site.database.schema.table(table).columns.has(field))
    cObj.warn(`DB: names a column that "${table}" does not have. Write DB:table:uid:field.`)
  if (!isUid(toInt(uid))) return ''
  await preloadReferences(cObj, table)
  const seesHidden = toBool(config.readHiddenRecords ?? '1')
  return ownValue(await records.get(table, toInt(uid), { seesHidden, overlay: false }), field) ?? ''
}
