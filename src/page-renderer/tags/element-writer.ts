import { NONE } from '../../asset-collector/index.ts'
import {
  type Attributes,
  escapeHtml,
  escapeInlineScript,
  escapeInlineStyle,
  writeAttributes,
} from '../../base/html/index.ts'
import type { AssetKind, Preamble, PublishedFile, SourceKind } from '../../pipeline/index.ts'
import type { InlineCode, PagePolicy } from '../csp/page-policy.ts'
import type { PageTrace } from './page-trace.ts'

type LinkRelation = 'stylesheet' | 'modulepreload'

/** An element before it is written. `code` is the content of an inline one. */
export interface Element {
  readonly name: 'script' | 'style' | 'link'
  readonly attributes: Attributes
  readonly code?: string
  readonly allowed: boolean
}

/** The attributes of a module that has no others. */
export const MODULE: Attributes = Object.freeze({ type: 'module' })
/** The values of `type` that mean a plain script. */
export const CLASSIC_TYPE = /^(?:text|application)\/(?:java|ecma)script$/i
/** The attribute that tells the loader which built files an element holds. */
export const HOLDS = 'data-holds'
const WRITTEN_APART: Attributes = { src: null, href: null, rel: null }

const escapedStyles = new WeakMap<object, InlineCode>()
const lastStarts = new WeakMap<
  PublishedFile,
  { rel: string | undefined; attributes: string; start: string }
>()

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
    return this.#inline(kind, { text }, attributes, allowed)
  }

  /** A `<style>` for CSS that many pages get, and that is too long to escape and hash for each. */
  builtStyle(built: { readonly code: string }, attributes: Attributes): string {
    const escaped = escapedStyles.get(built) ?? { text: escapeInlineStyle(built.code) }
    escapedStyles.set(built, escaped)
    return this.#inline('style', escaped, attributes, true)
  }

  script(file: PublishedFile, attributes: Attributes = NONE, allowed = true): string {
    return this.#fileTag(undefined, file, attributes, allowed)
  }

  link(file: PublishedFile, relation: LinkRelation, attributes: Attributes = NONE, allowed = true): string {
    return this.#fileTag(relation, file, attributes, allowed)
  }

  /** A preload or preconnect. It applies nothing, so the file may still need a tag of its own. */
  hint(kind: SourceKind, file: PublishedFile, { rel, ...attributes }: Attributes): string {
    if (kind !== 'file') this.#policy?.allowFile(kind, file)
    const nonce = this.#nonceFor(attributes, kind !== 'file')
    const rest =
      writeAttributes(kind === 'file' ? attributes : attributesOf(file, attributes), WRITTEN_APART) + nonce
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

  #inline(kind: AssetKind, code: InlineCode, attributes: Attributes, allowed: boolean): string {
    const { text } = code
    if (allowed && !isDataBlock(kind, attributes)) this.#policy?.allowCode(kind, code)
    this.#trace?.noteElement({ kind, url: undefined, size: Buffer.byteLength(text), attributes })
    const added = this.router ? this.router({ name: kind, attributes, code: text, allowed }) : NONE
    if (added === undefined) return ''
    return `<${kind}${writeAttributes(join(attributes, added))}${this.#nonceFor(attributes, allowed)}>${text}</${kind}>`
  }

  /** A link with this relation, or else a script. */
  #fileTag(
    relation: LinkRelation | undefined,
    file: PublishedFile,
    given: Attributes,
    allowed: boolean,
  ): string {
    const { url, size } = file
    const kind = relation === 'stylesheet' ? 'style' : 'script'
    const holds = this.router &&
      (!given.rel || given.rel === relation) &&
      file.joinable && { [HOLDS]: file.joinable.name }
    const attributes = attributesOf(file, holds ? { ...holds, ...given } : given)
    const rel = relation && String(attributes.rel || relation)
    this.urls.push(url)
    this.#trace?.noteElement({ kind, url, size, attributes: { rel: relation, ...attributes } })
    if (allowed) this.#policy?.allowFile(kind, file)
    let added: Attributes | undefined = NONE
    if (this.router !== undefined) {
      const target = rel ? { rel, href: url } : { src: url }
      added = this.router({
        name: relation ? 'link' : 'script',
        attributes: { ...attributes, ...WRITTEN_APART, ...target },
        allowed,
      })
    }
    if (added === undefined) return ''
    const start = startOfTag(file, rel, writeAttributes(join(attributes, added), WRITTEN_APART))
    return start + this.#nonceFor(attributes, allowed) + (rel ? '>' : '></script>')
  }

  #nonceFor(attributes: Attributes, allowed: boolean): string {
    return allowed && !attributes.nonce ? this.#nonce : ''
  }
}

/** A file's tag up to its nonce. Nearly every page writes it as the last one did. */
function startOfTag(file: PublishedFile, rel: string | undefined, attributes: string): string {
  const last = lastStarts.get(file)
  if (last !== undefined && last.rel === rel && last.attributes === attributes) return last.start
  const url = escapeHtml(file.url)
  const start = (rel ? `<link rel="${escapeHtml(rel)}" href="${url}"` : `<script src="${url}"`) + attributes
  // The clone is one run of characters, where `start` is a tree of pieces that each page would walk again.
  if (file.size !== undefined) lastStarts.set(file, { rel, attributes, start: structuredClone(start) })
  return start
}

function join(attributes: Attributes, added: Attributes = NONE): Attributes {
  if (attributes === NONE) return added
  return added === NONE ? attributes : { ...attributes, ...added }
}

/** Browsers check integrity only on a CORS request once the file is on a CDN. */
function attributesOf({ integrity, attributes }: PublishedFile, given: Attributes): Attributes {
  return join(
    join(integrity === undefined ? NONE : { integrity, crossorigin: 'anonymous' }, attributes),
    given,
  )
}

/** JSON never runs, so a hash for it would only lengthen the header. */
function isDataBlock(kind: AssetKind, { type }: Attributes): boolean {
  return kind === 'script' && typeof type === 'string' && type.endsWith('json')
}
