import type { Logger } from '../../base/errors/index.ts'
import { BoundedMap } from '../../pipeline/index.ts'
import type { PageTrace } from '../tags/page-trace.ts'

const REMEMBERED = 1000

/** Says in development what will break a page: once in the log, and in the inspector of each page that it concerns. */
export class PageWarnings {
  readonly #logger: Logger
  readonly #logged = new BoundedMap<string, true>(REMEMBERED)

  constructor(logger: Logger) {
    this.#logger = logger
  }

  /** `problem` is whole sentences, and ends with the cure. */
  report(problem: string, trace: PageTrace | undefined): void {
    trace?.warnings.add(problem)
    if (this.#logged.has(problem)) return
    this.#logged.set(problem, true)
    this.#logger.warn(problem)
  }
}
