import { LimitError } from '../base/errors/index.ts'

const MAX_ASSETS = 10_000

/** Refuses to let a list of `count` assets grow further once it is at the limit. */
export function checkRoomFor(identifier: string, count: number): void {
  if (count < MAX_ASSETS) return
  const message = `A page can have ${MAX_ASSETS} assets of one type, and "${identifier}" is one more. Give the uses of one asset the same identifier.`
  throw new LimitError(1305, message, { limit: MAX_ASSETS, identifier })
}
