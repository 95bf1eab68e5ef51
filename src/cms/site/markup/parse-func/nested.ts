import { LimitError } from '../../../../base/errors/index.ts'
import type { Work } from '../../../../base/waiting/index.ts'
import type { ContentObjectRenderer } from '../../contract/index.ts'

const MAX_DEPTH = 50

/** Runs one level of parseFunc. Counting by request also catches a parseFunc that reaches itself through stdWrap. */
export function* nested(cObj: ContentObjectRenderer, work: Work<string>): Work<string> {
  const counter = cObj.request.local(nested, () => ({ depth: 0 }))
  if (counter.depth >= MAX_DEPTH) {
    const message =
      `parseFunc is nested more than ${MAX_DEPTH} levels deep. ` +
      'Look for block tags that are never closed, or for a parseFunc that calls itself.'
    throw new LimitError(5602, message, { limit: MAX_DEPTH })
  }
  counter.depth++
  try {
    return yield* work
  } finally {
    counter.depth--
  }
}
