import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { toBool, toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf } from '../../../languages/typoscript/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { preloadReferences } from '../records/index.ts'
import {
  currentQuery,
  linkVariables,
  loginLink,
  pageTarget,
  parseMounts,
  type RestrictedLinks,
  ROUTING_PARAMETERS,
} from '../routing/index.ts'
import type { LinkAddress } from './link-address.ts'
import { type Destination, type LinkRequest, targetOf } from './link-type.ts'

/** A link to a page of the site. */
export const pageLink = eager(function* (
  address: LinkAddress,
  link: LinkRequest,
): Work<Destination | undefined> {
  const { cObj, conf } = link
  const { request } = cObj
  const written = address.values.get('uid') ?? 'current'
  const uid = written === 'current' ? Number(request.pageRecord.uid) : toInt(written)
  const parameters = yield* parametersOf(address, link)
  parameters.delete('uid')
  // Most links have no others, and each look into the list has its price.
  const given = (name: string): string | null => (parameters.size > 0 ? parameters.get(name) : null)
  const language =
    (yield* cObj.eager.value(conf, 'language')) || given('_language') || given('L') || 'current'
  if (parameters.size > 0) for (const name of ROUTING_PARAMETERS) parameters.delete(name)
  const anchor = (yield* cObj.eager.value(conf, 'section')).trim() || address.fragment
  const section = /^\d+$/.test(anchor) ? `c${anchor}` : anchor

  if (!request.records.isLoaded('pages', uid)) yield* wait(preloadReferences(cObj, 'pages'))
  const mounts = given('MP') ? yield* wait(parseMounts(request.records, toText(given('MP')))) : []
  if (mounts.length > 0) parameters.delete('MP')
  const ignoresGroups = isOn(conf, 'linkAccessRestrictedPages')
  const restricted = ignoresGroups ? undefined : restrictedLinksOf(request)
  const languageId = language === 'current' ? undefined : toInt(language)
  const found = yield* pageTarget(request, uid, {
    language: languageId,
    parameters: parameters.size > 0 ? parameters.toString() : '',
    section,
    mounts: mounts.length > 0 ? mounts : undefined,
    linkAccessRestrictedPages: ignoresGroups || restricted !== undefined,
  })
  if (found === undefined) return undefined
  const login = restricted && loginLink(restricted, found)
  const end = login ? yield* pageTarget(request, login.uid, { ...login, language: languageId }) : found
  if (end === undefined) return undefined

  const { page, url, isExternal } = end
  const isHere = section !== '' && url === `${request.url.pathname}#${section}` && !isAbsolute(link)
  return {
    url: isHere ? `#${section}` : url,
    label: toText(found.page.title),
    ATagParams: login ? restricted.ATagParams : '',
    target: toText(page.target).trim() || (yield* targetOf(link, isExternal ? 'extTarget' : 'target')),
  }
})

/** Whether the link is to have scheme and host. */
export function isAbsolute({ cObj, conf }: LinkRequest): boolean {
  return isOn(conf, 'forceAbsoluteUrl') || isOn(cObj.request.config, 'forceAbsoluteUrls')
}

/** Of two sources that have the same parameter, the later counts. */
function* parametersOf(address: LinkAddress, link: LinkRequest): Work<URLSearchParams> {
  const { cObj, conf, parameter } = link
  const earlier = linkVariables(cObj.request).concat(currentQuery(cObj.request, conf))
  for (const text of [yield* cObj.eager.value(conf, 'additionalParams'), parameter.additionalParams]) {
    if (text !== '') for (const pair of new URLSearchParams(text)) earlier.push(pair)
  }
  // The address is this link's own, so its values may be changed.
  const parameters =
    earlier.length === 0 ? address.values : new URLSearchParams([...earlier, ...address.values])
  if (toBool(yield* cObj.eager.value(conf, 'no_cache'))) parameters.append('no_cache', '1')
  return parameters
}

function restrictedLinksOf({ config }: SiteRequest): RestrictedLinks | undefined {
  const key = 'typolinkLinkAccessRestrictedPages'
  if (!isOn(config, key)) return undefined
  const ATagParams = toText(childrenOf(config, key).ATagParams)
  return { page: toText(config[key]), addParams: toText(config[`${key}_addParams`]), ATagParams }
}
