import type { SiteRequest } from '../../contract/index.ts'
import { remoteAddressOf } from '../../request/index.ts'
import { ownValue, partsOf, type Sources, valueAt } from './source.ts'

/** Each value is read only when it is asked for, because reading a visitor's input limits caching. */
type Readers = ReadonlyMap<string, (request: SiteRequest) => unknown>

const readers = (table: Record<string, (request: SiteRequest) => unknown>): Readers =>
  new Map(Object.entries(table))

const ENVIRONMENT = readers({
  HTTP_HOST: ({ url }) => url.host,
  TYPO3_HOST_ONLY: ({ url }) => url.hostname,
  TYPO3_PORT: ({ url }) => url.port,
  TYPO3_SSL: ({ url }) => url.protocol === 'https:',
  TYPO3_REQUEST_HOST: ({ url }) => url.origin,
  TYPO3_REQUEST_URL: (request) => request.url.origin + requestUri(request),
  TYPO3_REQUEST_DIR: ({ url, site }) => url.origin + site.base,
  TYPO3_SITE_URL: ({ url, site }) => url.origin + site.base,
  TYPO3_SITE_PATH: ({ site }) => site.base,
  TYPO3_SITE_SCRIPT: (request) => requestUri(request).slice(request.site.base.length),
  REQUEST_URI: requestUri,
  QUERY_STRING: (request) => request.queryString(),
  REMOTE_ADDR: ({ http }) => remoteAddressOf(http),
  HTTP_REFERER: (request) => request.header('referer'),
  HTTP_USER_AGENT: (request) => request.header('user-agent'),
  HTTP_ACCEPT_LANGUAGE: (request) => request.header('accept-language'),
  HTTP_ACCEPT_ENCODING: (request) => request.header('accept-encoding'),
})

/** The names of `request:normalizedParams|…` for the same values. */
const NORMALIZED_PARAMS = {
  httpHost: 'HTTP_HOST',
  requestHostOnly: 'TYPO3_HOST_ONLY',
  requestPort: 'TYPO3_PORT',
  isHttps: 'TYPO3_SSL',
  requestHost: 'TYPO3_REQUEST_HOST',
  requestUrl: 'TYPO3_REQUEST_URL',
  requestDir: 'TYPO3_REQUEST_DIR',
  siteUrl: 'TYPO3_SITE_URL',
  sitePath: 'TYPO3_SITE_PATH',
  siteScript: 'TYPO3_SITE_SCRIPT',
  requestUri: 'REQUEST_URI',
  queryString: 'QUERY_STRING',
  remoteAddress: 'REMOTE_ADDR',
  httpReferer: 'HTTP_REFERER',
  httpUserAgent: 'HTTP_USER_AGENT',
  httpAcceptLanguage: 'HTTP_ACCEPT_LANGUAGE',
  httpAcceptEncoding: 'HTTP_ACCEPT_ENCODING',
}

const ATTRIBUTES = readers({
  routing: ({ pageRecord, typeNum }) => ({ pageId: pageRecord.uid, pageType: typeNum }),
  language: ({ language }) => language,
  site: ({ site }) => ({ rootPageId: site.rootPageId, settings: site.options.settings }),
  'frontend.page.information': ({ pageRecord, rootline }) => ({
    id: pageRecord.uid,
    contentFromPid: pageRecord.content_from_pid || pageRecord.uid,
    pageRecord,
    rootLine: rootline,
    localRootLine: rootline,
  }),
})

const FRONTEND = readers({
  id: ({ pageRecord }) => pageRecord.uid,
  contentPid: ({ pageRecord }) => pageRecord.content_from_pid || pageRecord.uid,
  type: ({ typeNum }) => typeNum,
  page: ({ pageRecord }) => pageRecord,
  rootLine: ({ rootline }) => rootline,
  register: ({ registers }) => registers.all(),
  config: ({ config, rootline }) => ({ config, rootLine: rootline }),
})

/** The types that read the request. */
export const requestSources: Sources = {
  gp: (key, { request }) => parameter(request, partsOf(key, '|')),
  getindpenv: (key, { request }) => ENVIRONMENT.get(key)?.(request) ?? '',
  tsfe: (key, { request }) => read(FRONTEND, partsOf(key, '|'), request),
  session: (key, { request }) => valueAt(ownValue(request.http, 'session'), key),
  request(key, { request }) {
    const path = partsOf(key, '|')
    const [attribute, name = '', ...rest] = path
    if (attribute === 'normalizedParams')
      return ENVIRONMENT.get(`${ownValue(NORMALIZED_PARAMS, name)}`)?.(request)
    if (attribute === 'routing' && /^(query|dynamic)?arguments$/i.test(name)) return parameter(request, rest)
    return read(ATTRIBUTES, path, request)
  },
}

function read(table: Readers, [name = '', ...path]: string[], request: SiteRequest): unknown {
  return path.reduce(ownValue, table.get(name)?.(request))
}

function parameter(request: SiteRequest, [name = '', ...path]: string[]): unknown {
  return name === '' ? undefined : path.reduce(ownValue, request.query(name))
}

function requestUri(request: SiteRequest): string {
  const query = request.queryString()
  return request.url.pathname + (query === '' ? '' : `?${query}`)
}
