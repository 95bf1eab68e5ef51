import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { LoaderPlan, type PageRenderer } from '../../page-renderer/index.ts'
import type { Reply } from '../call.ts'
import { addVary } from '../headers.ts'
import type { ResponseStep } from './response-step.ts'

/** The loader sets it on its requests, and finds the token of its plan there in the response. */
const HEADER = 'Pagewright'

/** Answers the loader with a plan instead of tags, and tells caches when a response has these two forms. */
export function fragmentStep(req: IncomingMessage, page: PageRenderer): ResponseStep {
  if (req.headers.pagewright !== '1') {
    return {
      afterInject: (reply) => varyByLoader(reply, page),
      beforeInject: page.environment.warnings && (() => void warnOfUnknownClient(req.headers, page)),
    }
  }
  return {
    // The token depends on all of the body, and the loader reads nothing before the end anyway.
    holdsWholePage: true,
    beforeInject(): undefined {
      page.plan = new LoaderPlan()
    },
    afterInject(reply) {
      addVary(reply, HEADER)
      if (page.plan?.token !== undefined) reply.setHeader(HEADER, page.plan.token)
    },
  }
}

export function varyByLoader(reply: Reply, page: PageRenderer): void {
  if (page.variesByLoader) addVary(reply, HEADER)
}

/** htmx and Turbo name themselves in their requests. One without our header has not passed through the loader. */
function warnOfUnknownClient(headers: IncomingHttpHeaders, page: PageRenderer): void {
  const { assets, content } = page
  if (assets.revision === 0 && content.includes.size === 0) return
  const consequence =
    'It gets ordinary tags, so scripts run again with each swap, or not at all under a nonce.'
  if (headers.pagewright !== undefined) {
    page.warn(
      `A request came from a loader whose version this Pagewright does not know. ${consequence} ` +
        'Install the same version of pagewright in all apps of this site, and reload the tab.',
    )
    return
  }
  const isTurbo = headers['turbo-frame'] !== undefined || headers['x-turbo-request-id'] !== undefined
  if (!isTurbo && headers['hx-request'] === undefined) return
  page.warn(
    `${isTurbo ? 'Turbo' : 'htmx'} asked for HTML with assets, and Pagewright's loader took no part. ${consequence} ` +
      'Call asset.loader() in the page that asks. If it has the loader, use a version that this knows ' +
      `(${isTurbo ? 'Turbo 8' : 'htmx 2 or 4'}), and let proxies pass the header "${HEADER}".`,
  )
}
