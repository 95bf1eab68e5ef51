import type { BoundSql } from '../dialects/dialect.ts'

/** A failure repeats no more statements than this. */
const MOST_STATEMENTS = 100

/** Gives a statement that has the same effect again. It is only written if it is needed. */
type Redo = () => BoundSql

/**
 * What a batch has written since its last savepoint. While that is all that happened, the next inner transaction needs
 * no savepoint of its own: to undo it, go back to the last one and write these again.
 */
export class RedoLog {
  #writes: Redo[] = []
  #owner: object | undefined

  /** `owner` is the transaction that has just taken a savepoint. */
  begin(owner: object): void {
    this.#owner = owner
    this.#writes = []
  }

  add(write: Redo): void {
    if (this.#owner === undefined) return
    if (this.#writes.push(write) >= MOST_STATEMENTS) this.end()
  }

  /** For whatever may not have the same effect a second time. */
  end(): void {
    this.#owner = undefined
  }

  /** The statements since the last savepoint of `owner`, if the log has all of them. */
  writesSinceSavepoint(owner: object): (() => BoundSql[]) | undefined {
    if (owner !== this.#owner) return undefined
    const writes = this.#writes
    const { length } = writes
    return () => writes.slice(0, length).map((write) => write())
  }
}
