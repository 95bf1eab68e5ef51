import type { AbstractRecordOperation } from './operations.ts'

abstract class RecordOperationEvent {
  readonly #operation: AbstractRecordOperation

  constructor(operation: AbstractRecordOperation) {
    this.#operation = operation
  }

  getRecordOperation(): AbstractRecordOperation {
    return this.#operation
  }
}

/** Before an operation's data is checked, and again when a deferred one is taken up. */
export class RecordOperationSetupEvent extends RecordOperationEvent {}

/** After a record, and the relations that waited for it, were written. The transaction is still open. */
export class RecordOperationInvocationEvent extends RecordOperationEvent {}

/** Throw it in the setup event to skip the operation. The run goes on, and the outcome is `stopped`. */
export class StopRecordOperationException extends Error {
  override readonly name: string = 'StopRecordOperationException'
}

/** Throw it in the setup event to refuse the operation. The run fails with its message. */
export class BeforeRecordOperationEventException extends Error {
  override readonly name: string = 'BeforeRecordOperationEventException'
}
