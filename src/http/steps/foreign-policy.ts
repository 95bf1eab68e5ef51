import type { PageRenderer } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { type Call, pathOf, type Reply } from '../call.ts'
import { wasSent } from '../node-internals.ts'

const POLICY_HEADERS = ['Content-Security-Policy', 'Content-Security-Policy-Report-Only']

const appsWithLatePolicy = new WeakSet<Pagewright>()

/** Whether the answer has, or is likely to get, a policy that is not ours to extend. Only `bundle` needs to know. */
export function hasForeignPolicy(
  pw: Pagewright,
  call: Call,
  page: PageRenderer,
  reply: Pick<Reply, 'getHeader'>,
): boolean {
  if (!page.environment.inlineCss) return false
  if (appsWithLatePolicy.has(pw) || call.mayGetPolicyLater?.()) return true
  return foreignHeadersOf(page).some((name) => reply.getHeader(name) !== undefined)
}

/** Middleware can set a policy after the tags are in. This page may be unstyled then, but the next ones are not. */
export function watchForLatePolicy(pw: Pagewright, { res, url }: Call, page: PageRenderer): void {
  res.once('finish', () => {
    const late = foreignHeadersOf(page).find((name) => wasSent(res, name))
    if (late === undefined || appsWithLatePolicy.has(pw)) return
    appsWithLatePolicy.add(pw)
    pw.settings.logger.warn(
      `The page ${pathOf(url)} got a ${late} after its CSS had been inlined, so no more CSS is. ` +
        'Set the header before the page is sent, or use bundle: { inlineCss: false }.',
    )
  })
}

function foreignHeadersOf({ environment: { csp } }: PageRenderer): readonly string[] {
  return csp === undefined ? POLICY_HEADERS : POLICY_HEADERS.filter((name) => name !== csp.header)
}
