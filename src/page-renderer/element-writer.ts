import { NONE } from '../asset-collector/index.ts'
import {
  type Attributes,
  escapeHtml,
  escapeInlineScript,
  escapeInlineStyle,
  writeAttributes,
} from '../html/index.ts'
import type { AssetKind, Preamble, PublishedFile } from '../pipeline/index.ts'
import type { PagePolicy } from './csp/page-policy.ts'

export type LinkRelation = 'stylesheet' | 'modulepreload'

const MODULE: Attributes = { type: 'module' }
const WRITTEN_APART: Attributes = { src: null, href: null, rel: null }

/** Writes single elements, and has the page's policy allow each, unless `allowed` is false. */
export class ElementWriter {
  /** What the elements so far fetch. */
  readonly urls: string[] = []
  readonly #policy: PagePolicy | undefined
  readonly #nonce: string

  constructor(policy: PagePolicy | undefined) {
    this.#policy = policy
    this.#nonce = policy?.nonce === undefined ? '' : ` nonce="${policy.nonce}"`
  }

  inline(kind: AssetKind, code: string, attributes: Attributes = NONE, allowed = true): string {
    const text = kind === 'script' ? escapeInlineScript(code) : escapeInlineStyle(code)
    if (allowed && !isDataBlock(kind, attributes)) this.#policy?.allowCode(kind, text)
    return `<${kind}${writeAttributes(attributes)}${this.#nonceFor(attributes, allowed)}>${text}</${kind}>`
  }

  script(file: PublishedFile, attributes: Attributes = NONE, allowed = true): string {
    return `<script src="${escapeHtml(file.url)}"${this.#fetching('script', file, attributes, allowed)}></script>`
  }

  link(file: PublishedFile, relation: LinkRelation, attributes: Attributes = NONE, allowed = true): string {
    const rel = attributes.rel ? escapeHtml(String(attributes.rel)) : relation
    const kind = relation === 'stylesheet' ? 'style' : 'script'
    return `<link rel="${rel}" href="${escapeHtml(file.url)}"${this.#fetching(kind, file, attributes, allowed)}>`
  }

  preamble({ modules, readsNonce }: Preamble): string {
    const meta = readsNonce && this.#nonce !== '' ? `<meta property="csp-nonce"${this.#nonce}>` : ''
    const tags = modules.map((part) =>
      'url' in part ? this.script(part, MODULE) : this.inline('script', part.code, MODULE),
    )
    return meta + tags.join('')
  }

  #fetching(kind: AssetKind, file: PublishedFile, attributes: Attributes, allowed: boolean): string {
    const { url, integrity } = file
    this.urls.push(url)
    if (allowed) this.#policy?.allowUrl(kind, url)
    const nonce = this.#nonceFor(attributes, allowed)
    if (attributes === NONE && integrity === undefined && file.attributes === undefined) return nonce
    // Browsers check integrity only on a CORS request once the file is on a CDN.
    const checked = integrity === undefined ? NONE : { integrity, crossorigin: 'anonymous' }
    return writeAttributes({ ...checked, ...file.attributes, ...attributes, ...WRITTEN_APART }) + nonce
  }

  #nonceFor(attributes: Attributes, allowed: boolean): string {
    return allowed && !attributes.nonce ? this.#nonce : ''
  }
}

/** JSON never runs, so a hash for it would only lengthen the header. */
function isDataBlock(kind: AssetKind, { type }: Attributes): boolean {
  return kind === 'script' && typeof type === 'string' && type.endsWith('json')
}
