import { StoppableEvent } from '../../events/index.ts'
import type { DataHandler } from './data-handler.ts'
import type { RecordOperation, RecordStatus } from './run/listeners.ts'
import type { Fields } from './types.ts'

/** What the four events share. They fire inside the transaction: a listener that throws undoes the run. */
abstract class RecordEvent extends StoppableEvent {
  readonly #dataHandler: DataHandler
  readonly #table: string
  readonly #id: number | string

  constructor(dataHandler: DataHandler, table: string, id: number | string) {
    super()
    this.#dataHandler = dataHandler
    this.#table = table
    this.#id = id
  }

  getDataHandler(): DataHandler {
    return this.#dataHandler
  }

  getTable(): string {
    return this.#table
  }

  /** The uid, or the NEW id that the data map used; `substNEWwithIDs` has its uid once the record exists. */
  getRecordUid(): number | string {
    return this.#id
  }
}

abstract class RecordOperationEvent extends RecordEvent {
  readonly #operation: RecordOperation

  constructor(dataHandler: DataHandler, operation: RecordOperation) {
    super(dataHandler, operation.table, operation.id)
    this.#operation = operation
  }

  /** `new`, `update`, or the name of a command. */
  getOperation(): string {
    return this.#operation.operation
  }

  /** The fields, or the command's value, as they were given. */
  getValue(): unknown {
    return this.#operation.value
  }
}

/** Fires before each entry of a data map or command map. `stopPropagation()` skips the entry; the run goes on. */
export class BeforeRecordOperationEvent extends RecordOperationEvent {
  #refusal: string | undefined

  /** Fails the whole run, with the reason `forbidden`. */
  refuse(message: string): void {
    this.#refusal = message
    this.stopPropagation()
  }

  getRefusal(): string | undefined {
    return this.#refusal
  }
}

/** Fires after each entry of a data map or command map that was not skipped. */
export class AfterRecordOperationEvent extends RecordOperationEvent {}

/** Fires before a record is inserted, also as a copy or translation. What listeners change is checked like any input. */
export class ModifyRecordBeforeInsertEvent extends RecordEvent {
  #record: Fields

  constructor(dataHandler: DataHandler, table: string, id: number | string, record: Fields) {
    super(dataHandler, table, id)
    this.#record = record
  }

  getRecord(): Fields {
    return this.#record
  }

  setRecord(record: Fields): void {
    this.#record = record
  }
}

/** Fires for each record that was written, also those that a command took along, once its relations are stored. */
export class AfterDatabaseOperationsEvent extends RecordEvent {
  readonly #status: RecordStatus
  readonly #fields: Fields

  constructor(
    dataHandler: DataHandler,
    table: string,
    id: number | string,
    status: RecordStatus,
    fields: Fields,
  ) {
    super(dataHandler, table, id)
    this.#status = status
    this.#fields = fields
  }

  getStatus(): RecordStatus {
    return this.#status
  }

  /** The fields that were written. */
  getFields(): Readonly<Fields> {
    return this.#fields
  }
}
