import type { ServerResponse } from 'node:http'
import type { WholeBody } from '../body/fill-body.ts'
import type { Reply } from '../call.ts'
import { beforeHeadersLeave } from '../node-internals.ts'

/** What the page cache needs of an adapter for one request. */
export interface Visit<Answer extends Reply = Reply> {
  /** The answer as it stands now. */
  reply(): Answer
  /** Goes on to the handler. */
  next(): unknown
  /** Answers as a handler would, with the headers of `reply`. */
  send(body: WholeBody, reply: Answer): unknown
  /** The framework's own way to make an ETag, if it makes them. */
  readonly etagOf?: ((body: Buffer) => string) | undefined
}

/** Gives `true` once the response's headers are final, or `false` if the connection closes first. */
export function headersLeaving(res: ServerResponse): Promise<boolean> {
  return new Promise((resolve) => {
    beforeHeadersLeave(res, () => resolve(true))
    res.once('close', () => resolve(false))
    if (res.destroyed) resolve(false)
  })
}
