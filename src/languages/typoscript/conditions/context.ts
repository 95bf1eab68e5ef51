/** A function that conditions can call. It answers at once: load what it needs beforehand. */
export type ConditionFunction = (...values: never[]) => unknown

/** What conditions can see. Getters in `variables` run only when a condition reads them. */
export interface ConditionContext {
  readonly variables?: Readonly<Record<string, unknown>> | undefined
  /** In addition to `like`, `traverse`, `min` and `max`. */
  readonly functions?: Readonly<Record<string, ConditionFunction>> | undefined
}

/** A parsed expression, ready to be evaluated. */
export type Expression = (context: ConditionContext) => unknown
