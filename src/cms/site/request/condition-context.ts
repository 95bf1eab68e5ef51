import { parse } from 'node:querystring'
import { date, toText } from '../../../languages/php/index.ts'
import type { ConditionContext } from '../../../languages/typoscript/index.ts'
import type { Row } from '../contract/index.ts'
import { pageLayoutOf } from '../records/index.ts'
import { watchHeaders } from './audience.ts'
import { describeLanguage } from './describe-site.ts'
import { isLoggedIn } from './groups.ts'
import { ipMatches } from './ip-matches.ts'
import { Locale } from './locale.ts'
import { processContextOf } from './process-context.ts'
import { remoteAddressOf } from './remote-address.ts'
import type { Visit } from './visit.ts'

/** What conditions see. They are decided anew for each request, so what they read matters only to other people's caches. */
export function conditionContextOf(visit: Visit): ConditionContext {
  const { site, workspace, language, now, pageRecord } = visit
  const { variables, functions } = processContextOf(site)
  return {
    variables: {
      ...variables,
      page: pageRecord,
      tree: treeOf(visit.rootline),
      frontend: { user: userOf(visit.groups) },
      backend: {
        user: { isAdmin: false, isLoggedIn: false, userId: 0, userGroupIds: [], userGroupList: '' },
      },
      workspace: { workspaceId: workspace, isLive: workspace === 0, isOffline: workspace !== 0 },
      request: requestOf(visit),
    },
    functions: {
      ...functions,
      date: (format: unknown) => date(toText(format), now, site.timeZone),
      ip: (patterns: unknown) => ipMatches(addressOf(visit), toText(patterns)),
      getTSFE: () => ({ id: pageRecord.uid, type: visit.typeNum, page: pageRecord }),
      site: (name: unknown) => siteOf(visit)[toText(name)] ?? null,
      siteLanguage: (name: unknown) => languageOf(visit)[toText(name)] ?? null,
      locale: () => new Locale(language.locale),
    },
  }
}

function treeOf(rootline: readonly Row[]): Row {
  return {
    level: rootline.length - 1,
    pagelayout: pageLayoutOf(rootline),
    rootLine: rootline,
    rootLineIds: rootline.map(({ uid }) => uid),
    rootLineParentIds: rootline.slice(1).map(({ pid }) => pid),
  }
}

function userOf(groups: readonly number[]): Row {
  return { isLoggedIn: isLoggedIn(groups), userGroupIds: groups, userGroupList: groups.join(',') }
}

function siteOf({ site, url }: Visit): Row {
  const { rootPageId, languages, options } = site
  const { settings = {}, websiteTitle = '' } = options
  const values = { base: url.origin + site.base, rootPageId, languages, websiteTitle, settings }
  const { identifier, values: configuration = values } = site.configuration ?? {}
  return { ...values, identifier, defaultLanguage: languages[0], configuration }
}

function languageOf(visit: Visit): Row {
  const { language, site } = visit
  const described = describeLanguage(language, visit)
  // Without a config.yaml, the base is as the options have it.
  return {
    ...described,
    ...(!site.configuration && language),
    locale: new Locale(language.locale),
  }
}

function addressOf({ audience, incoming }: Visit): string {
  audience.isPersonal = true
  return remoteAddressOf(incoming)
}

function requestOf(visit: Visit): Row {
  const { url, input, incoming, audience } = visit
  const { headers = {}, method = 'GET' } = incoming ?? {}
  const noteRead = (name: string | undefined): void => {
    if (name === undefined) audience.isPersonal = true
    else audience.noteHeader(name)
  }
  const header = (name: string): string => {
    noteRead(name)
    return String(headers[name] ?? '')
  }
  const requestUri = url.pathname + (input.text === '' ? '' : `?${input.text}`)
  return {
    getMethod: () => method,
    getQueryParams: () => input.values,
    getParsedBody: () => (incoming as { body?: unknown } | undefined)?.body ?? null,
    getHeaders: () =>
      watchHeaders(
        Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat()])),
        noteRead,
      ),
    getCookieParams: () => cookiesIn(header('cookie')),
    getPageArguments: () => ({
      getPageId: () => visit.pageRecord.uid,
      getPageType: () => String(visit.typeNum),
      getArguments: () => input.values,
      get: (name: unknown) => input.values[toText(name)] ?? null,
    }),
    getNormalizedParams: () => ({
      isHttps: () => url.protocol === 'https:',
      getHttpHost: () => url.host,
      getRequestHost: () => url.origin,
      getRequestHostOnly: () => url.hostname,
      getRequestUri: () => requestUri,
      getRequestUrl: () => url.origin + requestUri,
      getQueryString: () => input.text,
      getRemoteAddress: () => addressOf(visit),
      getHttpUserAgent: () => header('user-agent'),
      getHttpReferer: () => header('referer'),
      getHttpAcceptLanguage: () => header('accept-language'),
    }),
  }
}

function cookiesIn(header: string): Row {
  return { ...parse(header.replace(/;\s*/g, ';'), ';') }
}
