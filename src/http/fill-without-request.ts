import { type PageRenderer, runWithPage } from '../page-renderer/index.ts'
import type { Pagewright } from '../pagewright.ts'
import type { Reply } from './call.ts'
import { noteForeignPolicy } from './steps/foreign-policy.ts'
import { varyByLoader } from './steps/fragment-step.ts'
import { sendPolicy } from './steps/send-policy.ts'

const NO_CALL = { mountPath: '' }
const NO_REQUEST = { headers: {} }

/** Puts a page's tags into a body that needs them, and sets the headers that an `Exchange` would set for a plain request. */
export function fillWithoutRequest(
  pw: Pagewright,
  page: PageRenderer,
  { body, needsTags }: { body: string; needsTags: boolean },
  reply: Reply,
): string {
  if (!needsTags) {
    sendPolicy(NO_REQUEST, reply, page.createSibling())
    return body
  }
  noteForeignPolicy(page, reply, { pw, call: NO_CALL })
  const filled = runWithPage(page, () => page.inject(body))
  sendPolicy(NO_REQUEST, reply, page)
  varyByLoader(reply, page)
  return filled
}
