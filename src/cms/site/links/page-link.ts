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
  const language =
    (yield* cObj.eager.value(conf, 'language')) ||
    parameters.get('_language') ||
    parameters.get('L') ||
    'current'
  for (const name of ROUTING_PARAMETERS) parameters.delete(name)
  const anchor = (yield* cObj.eager.value(conf, 'section')).trim() || address.fragment
  const section = /^\d+$/.test(anchor) ? `c${anchor}` : anchor

  if (!request.records.isLoaded('pages', uid)) yield* wait(preloadReferences(cObj, 'pages'))
  const mounts = parameters.has('MP')
    ? yield* wait(parseMounts(request.records, toText(parameters.get('MP'))))
    : []
  if (mounts.length > 0) parameters.delete('MP')
  const ignoresGroups = isOn(conf, 'linkAccessRestrictedPages')
  const restricted = ignoresGroups ? undefined : restrictedLinksOf(request)
  const languageId = language === 'current' ? undefined : toInt(language)
  const found = yield* wait(
    pageTarget(request, uid, {
      language: languageId,
      parameters: parameters.toString(),
      section,
      mounts: mounts.length > 0 ? mounts : undefined,
      linkAccessRestrictedPages: ignoresGroups || restricted !== undefined,
    }),
  )
  if (found === undefined) return undefined
  const login = restricted && loginLink(restricted, found)
  const end = login ? yield* wait(pageTarget(request, login.uid, { ...login, language: languageId })) : found
  if (end === undefined) return undefined

  const { page, url, isExternal } = end
  const isHere = section !== '' && url === `${request.url.pathname}#${section}` && !isAbsolute(link)
  return {
    url: isHere ? `#${section}` : url,
    label: toText(found.page.title),
    ...(login && { ATagParams: restricted.ATagParams }),
    target: toText(page.target).trim() || (yield* wait(targetOf(link, isExternal ? 'extTarget' : 'target'))),
  }
})

/** Whether the link is to have scheme and host. */
export function isAbsolute({ cObj, conf }: LinkRequest): boolean {
  return isOn(conf, 'forceAbsoluteUrl') || isOn(cObj.request.config, 'forceAbsoluteUrls')
}

/** Of two sources that have the same parameter, the later counts. */
function* parametersOf(address: LinkAddress, link: LinkRequest): Work<URLSearchParams> {
  const { cObj, conf, parameter } = link
  const sources = [
    linkVariables(cObj.request),
    currentQuery(cObj.request, conf),
    yield* cObj.eager.value(conf, 'additionalParams'),
    parameter.additionalParams,
    address.values,
    toBool(yield* cObj.eager.value(conf, 'no_cache')) ? 'no_cache=1' : '',
  ]
  const parameters = new URLSearchParams()
  for (const source of sources) {
    if (source === '') continue
    for (const [name, value] of typeof source === 'string' ? new URLSearchParams(source) : source)
      parameters.append(name, value)
  }
  return parameters
}

function restrictedLinksOf({ config }: SiteRequest): RestrictedLinks | undefined {
  const key = 'typolinkLinkAccessRestrictedPages'
  if (!isOn(config, key)) return undefined
  const ATagParams = toText(childrenOf(config, key).ATagParams)
  return { page: toText(config[key]), addParams: toText(config[`${key}_addParams`]), ATagParams }
}
