import { hash } from 'node:crypto'
import { OWN_CORRELATION } from '../../database/index.ts'
import { pick } from '../records/fields.ts'
import type { Change } from '../run/change.ts'
import type { Fields } from '../types.ts'

const SCOPE_LENGTH = '0400$'.length + 32

/**
 * The data and the id of an entry as TYPO3's history reads them. The id has a scope, which the records of one delete
 * or one run share, and after a colon names the record.
 */
export function typo3HistoryEntry(change: Change, runId: string): Fields {
  const scope = (OWN_CORRELATION + hash('md5', change.deletion ?? runId)).slice(0, SCOPE_LENGTH)
  const data = dataOf(change)
  return {
    history_data: data === undefined ? null : JSON.stringify(data),
    correlation_id: `${scope}:${hash('md5', `${change.table.name}:${change.record.uid}`)}`,
  }
}

function dataOf({ status, table, record, oldRecord, newRecord }: Change): Fields | undefined {
  const stamps = [table.ctrl.crdate, table.ctrl.tstamp].filter((field) => field !== undefined)
  switch (status) {
    case 'new':
      return { ...newRecord, ...pick(record, stamps), uid: record.uid }
    case 'update':
      return { oldRecord, newRecord }
    case 'move':
      return {
        oldPageId: oldRecord.pid ?? record.pid,
        newPageId: record.pid,
        oldData: oldRecord,
        newData: newRecord,
      }
    default:
      return undefined
  }
}
