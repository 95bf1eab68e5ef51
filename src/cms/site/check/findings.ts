import { PagewrightError } from '../../../base/errors/index.ts'

/** A file as TypoScript names it, or a record such as `tt_content:7`. */
export interface Place {
  readonly file: string
  readonly line?: number | undefined
}

export interface Fault {
  readonly message: string
  /** The page still renders, or the site may never come to this line. */
  readonly isWarning?: boolean | undefined
  /** What is unknown, if the app could make it known. */
  readonly unknown?: { readonly kind: 'code' | 'schema'; readonly name: string } | undefined
}

/** Something that will not render. */
export interface SiteFinding extends Place, Fault {
  /** Nothing that a page renders leads to it. */
  readonly isUnused?: boolean
}

/** The findings about one setup, which is looked at once for each of its conditions. */
export class Findings {
  /** While this is set, nothing is reported, but what is found in order still counts. */
  isMuted = false
  isUnused = false
  readonly #faults = new Map<string, SiteFinding>()
  readonly #sound = new Set<string>()

  /**
   * Gives the verdict on `subject` at a place. It is reported only if it is never in order, since what one condition
   * sets may be used under another that holds at the same time.
   */
  judge(place: Place | undefined, subject: string, fault: Fault | undefined): void {
    if (place === undefined) return
    const { file, line } = place
    const { isUnused } = this
    const key = JSON.stringify([file, line, subject, isUnused])
    if (fault === undefined) this.#sound.add(key)
    else if (!this.isMuted) {
      this.#faults.set(key, { file, line, ...fault, isWarning: isUnused || fault.isWarning, isUnused })
    }
  }

  /** Judges by whether `work` throws the error that rendering would, and gives its result. */
  attempt<Result>(
    place: Place | undefined,
    subject: string,
    work: () => Result,
    { isWarning = false } = {},
  ): Result | undefined {
    try {
      const result = work()
      this.judge(place, subject, undefined)
      return result
    } catch (error) {
      if (!(error instanceof PagewrightError)) throw error
      this.judge(place, subject, { message: error.message, isWarning })
      return undefined
    }
  }

  list(): SiteFinding[] {
    return [...this.#faults].filter(([key]) => !this.#sound.has(key)).map(([, finding]) => finding)
  }
}
