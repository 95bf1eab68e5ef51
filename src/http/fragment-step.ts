import { type PageRenderer, Plan } from '../page-renderer/index.ts'
import type { ResponseStep } from './exchange.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'

/** The loader sets it on its requests, and finds the token of its plan there in the response. */
const HEADER = 'Pagewright'

/** Answers the loader with a plan instead of tags, and tells caches when a response has these two forms. */
export function fragmentStep(req: ExpressRequest, res: ExpressResponse, page: PageRenderer): ResponseStep {
  if (req.headers.pagewright !== '1') return { afterInject: () => page.variesByLoader && vary(res) }
  return {
    // The token depends on all of the body, and the loader reads nothing before the end anyway.
    holdsWholePage: true,
    beforeInject(): undefined {
      page.plan = new Plan()
    },
    afterInject() {
      vary(res)
      if (page.plan?.token !== undefined) res.setHeader(HEADER, page.plan.token)
    },
  }
}

function vary(res: ExpressResponse): void {
  const existing = String(res.getHeader('vary') ?? '')
  if (!/\*|\bpagewright\b/i.test(existing))
    res.setHeader('Vary', existing ? `${existing}, ${HEADER}` : HEADER)
}
