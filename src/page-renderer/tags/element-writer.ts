import { NONE } from '../../asset-collector/index.ts'
import {
  type Attributes,
  escapeHtml,
  escapeInlineScript,
  escapeInlineStyle,
  writeAttributes,
} from '../../base/html/index.ts'
import type { AssetKind, Preamble, PublishedFile, SourceKind } from '../../pipeline/index.ts'
import type { PagePolicy } from '../csp/page-policy.ts'
import type { PageTrace } from './page-trace.ts'

export type LinkRelation = 'stylesheet' | 'modulepreload'

/** An element before it is written. `code` is the content of an inline one. */
export interface Element {
  readonly name: 'script' | 'style' | 'link'
  readonly attributes: Attributes
  readonly code?: string
  readonly allowed: boolean
}

/** The attributes of a module that has no others. */
export const MODULE: Attributes = Object.freeze({ type: 'module' })
const WRITTEN_APART: Attributes = { src: null, href: null, rel: null }

/** Writes single elements, and has the page's policy allow each, unless `allowed` is false. */
export class ElementWriter {
  /** What the elements so far fetch. */
  readonly urls: string[] = []
  /** Sees each element first. It gives further attributes, or `undefined` when it takes the element over. */
  router: ((element: Element) => Attributes | undefined) | undefined
  readonly #policy: PagePolicy | undefined
  readonly #trace: PageTrace | undefined
  readonly #nonce: string

  constructor(policy: PagePolicy | undefined, trace?: PageTrace) {
    this.#trace = trace
    this.#policy = policy
    this.#nonce = policy?.nonce === undefined ? '' : ` nonce="${policy.nonce}"`
  }

  inline(kind: AssetKind, code: string, attributes: Attributes = NONE, allowed = true): string {
    const text = kind === 'script' ? escapeInlineScript(code) : escapeInlineStyle(code)
    if (allowed && !isDataBlock(kind, attributes)) this.#policy?.allowCode(kind, text)
    this.#trace?.noteElement({ kind, url: undefined, size: Buffer.byteLength(text), attributes })
    const added = this.router ? this.router({ name: kind, attributes, code: text, allowed }) : NONE
    if (added === undefined) return ''
    return `<${kind}${writeAttributes(join(attributes, added))}${this.#nonceFor(attributes, allowed)}>${text}</${kind}>`
  }

  script(file: PublishedFile, attributes: Attributes = NONE, allowed = true): string {
    this.#note('script', file, attributes)
    const added = this.router
      ? this.router(fetching('script', file, attributes, { src: file.url }, allowed))
      : NONE
    const rest = this.#fetching('script', file, join(attributes, added), allowed)
    return added ? `<script src="${escapeHtml(file.url)}"${rest}></script>` : ''
  }

  link(file: PublishedFile, relation: LinkRelation, attributes: Attributes = NONE, allowed = true): string {
    const rel = attributes.rel ? escapeHtml(String(attributes.rel)) : relation
    const kind = relation === 'stylesheet' ? 'style' : 'script'
    this.#note(kind, file, this.#trace ? { rel: relation, ...attributes } : attributes)
    const added = this.router
      ? this.router(fetching('link', file, attributes, { rel, href: file.url }, allowed))
      : NONE
    const rest = this.#fetching(kind, file, join(attributes, added), allowed)
    return added ? `<link rel="${rel}" href="${escapeHtml(file.url)}"${rest}>` : ''
  }

  /** A preload or preconnect. It applies nothing, so the file may still need a tag of its own. */
  hint(kind: SourceKind, file: PublishedFile, { rel, ...attributes }: Attributes): string {
    const rest = kind === 'file' ? writeAttributes(attributes) : this.#fetching(kind, file, attributes, true)
    return `<link rel="${escapeHtml(String(rel))}" href="${escapeHtml(file.url)}"${rest}>`
  }

  preamble({ modules, readsNonce, addsInlineStyles }: Preamble): string {
    const nonce = addsInlineStyles ? this.#policy?.nonceForLaterStyles() : this.#policy?.nonce
    const meta = readsNonce && nonce !== undefined ? `<meta property="csp-nonce" nonce="${nonce}">` : ''
    const tags = modules.map((part) =>
      'url' in part ? this.script(part, MODULE) : this.inline('script', part.code, MODULE),
    )
    return meta + tags.join('')
  }

  #note(kind: AssetKind, file: PublishedFile, attributes: Attributes): void {
    this.urls.push(file.url)
    this.#trace?.noteElement({
      kind,
      url: file.url,
      size: file.size,
      attributes: { ...integrityOf(file), ...attributes },
    })
  }

  #fetching(kind: AssetKind, file: PublishedFile, attributes: Attributes, allowed: boolean): string {
    if (allowed) this.#policy?.allowFile(kind, file)
    const all = join(join(integrityOf(file), file.attributes), attributes)
    return writeAttributes(all, WRITTEN_APART) + this.#nonceFor(attributes, allowed)
  }

  #nonceFor(attributes: Attributes, allowed: boolean): string {
    return allowed && !attributes.nonce ? this.#nonce : ''
  }
}

function join(attributes: Attributes, added: Attributes = NONE): Attributes {
  if (attributes === NONE) return added
  return added === NONE ? attributes : { ...attributes, ...added }
}

function fetching(
  name: Element['name'],
  file: PublishedFile,
  given: Attributes,
  target: Attributes,
  allowed: boolean,
): Element {
  const attributes = { ...integrityOf(file), ...file.attributes, ...given, ...WRITTEN_APART, ...target }
  return { name, attributes, allowed }
}

/** Browsers check integrity only on a CORS request once the file is on a CDN. */
function integrityOf({ integrity }: PublishedFile): Attributes {
  return integrity === undefined ? NONE : { integrity, crossorigin: 'anonymous' }
}

/** JSON never runs, so a hash for it would only lengthen the header. */
function isDataBlock(kind: AssetKind, { type }: Attributes): boolean {
  return kind === 'script' && typeof type === 'string' && type.endsWith('json')
}
