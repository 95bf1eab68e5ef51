import { commaList, toBool, toInt, toText } from '../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, ContentObjectRenderer, SiteRequest } from '../contract/index.ts'
import { isOn } from '../properties.ts'
import { preloadReferences } from '../records/index.ts'
import { pageTarget } from '../routing/index.ts'
import type { LinkAddress } from './link-address.ts'
import { type Destination, type LinkRequest, targetOf } from './link-type.ts'

/** These choose the page, so they never stand in its query. */
const ROUTING_PARAMETERS = ['uid', 'id', 'L', '_language', 'cHash']

/** A link to a page of the site. */
export async function pageLink(address: LinkAddress, link: LinkRequest): Promise<Destination | undefined> {
  const { cObj, conf } = link
  const { request } = cObj
  const written = address.values.get('uid') ?? 'current'
  const uid = written === 'current' ? Number(request.pageRecord.uid) : toInt(written)
  const parameters = await parametersOf(address, link)
  const language =
    (await cObj.value(conf, 'language')) || parameters.get('_language') || parameters.get('L') || 'current'
  for (const name of ROUTING_PARAMETERS) parameters.delete(name)
  const anchor = (await cObj.value(conf, 'section')).trim() || address.fragment
  const section = /^\d+$/.test(anchor) ? `c${anchor}` : anchor

  await preloadReferences(cObj, 'pages')
  const found = await pageTarget(request, uid, {
    language: language === 'current' ? undefined : toInt(language),
    parameters: parameters.toString(),
    section,
    linkAccessRestrictedPages:
      isOn(conf, 'linkAccessRestrictedPages') || isOn(request.config, 'typolinkLinkAccessRestrictedPages'),
  })
  if (found === undefined) return undefined

  const { page, url, isExternal } = found
  const isHere = section !== '' && url === `${request.url.pathname}#${section}` && !isAbsolute(link)
  return {
    url: isHere ? `#${section}` : url,
    label: toText(page.title),
    target: toText(page.target).trim() || (await targetOf(link, isExternal ? 'extTarget' : 'target')),
  }
}

/** Whether the link is to have scheme and host. */
export function isAbsolute({ cObj, conf }: LinkRequest): boolean {
  return isOn(conf, 'forceAbsoluteUrl') || isOn(cObj.request.config, 'forceAbsoluteUrls')
}

/** Of two sources that have the same parameter, the later counts. */
async function parametersOf(address: LinkAddress, link: LinkRequest): Promise<URLSearchParams> {
  const { cObj, conf, parameter } = link
  const sources = [
    linkVariables(cObj.request),
    currentQuery(cObj, conf),
    await cObj.value(conf, 'additionalParams'),
    parameter.additionalParams,
    address.values,
    toBool(await cObj.value(conf, 'no_cache')) ? 'no_cache=1' : '',
  ]
  return new URLSearchParams(sources.flatMap((source) => [...new URLSearchParams(source)]))
}

/** As pages have no route arguments, only `untrusted` has anything to pass on. */
function currentQuery({ request }: ContentObjectRenderer, conf: Config): URLSearchParams {
  if (valueOf(conf, 'addQueryString') !== 'untrusted') return new URLSearchParams()
  const excluded = commaList(valueOf(childrenOf(conf, 'addQueryString'), 'exclude'))
  const isKept = ([name]: [string, string]): boolean =>
    ![...ROUTING_PARAMETERS, ...excluded].some((other) => name === other || name.startsWith(`${other}[`))
  return new URLSearchParams([...new URLSearchParams(request.queryString())].filter(isKept))
}

/** `config.linkVars`, as in `print, page(int), size(1-3), view(list|grid)`. */
function linkVariables(request: SiteRequest): URLSearchParams {
  const passed = new URLSearchParams()
  const list = valueOf(request.config, 'linkVars') ?? ''
  for (const [, name = '', allowed] of list.matchAll(/([^\s,()]+)\s*(?:\(([^)]*)\))?/g)) {
    const value = request.query(name)
    if (typeof value === 'string' && isAllowed(value, allowed)) passed.set(name, value)
  }
  return passed
}

function isAllowed(value: string, rule: string | undefined): boolean {
  if (rule === undefined) return true
  const isInteger = /^-?\d+$/.test(value)
  if (rule === 'int' || rule === 'integer') return isInteger
  const [, lowest, highest] = /^(\d+)-(\d+)$/.exec(rule) ?? []
  if (lowest) return isInteger && Number(value) >= Number(lowest) && Number(value) <= Number(highest)
  return rule.split('|').some((choice) => choice.trim() === value)
}
