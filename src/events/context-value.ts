import { AsyncLocalStorage } from 'node:async_hooks'

/** One value, and those that were set before it. */
interface Binding {
  readonly owner: object
  readonly value: unknown
  readonly outer: Binding | undefined
}

// Before Node 24, each AsyncLocalStorage that was ever used is kept, and slows down every promise of the process.
const storage = new AsyncLocalStorage<Binding>()

/** A value that follows asynchronous work. All of them share one storage. */
export class ContextValue<Value> {
  run<Result>(value: Value, work: () => Result): Result {
    return storage.run({ owner: this, value, outer: without(this, storage.getStore()) }, work)
  }

  get(): Value | undefined {
    let binding = storage.getStore()
    while (binding !== undefined && binding.owner !== this) binding = binding.outer
    return binding?.value as Value | undefined
  }
}

/** A value that is replaced must go: on a connection that stays open, each request would keep all earlier ones. */
function without(owner: object, binding: Binding | undefined): Binding | undefined {
  if (binding === undefined || binding.owner === owner) return binding?.outer
  return { owner: binding.owner, value: binding.value, outer: without(owner, binding.outer) }
}
