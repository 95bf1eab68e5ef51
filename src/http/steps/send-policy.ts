import type { IncomingMessage } from 'node:http'
import type { PageRenderer } from '../../page-renderer/index.ts'
import type { Reply } from '../call.ts'

/** With its defaults, nginx answers 502 when all headers together are longer. */
const MAX_HEADER_BYTES = 4096

/**
 * Sets the header of the page's Content Security Policy, or extends the one that the response has. Gives a warning
 * if that makes the headers too long.
 */
export function sendPolicy(
  req: Pick<IncomingMessage, 'headers'>,
  reply: Reply,
  page: PageRenderer,
): string | undefined {
  const { csp } = page.environment
  const policy = csp && page.getContentSecurityPolicy(reply.getHeader(csp.header)?.toString())
  if (csp === undefined || policy === undefined) return undefined
  reply.setHeader(csp.header, policy)
  if (csp.mode === 'nonce') {
    // A 304 would pair the new nonce in this header with the old one in the browser's copy.
    delete req.headers['if-none-match']
    delete req.headers['if-modified-since']
  }
  if (policy.length < MAX_HEADER_BYTES / 2) return undefined
  const bytes = reply
    .getHeaderNames()
    .reduce((sum, name) => sum + `${name}: ${reply.getHeader(name)}\r\n`.length, 0)
  if (bytes <= MAX_HEADER_BYTES) return undefined
  return (
    `has ${bytes} bytes of headers, ${policy.length} of them in ${csp.header}, and proxies often refuse more than ` +
    `${MAX_HEADER_BYTES}. Each hash takes 54: join the inline code, move it to files, or use csp: 'nonce'.`
  )
}
