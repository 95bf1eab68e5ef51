import { type Logger, messageOf } from '../../base/errors/index.ts'
import { holdsProductionBuild, pruneOutDir } from './prune-built-files.ts'
import { DAY_MS, DEFAULT_DAYS_KEPT, Sweep } from './sweep.ts'

const INTERVAL_MS = 60 * 60 * 1000

/** Removes the builds that earlier saves have left in the output folder. */
export class DevelopmentCleaner {
  readonly #outDir: string
  readonly #logger: Logger
  #dueAt = 0

  constructor(outDir: string, logger: Logger) {
    this.#outDir = outDir
    this.#logger = logger
  }

  /** Cleans once an hour at most, after the page that is being rendered has marked its files. */
  noteBuild(): void {
    if (Date.now() < this.#dueAt) return
    this.#dueAt = Date.now() + INTERVAL_MS
    setImmediate(() => this.#clean()).unref()
  }

  async #clean(): Promise<void> {
    try {
      // A name does not tell which mode built the file, and production's visitors come back after weeks.
      const days = holdsProductionBuild(this.#outDir) ? DEFAULT_DAYS_KEPT : 1
      await pruneOutDir(this.#outDir, new Sweep(days * DAY_MS), { keepsRecords: true })
    } catch (error) {
      this.#logger.warn(`Old files were not removed from ${this.#outDir}. ${messageOf(error)}`)
    }
  }
}
