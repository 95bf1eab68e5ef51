import { hash, randomFillSync } from 'node:crypto'
import { UsageError } from '../../base/errors/index.ts'
import type { AssetKind, PublishedFile } from '../../pipeline/index.ts'
import type { CspSettings } from './csp-options.ts'
import { extendPolicies } from './policy.ts'

const SELF = "'self'"

/** The final text of an inline element. It keeps its digest for the next page. */
export interface InlineCode {
  readonly text: string
  digest?: string
}

/** What one page's tags need from its Content Security Policy. */
export class PagePolicy {
  readonly #settings: CspSettings | undefined
  readonly #needed = { script: new Set<string>(), style: new Set<string>() }
  /** The origins of CDNs that have our built files, where Vite's config names them. */
  #cdns: Set<string> | undefined
  #nonce: string | undefined
  #appNonce: (() => string | undefined) | undefined

  constructor(settings: CspSettings | undefined) {
    this.#settings = settings
  }

  /** Made at its first use, so that a response that is no page pays nothing. */
  get nonce(): string | undefined {
    if (this.#nonce === undefined && this.#settings?.mode === 'nonce') {
      this.useNonce(this.#appNonce?.() ?? newNonce())
    }
    return this.#nonce
  }

  useNonce(nonce: string): void {
    if (typeof nonce !== 'string' || !/^[\w+/-]+={0,2}$/.test(nonce)) {
      throw new UsageError(3104, `A nonce must be base64 text, not ${JSON.stringify(nonce)}.`, {})
    }
    this.#nonce = nonce
  }

  /** The app's middleware may run after ours, so its nonce is asked for late. */
  takeNonceFrom(appNonce: () => string | undefined): void {
    this.#appNonce = appNonce
  }

  /** For the styles that a development server adds in the browser. No hash can name those ahead of time. */
  nonceForLaterStyles(): string | undefined {
    if (this.nonce !== undefined || this.#settings === undefined) return this.nonce
    const nonce = newNonce()
    this.#needed.style.add(`'nonce-${nonce}'`)
    return nonce
  }

  allowCode(kind: AssetKind, code: InlineCode): void {
    if (this.#settings?.mode !== 'hash') return
    // A browser hashes what its HTML parser made of the text.
    code.digest ??= hash('sha256', code.text.replace(/\r\n?/g, '\n').replaceAll('\0', '\ufffd'), 'base64')
    this.#needed[kind].add(`'sha256-${code.digest}'`)
  }

  allowFile(kind: AssetKind, { url, size }: PublishedFile): void {
    if (this.#settings === undefined) return
    const source = sourceFor(url)
    if (size !== undefined && source !== undefined && source !== SELF) {
      this.#cdns = (this.#cdns ?? new Set<string>()).add(source)
    }
    // With a nonce, a policy without 'self' can stay that strict.
    if (source !== undefined && (source !== SELF || this.#nonce === undefined)) this.#needed[kind].add(source)
  }

  /** The header's value, given the one that the response already has. */
  header(existing: string | undefined): string | undefined {
    if (this.#settings === undefined) return undefined
    const nonce = this.nonce === undefined ? [] : [`'nonce-${this.nonce}'`]
    // A built file brings others along: a script its stylesheets, and those their images and fonts.
    const cdns = [sourceFor(this.#settings.base) ?? SELF, ...(this.#cdns ?? [])].filter(
      (source) => source !== SELF,
    )
    const needed = {
      'script-src': new Set([...nonce, ...this.#needed.script, ...cdns]),
      'style-src': new Set([...nonce, ...this.#needed.style, ...cdns]),
    }
    return extendPolicies(existing, needed, this.#settings.directives, cdns)
  }
}

const NONCE_BYTES = 16
/** Asking the system for random bytes takes as long for 256 nonces as for a few. Each part is used once. */
const entropy = Buffer.alloc(256 * NONCE_BYTES)
let entropyLeft = 0

function newNonce(): string {
  if (entropyLeft === 0) entropyLeft = randomFillSync(entropy).length
  entropyLeft -= NONCE_BYTES
  return entropy.toString('base64', entropyLeft, entropyLeft + NONCE_BYTES)
}

/** The URL's origin as a policy names it. Schemes such as `data:` would allow any code, so they get none. */
function sourceFor(url: string): string | undefined {
  const isPath =
    url[0] === '/' ? url[1] !== '/' && url[1] !== '\\' : !/^(?:[a-z][a-z\d+.-]*:|\\[/\\])/i.test(url)
  if (isPath) return SELF
  if (!URL.canParse(url, 'https://localhost')) return undefined
  const { protocol, host } = new URL(url, 'https://localhost')
  if (!/^https?:$/.test(protocol) || !/^[a-z\d.-]+(?::\d+)?$/.test(host)) return undefined
  return /^[/\\]/.test(url) ? host : `${protocol}//${host}`
}
