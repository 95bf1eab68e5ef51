import { AsyncLocalStorage } from 'node:async_hooks'

// Before Node 24, each AsyncLocalStorage that was ever used is kept, and slows down every promise of the process.
const storage = new AsyncLocalStorage<ReadonlyMap<object, unknown>>()

/** A value that follows asynchronous work, for objects of which a process may make any number. */
export class ContextValue<Value> {
  run<Result>(value: Value, work: () => Result): Result {
    return storage.run(new Map(storage.getStore()).set(this, value), work)
  }

  get(): Value | undefined {
    return storage.getStore()?.get(this) as Value | undefined
  }
}
