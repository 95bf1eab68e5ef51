import type { Reply } from '../call.ts'

/** Takes part in finishing a page. */
export interface ResponseStep {
  /** It needs all of the HTML, so the page is not streamed. */
  readonly holdsWholePage?: boolean
  /** May give other HTML to go on with. Not called for a streamed page. */
  beforeInject?(html: string, reply: Reply): string | undefined
  /** Called while headers can still be set. */
  afterInject?(reply: Reply): void
}
