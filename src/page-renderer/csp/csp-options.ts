import type { IncomingMessage, ServerResponse } from 'node:http'
import { ConfigurationError, rejectUnknownOptions } from '../../base/errors/index.ts'
import type { Directives } from './policy.ts'

/** How the policy allows the page's tags: by a nonce for each response, or by their hashes. */
export type CspMode = 'nonce' | 'hash'

/** The long form of the `csp` option. */
export interface CspOptions {
  /** `'nonce'`, the default, gives each response a nonce. `'hash'` keeps a page the same for every request. */
  readonly mode?: CspMode | undefined
  /** Uses the header `Content-Security-Policy-Report-Only`. */
  readonly reportOnly?: boolean | undefined
  /** Gives the app's own nonce for a response, such as `(req, res) => res.locals.cspNonce`. */
  nonce?(req: IncomingMessage, res: ServerResponse): string | undefined
  /** Further sources by directive, such as `{ 'img-src': ["'self'", 'data:'] }`. */
  readonly directives?: Directives | undefined
}

export interface CspSettings extends CspOptions {
  readonly mode: CspMode
  readonly header: string
  /** What the URLs of built files start with. */
  readonly base: string
  readonly directives: Directives
}

export function checkCspOptions(csp: CspMode | CspOptions, base: string): CspSettings {
  const options = typeof csp === 'string' ? { mode: csp } : csp
  rejectUnknownOptions('"csp"', options, ['mode', 'reportOnly', 'nonce', 'directives'])
  const { mode = 'nonce', reportOnly, nonce, directives = {} } = options
  if (mode !== 'nonce' && mode !== 'hash') {
    throw new ConfigurationError(3101, `The mode of "csp" must be 'nonce' or 'hash', not "${mode}".`, {
      mode,
    })
  }
  if (nonce !== undefined && (typeof nonce !== 'function' || mode === 'hash')) {
    const message = `"csp.nonce" must be a function that gives each response's nonce, and needs the mode 'nonce'.`
    throw new ConfigurationError(3102, message, { option: 'csp.nonce' })
  }
  for (const [name, sources] of Object.entries(directives)) {
    if (/^[a-z]+(?:-[a-z]+)*$/.test(name) && Array.isArray(sources) && sources.every(isSource)) continue
    const message = `"csp.directives" takes lists of single sources, as in { 'img-src': ["'self'", 'data:'] }. Check "${name}".`
    throw new ConfigurationError(3103, message, { directive: name })
  }
  const header = reportOnly ? 'Content-Security-Policy-Report-Only' : 'Content-Security-Policy'
  return { ...options, mode, header, base, directives }
}

function isSource(source: unknown): boolean {
  return typeof source === 'string' && /^[!-~]+$/.test(source) && !/[;,]/.test(source)
}
