import type { DataHandler } from './data-handler.ts'
import { DataHandlerError } from './data-handler-error.ts'
import {
  AfterDatabaseOperationsEvent,
  AfterRecordOperationEvent,
  BeforeRecordOperationEvent,
  ModifyRecordBeforeInsertEvent,
} from './events.ts'
import type { Listeners } from './run/listeners.ts'
import type { DataHandlerOptions } from './types.ts'

/** Turns what a run tells into the events of its DataHandler. */
export function dispatchEvents(handler: DataHandler, options: Pick<DataHandlerOptions, 'events'>): Listeners {
  const dispatch = <Event extends object>(event: Event): Event => options.events?.dispatch(event) ?? event
  return {
    beforeOperation(operation) {
      const event = dispatch(new BeforeRecordOperationEvent(handler, operation))
      const refusal = event.getRefusal()
      if (refusal === undefined) return !event.isPropagationStopped()
      throw new DataHandlerError(9462, refusal, {
        table: operation.table,
        record: operation.id,
        reason: 'forbidden',
      })
    },
    afterOperation(operation) {
      dispatch(new AfterRecordOperationEvent(handler, operation))
    },
    beforeInsert(table, id, record) {
      return dispatch(new ModifyRecordBeforeInsertEvent(handler, table, id, record)).getRecord()
    },
    afterWrite(table, id, status, fields) {
      dispatch(new AfterDatabaseOperationsEvent(handler, table, id, status, fields))
    },
  }
}
