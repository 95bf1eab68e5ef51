import { commaList, isArray, pcreToRegExp, toBool } from '../../../languages/php/index.ts'
import { childrenOf, valueOf } from '../../../languages/typoscript/index.ts'
import type { Config, SiteRequest } from '../contract/index.ts'

/** These choose the page, so they never stand in its query. */
export const ROUTING_PARAMETERS = ['uid', 'id', 'L', '_language', 'cHash']

const LINK_VARIABLE = /([^\s,()]+)\s*(?:\((\/.*?\/[a-z]*|[^)]*)\))?/g

type Pair = [name: string, value: string]

/** What `addQueryString` passes on: the path's arguments, and with `untrusted` the query too. */
export function currentQuery(request: SiteRequest, conf: Config): Pair[] {
  const mode = valueOf(conf, 'addQueryString')
  if (!toBool(mode)) return []
  const excluded = commaList(valueOf(childrenOf(conf, 'addQueryString'), 'exclude'))
  const isKept = ([name]: Pair): boolean =>
    ![...ROUTING_PARAMETERS, ...excluded].some((other) => name === other || name.startsWith(`${other}[`))
  const sent = mode === 'untrusted' ? new URLSearchParams(request.queryString()) : []
  return [...sent, ...Object.entries(request.routeArguments)].filter(isKept)
}

/** What `config.linkVars` passes on, as in `print, page(int), size(1-3), view(list|grid), shop|cart(/^\d+$/)`. */
export function linkVariables(request: SiteRequest): Pair[] {
  const list = valueOf(request.config, 'linkVars')
  if (!list) return []
  return [...list.matchAll(LINK_VARIABLE)].flatMap(([, path = '', rule]) => {
    const [top = '', ...keys] = path.split('|')
    const name = top + keys.map((key) => `[${key}]`).join('')
    return pairsOf(top, request.query(top)).filter(([found, value]) =>
      found === name ? isAllowed(value, rule) : found.startsWith(`${name}[`) && (rule ?? 'array') === 'array',
    )
  })
}

function pairsOf(name: string, value: unknown): Pair[] {
  if (typeof value === 'string') return [[name, value]]
  if (!isArray(value)) return []
  return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}[${key}]`, item))
}

function isAllowed(value: string, rule: string | undefined): boolean {
  if (rule === undefined) return true
  if (rule.startsWith('/')) return pcreToRegExp(rule).test(value)
  const isInteger = /^-?\d+$/.test(value)
  if (rule === 'int' || rule === 'integer') return isInteger
  const [, lowest, highest] = /^(\d+)-(\d+)$/.exec(rule) ?? []
  if (lowest) return isInteger && Number(value) >= Number(lowest) && Number(value) <= Number(highest)
  return rule.split('|').some((choice) => choice.trim() === value)
}
