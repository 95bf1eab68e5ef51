// Under AsyncLocalStorage before Node 24, each `await` costs many times what a call does. Code that runs often and
// seldom has to wait is written as `Work` instead, and makes a promise only where it meets one. Declare a generator
// function once, never inside code that runs for a request: each one's hidden class keeps its scope in the old heap.

/** A value now, or later when something asynchronous had to run. */
export type Eventually<Value> = Value | Promise<Value>

/** A generator that yields the promises it waits for. It does nothing until it is run with `yield*` or {@link drive}. */
export type Work<Result> = Generator<unknown, Result, unknown>

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
  )
}

/** `yield* wait(value)` is the `await value` of work. */
export function wait<Value>(value: Value): Work<Awaited<Value>> {
  return (isThenable(value) ? yielding(value) : finished(value)) as Work<Awaited<Value>>
}

/** Work that has its result already. It costs a fraction of a generator. */
export function finished<Result>(result: Result): Work<Result> {
  return new Finished(result) as unknown as Work<Result>
}

/** An iterator that is its own last step. */
class Finished {
  readonly done = true
  readonly value: unknown

  constructor(value: unknown) {
    this.value = value
  }

  next(): this {
    return this
  }

  [Symbol.iterator](): this {
    return this
  }
}

function* yielding(promise: PromiseLike<unknown>): Work<unknown> {
  return yield promise
}

/** Runs work as if `yield` were `await`, but gives the result itself when nothing was yielded. */
export function drive<Result>(work: Work<Result>): Eventually<Result> {
  const step = work.next()
  return step.done ? step.value : resume(work, step)
}

/** A function that runs its work at once, for callers that take a value or a promise. */
export function eager<Args extends unknown[], Result>(
  work: (...args: Args) => Work<Result>,
): (...args: Args) => Eventually<Result> {
  return (...args) => drive(work(...args))
}

async function resume<Result>(work: Work<Result>, first: IteratorResult<unknown, Result>): Promise<Result> {
  let step = first
  while (!step.done) {
    let value: unknown
    try {
      value = await step.value
    } catch (error) {
      step = work.throw(error)
      continue
    }
    step = work.next(value)
  }
  return step.value
}

/** Goes on with `next` at once, or when `value` is ready. */
export function after<Result>(
  value: unknown,
  next: (value: unknown) => Eventually<Result>,
): Eventually<Result> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value)
}
