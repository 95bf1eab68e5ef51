import type { IncomingMessage } from 'node:http'
import { type PageRenderer, Plan } from '../../page-renderer/index.ts'
import { addVary } from '../headers.ts'
import type { ResponseStep } from './response-step.ts'

/** The loader sets it on its requests, and finds the token of its plan there in the response. */
const HEADER = 'Pagewright'

/** Answers the loader with a plan instead of tags, and tells caches when a response has these two forms. */
export function fragmentStep(req: IncomingMessage, page: PageRenderer): ResponseStep {
  if (req.headers.pagewright !== '1') {
    return { afterInject: (reply) => page.variesByLoader && addVary(reply, HEADER) }
  }
  return {
    // The token depends on all of the body, and the loader reads nothing before the end anyway.
    holdsWholePage: true,
    beforeInject(): undefined {
      page.plan = new Plan()
    },
    afterInject(reply) {
      addVary(reply, HEADER)
      if (page.plan?.token !== undefined) reply.setHeader(HEADER, page.plan.token)
    },
  }
}
