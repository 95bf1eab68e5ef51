import { escapeHtml } from '../../../base/html/index.ts'
import { type Eventually, eager, type Work, wait } from '../../../base/waiting/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer } from '../contract/index.ts'
import { publicUrlOf } from '../files/index.ts'
import { isOn } from '../properties.ts'
import { isSafeUrl } from '../routing/index.ts'
import { wrap } from '../std-wrap/index.ts'
import { parseAttributes, withNoReferrer, writeAnchor } from './anchor-attributes.ts'
import { readLinkParameter } from './file-path.ts'
import { parseLinkAddress } from './link-address.ts'
import type { Destination, LinkRequest } from './link-type.ts'
import { LINK_TYPES } from './link-types.ts'
import { isAbsolute } from './page-link.ts'
import { protectEmail } from './protect-email.ts'
import { windowAttributes } from './window-link.ts'

/** A resolved link. */
interface Link extends Destination {
  /** `page`, `url`, `email`, `telephone`, `file` or `record`. */
  readonly type: string
  /** Those of the `<a>` tag, not yet escaped. */
  readonly attributes: Readonly<Record<string, string>>
}

/** The stdWrap step. */
export function typolink(content: string, conf: Config, cObj: ContentObjectRenderer): Eventually<string> {
  return buildLink(cObj, content, childrenOf(conf, 'typolink'))
}

/**
 * Links HTML as the properties of `typolink` say. A dead or unsafe link leaves the text as it is.
 *
 * @example
 * await buildLink(cObj, 'Team', treeFrom({ parameter: '7' })) // '<a href="/about/team">Team</a>'
 */
export const buildLink = eager(function* (
  cObj: ContentObjectRenderer,
  text: string,
  conf: Config,
): Work<string> {
  const link = yield* resolveLink(cObj, conf)
  if (link === undefined) return yield* namedAnchor(cObj, text, conf)
  const returned = valueOf(conf, 'returnLast')
  if (returned === 'url' || returned === 'target') return link[returned]

  const { attributes, html } = protectEmail(cObj, {
    attributes: link.attributes,
    html: text === '' ? escapeHtml(link.label) : text,
  })
  if (returned === 'result') return JSON.stringify({ ...attributes, linkText: html })
  const around = yield* cObj.eager.value(conf, 'wrap')
  const tag = isOn(conf, 'ATagBeforeWrap')
    ? writeAnchor(attributes, wrap(html, around))
    : wrap(writeAnchor(attributes, html), around)
  const userFunction = valueOf(conf, 'userFunc')
  return userFunction
    ? yield* wait(cObj.callUserFunction(userFunction, childrenOf(conf, 'userFunc'), tag))
    : tag
})

/** Where the properties of `typolink` lead, or `undefined` for a dead or unsafe link. */
export function* resolveLink(cObj: ContentObjectRenderer, conf: Config): Work<Link | undefined> {
  const written = yield* cObj.eager.value(conf, 'parameter')
  const parameter = readLinkParameter(cObj.request, written)
  if (parameter.url === '' || !isSafeUrl(written) || (parameter.url !== written && !isSafeUrl(parameter.url)))
    return undefined
  const link = { cObj, conf, parameter }
  const address = parseLinkAddress(parameter.url, (path) => publicUrlOf(cObj.request, path) !== undefined)
  const found = yield* wait(LINK_TYPES.get(address.type)?.(address, link))
  if (found === undefined || !isSafeUrl(found.url)) return undefined

  const url = isAbsolute(link) ? absoluteUrl(found.url, link) : found.url
  if (url !== found.url && !isSafeUrl(url)) return undefined
  const { label, target } = found
  return { url, label, target, type: address.type, attributes: yield* attributesOf(url, found, link) }
}

function absoluteUrl(url: string, { cObj, conf }: LinkRequest): string {
  if (!/^\/(?!\/)/.test(url)) return url
  const { protocol, host } = cObj.request.url
  const scheme = valueOf(childrenOf(conf, 'forceAbsoluteUrl'), 'scheme')
  return `${scheme ? `${scheme}:` : protocol}//${host}${url}`
}

function* attributesOf(
  url: string,
  { target, ATagParams = '' }: Destination,
  link: LinkRequest,
): Work<Record<string, string>> {
  const { cObj, conf, parameter } = link
  const given: Record<string, string> = { href: url }
  if (target) Object.assign(given, yield* targetAttributes(url, target, link))
  const written = [
    valueOf(cObj.request.config, 'ATagParams'),
    yield* cObj.eager.value(conf, 'ATagParams'),
    ATagParams,
  ]
  for (const text of written) if (text) Object.assign(given, parseAttributes(text))
  const title = parameter.title || (yield* cObj.eager.value(conf, 'title')).trim()
  const attributes = withNoReferrer(given, cObj.request.url)
  if (title) attributes.title = title
  if (parameter.class) attributes.class = parameter.class
  return attributes
}

/** A target such as `400x300` or `400x300:resizable=0` asks for a window of that size. */
function* targetAttributes(
  url: string,
  target: string,
  { cObj, conf }: LinkRequest,
): Work<Record<string, string>> {
  const [, width, height, own = ''] = /^(\d+)x(\d+)(?::(.*))?/.exec(target) ?? []
  if (width === undefined) return { target }
  // Sites that are made from options have always opened a tab, which takes no script.
  if (cObj.request.site.configuration === undefined) return { target: '_blank' }
  const preset = yield* cObj.eager.value(conf, 'target')
  const name = preset === '' || preset === target ? 'FEopenLink' : preset
  const features = [yield* cObj.eager.value(conf, 'JSwindow_params'), own, `width=${width},height=${height}`]
  return windowAttributes(cObj.page, { url, name, features })
}

/** `<a id="top">` leads nowhere, but links lead to it. */
function* namedAnchor(cObj: ContentObjectRenderer, text: string, conf: Config): Work<string> {
  const attributes = parseAttributes(yield* cObj.eager.value(conf, 'ATagParams'))
  const isNamed = Boolean(attributes.id || attributes.name) && !valueOf(conf, 'returnLast')
  if (!isNamed || (yield* cObj.eager.value(conf, 'parameter')).trim() !== '') return text
  return writeAnchor(attributes, text)
}
