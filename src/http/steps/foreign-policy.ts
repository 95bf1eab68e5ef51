import type { ForeignPolicies, PageRenderer } from '../../page-renderer/index.ts'
import type { Pagewright } from '../../pagewright.ts'
import { type Call, pathOf, type Reply } from '../call.ts'
import { mountPrefix } from '../mounts.ts'
import { wasSent } from '../node-internals.ts'

const POLICY_HEADERS = ['Content-Security-Policy', 'Content-Security-Policy-Report-Only']
/** Stands for a policy that is yet to be set. Nearly all allow this much. */
const LIKELY_POLICY = "script-src 'self'"

type CallFacts = Pick<Call, 'mountPath' | 'mayGetPolicyLater'>

interface Mount {
  readonly pw: Pagewright
  readonly call: CallFacts
}

const appsWithLatePolicy = new WeakSet<Pagewright>()

/** Tells the page whether its CSS and the loader may be inline. `outermost` is the mount that is asked for files first. */
export function noteForeignPolicy(
  page: PageRenderer,
  reply: Pick<Reply, 'getHeader'>,
  { pw, call }: Mount,
  outermost: Mount = { pw, call },
): void {
  page.hasForeignPolicy = hasForeignPolicy(pw, call, page, reply)
  page.findForeignPolicies = findForeignPolicies.bind(undefined, outermost, pw, page, reply)
}

/** Whether the answer has, or is likely to get, a policy that is not ours to extend. Only `bundle` needs to know. */
function hasForeignPolicy(
  pw: Pagewright,
  call: CallFacts,
  page: PageRenderer,
  reply: Pick<Reply, 'getHeader'>,
): boolean {
  if (!page.environment.inlineCss) return false
  if (appsWithLatePolicy.has(pw) || call.mayGetPolicyLater?.()) return true
  return foreignHeadersOf(page).some((name) => reply.getHeader(name) !== undefined)
}

/** The same policies in full, for a page with the loader. */
function findForeignPolicies(
  outermost: Mount,
  pw: Pagewright,
  page: PageRenderer,
  reply: Pick<Reply, 'getHeader'>,
): ForeignPolicies {
  const { call } = outermost
  const policies = foreignHeadersOf(page).flatMap((name) => reply.getHeader(name)?.toString() ?? [])
  if (appsWithLatePolicy.has(pw) || call.mayGetPolicyLater?.()) policies.push(LIKELY_POLICY)
  // It comes from the app even where `base` is a CDN, which may hold only what a build has written.
  const { base, baseFollowsMount } = outermost.pw.settings
  const isOwnPath = !baseFollowsMount && /^\/(?!\/)/.test(base)
  return { policies, folder: isOwnPath ? base : `${mountPrefix(call.mountPath)}/_pagewright/` }
}

/** Middleware can set a policy after the tags are in. This page may be broken then, but the next ones are not. */
export function watchForLatePolicy(pw: Pagewright, { res, url }: Call, page: PageRenderer): void {
  res.once('finish', () => {
    const late = foreignHeadersOf(page).find((name) => wasSent(res, name))
    if (late === undefined || appsWithLatePolicy.has(pw)) return
    appsWithLatePolicy.add(pw)
    const consequence = page.hasInlinedFiles
      ? 'its CSS had been inlined, so no more CSS is. Set the header before the page is sent, or use bundle: { inlineCss: false }.'
      : 'the loader had been inlined, so later pages get it as a file. Set the header before the page is sent.'
    pw.settings.logger.warn(`The page ${pathOf(url)} got a ${late} after ${consequence}`)
  })
}

function foreignHeadersOf({ environment: { csp } }: PageRenderer): readonly string[] {
  return csp === undefined ? POLICY_HEADERS : POLICY_HEADERS.filter((name) => name !== csp.header)
}
