import { LRUCache } from 'lru-cache'
import { isPresent } from '../../base/html/index.ts'
import type { PageRenderer, TracedElement } from '../../page-renderer/index.ts'
import { type Call, pathOf, type Reply } from '../call.ts'
import { headerValues } from '../headers.ts'
import type { ResponseStep } from './response-step.ts'

const MAX_PATHS = 1000
const MAX_PATH_LENGTH = 512
/** Proxies refuse responses with much more in their headers. */
const MAX_LINK_LENGTH = 2000

/** Tells browsers what a page needs before they have it, from what its path needed the last time. */
export class EarlyHints {
  readonly #linksByPath = new LRUCache<string, readonly string[]>({ max: MAX_PATHS })

  /** Sends a 103 while the handler works. Other clients than navigating browsers may take it for the answer. */
  announce({ req, res, url }: Call, page: PageRenderer): ResponseStep {
    if (req.method !== 'GET') return {}
    const key = `${req.headers.host}${pathOf(url)}`
    const isNavigation = req.headers['sec-fetch-mode'] === 'navigate' && req.httpVersion !== '1.0'
    const links = isNavigation ? this.#linksByPath.get(key) : undefined
    if (links !== undefined) res.writeEarlyHints({ link: [...links] })
    return { afterInject: (reply) => page.trace && this.#record(key, reply, page.trace.elements) }
  }

  /** Sets the `Link` header, from which a CDN can make hints of its own, and remembers it. */
  #record(key: string, reply: Reply, elements: readonly TracedElement[]): void {
    if (reply.statusCode !== 200) return
    const existing = headerValues(reply, 'link')
    const links = linksFor(elements, MAX_LINK_LENGTH - existing.join(', ').length)
    if (links.length > 0) reply.setHeader('Link', [...existing, ...links].join(', '))
    if (links.length > 0 && key.length <= MAX_PATH_LENGTH) this.#linksByPath.set(key, links)
    else this.#linksByPath.delete(key)
  }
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
