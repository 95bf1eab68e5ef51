import { LRUCache } from 'lru-cache'
import { isPresent } from '../base/html/index.ts'
import type { PageTrace, TracedElement } from '../page-renderer/index.ts'
import type { ExpressRequest, ExpressResponse } from './express-types.ts'

const MAX_PATHS = 1000
const MAX_PATH_LENGTH = 512
/** Proxies refuse responses with much more in their headers. */
const MAX_LINK_LENGTH = 2000

/** Tells browsers what a page needs before they have it, from what its path needed the last time. */
export class EarlyHints {
  readonly #linksByPath = new LRUCache<string, readonly string[]>({ max: MAX_PATHS })

  /** Sends a 103 while the handler works. Other clients than navigating browsers may take it for the answer. */
  announce(req: ExpressRequest, res: ExpressResponse): void {
    const isNavigation = req.method === 'GET' && req.headers['sec-fetch-mode'] === 'navigate'
    if (!isNavigation || req.httpVersion === '1.0') return
    const links = this.#linksByPath.get(keyOf(req))
    if (links !== undefined) res.writeEarlyHints({ link: [...links] })
  }

  /** Sets the `Link` header, from which a CDN can make hints of its own, and remembers it. */
  record(req: ExpressRequest, res: ExpressResponse, trace: PageTrace): void {
    if (req.method !== 'GET' || res.statusCode !== 200) return
    const existing = [res.getHeader('link') ?? []].flat().map(String)
    const links = linksFor(trace.elements, MAX_LINK_LENGTH - existing.join(', ').length)
    if (links.length > 0) res.setHeader('Link', [...existing, ...links].join(', '))
    const key = keyOf(req)
    if (links.length > 0 && key.length <= MAX_PATH_LENGTH) this.#linksByPath.set(key, links)
    else this.#linksByPath.delete(key)
  }
}

function keyOf({ headers, originalUrl }: ExpressRequest): string {
  return `${headers.host}${originalUrl.split('?', 1)[0]}`
}

function linksFor(elements: readonly TracedElement[], room: number): string[] {
  const stylesFirst = elements.toSorted((a, b) => Number(b.kind === 'style') - Number(a.kind === 'style'))
  const links: string[] = []
  let left = room
  for (const link of new Set(stylesFirst.flatMap((element) => linkFor(element) ?? []))) {
    left -= link.length + ', '.length
    if (left < 0) break
    links.push(link)
  }
  return links
}

/** Only built files, which are the same for every visitor, and only those that every browser will use. */
function linkFor({ kind, url, size, attributes, place }: TracedElement): string | undefined {
  const { type, rel, media, nomodule, disabled, crossorigin, integrity } = attributes
  if (url === undefined || size === undefined || !/^[\w/:.~%@+=-]+$/.test(url)) return undefined
  const isConditional = [media, nomodule, disabled].some(isPresent) || String(rel).includes('alternate')
  if (isConditional || place === 'lazy' || (kind === 'script' && isPresent(type) && type !== 'module'))
    return undefined
  const isModule = type === 'module' || rel === 'modulepreload'
  return [
    `<${url}>`,
    isModule ? 'rel=modulepreload' : `rel=preload; as=${kind}`,
    ...(isPresent(crossorigin)
      ? [`crossorigin=${crossorigin === 'use-credentials' ? crossorigin : 'anonymous'}`]
      : []),
    ...(/^[\w+/=-]+$/.test(String(integrity ?? '')) ? [`integrity="${integrity}"`] : []),
  ].join('; ')
}
