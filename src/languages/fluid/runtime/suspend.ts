/** A value now, or later when something asynchronous had to run. */
export type Eventually<Value> = Value | Promise<Value>

type Steps<Result> = Generator<unknown, Result, unknown>

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
  )
}

/** Runs a generator as if `yield` were `await`, but gives the result itself when nothing was yielded. */
export function drive<Result>(steps: Steps<Result>): Eventually<Result> {
  const step = steps.next()
  return step.done ? step.value : resume(steps, step)
}

async function resume<Result>(steps: Steps<Result>, first: IteratorResult<unknown, Result>): Promise<Result> {
  let step = first
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    )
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
