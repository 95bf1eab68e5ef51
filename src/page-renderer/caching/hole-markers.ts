import { randomUUID } from 'node:crypto'
import { UsageError } from '../../base/errors/index.ts'
import type { PageState } from '../declarations/page-content.ts'
import type { Hole } from './recording.ts'

/** What a hole gave for one request. */
export interface Filling {
  readonly html: string
  readonly state: PageState
}

export interface MarkedHole {
  readonly hole: Hole
  /** Present where the hole was rendered at once. */
  readonly filling?: Filling | undefined
}

/**
 * Stands in for holes while one request's HTML is put together. The markers hold a secret that is made for this
 * request and never stored, so no visitor's text can pass for one.
 */
export class HoleMarkers {
  readonly #secret = randomUUID()
  readonly #holes: MarkedHole[] = []

  mark(hole: MarkedHole): string {
    return `<!--${this.#secret}:${this.#holes.push(hole) - 1}-->`
  }

  split(html: string, state: PageState): (string | MarkedHole)[] {
    const parts = html
      .split(new RegExp(`<!--${this.#secret}:(\\d+)-->`))
      .map((piece, index) => (index % 2 === 0 ? piece : (this.#holes[Number(piece)] ?? '')))
    const texts = [...parts.filter((part) => typeof part === 'string'), JSON.stringify(state)]
    if (texts.some((text) => text.includes(this.#secret))) {
      const message =
        'The result of page.hole() was escaped, changed or declared on the page. Print it into the HTML as it is.'
      throw new UsageError(8023, message, {})
    }
    return parts
  }
}
