/** What became of an operation. */
export type Outcome = 'created' | 'updated' | 'deleted' | 'unchanged' | 'deferred' | 'stopped'

/** The answer to one operation. */
export interface OperationResult {
  readonly table: string
  /** As it was sent. */
  readonly remoteId: string
  /** As it was sent, if it was. */
  readonly language?: string | number
  readonly outcome: Outcome
  /** The record's uid, once there is one. */
  readonly uid?: number
}

/** A deferred operation or, with `field`, an item of a relation that is not written yet. */
export interface Waiting {
  readonly remoteId: string
  readonly field?: string
  readonly waitsFor: string
  /** Why it failed when its target arrived. */
  readonly error?: string
}
