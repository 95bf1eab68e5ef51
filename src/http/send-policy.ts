import type { IncomingMessage, ServerResponse } from 'node:http'
import type { PageRenderer } from '../page-renderer/index.ts'

/** Sets the header of the page's Content Security Policy, or extends the one that the response has. */
export function sendPolicy(req: IncomingMessage, res: ServerResponse, page: PageRenderer): void {
  const { csp } = page.environment
  if (csp === undefined) return
  const policy = page.getContentSecurityPolicy(res.getHeader(csp.header)?.toString())
  if (policy !== undefined) res.setHeader(csp.header, policy)
  if (csp.mode === 'nonce') {
    // A 304 would pair the new nonce in this header with the old one in the browser's copy.
    delete req.headers['if-none-match']
    delete req.headers['if-modified-since']
  }
}
