import type { Logger } from '../errors/index.ts'

/**
 * Runs code that must not stop an app in failsafe mode, such as a plugin's setup during a repair.
 *
 * @example
 * await pw.failsafe.handle(loadPlugin, name)
 */
export class FailsafeWrapper {
  readonly #isFailsafe: boolean
  readonly #logger: Logger

  constructor(isFailsafe: boolean, logger: Logger) {
    this.#isFailsafe = isFailsafe
    this.#logger = logger
  }

  /** In failsafe mode, an error or a rejection is logged and gives `undefined`. Otherwise it passes on. */
  handle<Args extends unknown[], Result>(
    work: (...args: Args) => Promise<Result>,
    ...args: Args
  ): Promise<Result | undefined>
  handle<Args extends unknown[], Result>(work: (...args: Args) => Result, ...args: Args): Result | undefined
  handle<Args extends unknown[]>(work: (...args: Args) => unknown, ...args: Args): unknown {
    if (!this.#isFailsafe) return work(...args)
    const log = (error: unknown): undefined => {
      this.#logger.error(`Ignored in failsafe mode: ${error instanceof Error ? error.stack : String(error)}`)
    }
    try {
      const result = work(...args)
      return result instanceof Promise ? result.catch(log) : result
    } catch (error) {
      return log(error)
    }
  }
}
