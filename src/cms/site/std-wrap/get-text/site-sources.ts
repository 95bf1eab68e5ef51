import { date } from '../../../../languages/php/index.ts'
import type { Row, SiteRequest } from '../../contract/index.ts'
import { translate } from '../../labels/index.ts'
import {
  applicationContextOf,
  describeLanguage,
  describeSite,
  isLoggedIn,
  Locale,
} from '../../request/index.ts'
import { dump } from '../dump.ts'
import { ownValue, partsOf, type Sources, valueAt } from './source.ts'

const ASPECTS: Record<string, (request: SiteRequest) => Row> = {
  date: ({ now, site: { timeZone } }) => ({
    timestamp: now,
    accessTime: now,
    timezone: timeZone,
    iso: date('c', now, timeZone),
  }),
  language: ({ language: { languageId } }) => ({ id: languageId, contentId: languageId }),
  workspace: ({ workspace }) => ({ id: workspace, isLive: workspace === 0, isOffline: workspace !== 0 }),
  'frontend.user': ({ groups }) => ({ isLoggedIn: isLoggedIn(groups), groupIds: groups.join(',') }),
  'frontend.preview': ({ workspace }) => ({ isPreview: workspace !== 0 }),
}

const DUMPS: Record<string, (request: SiteRequest) => unknown> = {
  rootLine: ({ rootline }) => rootline,
  fullRootLine: ({ rootline }) => rootline,
  page: ({ pageRecord }) => pageRecord,
  register: ({ registers }) => registers.all(),
}

/** The types that read the site, its language and the process. */
export const siteSources: Sources = {
  date: (key, { request }) => date(key || 'd/m Y', request.now, request.site.timeZone),
  lll: (key, { request }) => translate(request, `LLL:${key}`),
  getenv: (key) => ownValue(process.env, key) ?? '',
  applicationcontext: (_key, { request }) => applicationContextOf(request.site),
  site: (key, { request }) => valueAt(describeSite(request), key, '.') ?? '',
  sitesettings(key, { request }) {
    const { settings } = request.site.options
    return ownValue(settings, key) ?? valueAt(settings, key, '.') ?? ''
  },
  sitelanguage(key, { request }) {
    const [name = '', part] = partsOf(key, ':')
    const { locale } = request.language
    if (name === 'locale' && part) return ownValue({ ...new Locale(locale), full: locale }, part) ?? ''
    return valueAt(describeLanguage(request.language, request), name, '.') ?? ''
  },
  context(key, { request }) {
    const [aspect = '', property = ''] = partsOf(key, ':')
    return Object.hasOwn(ASPECTS, aspect) ? ownValue(ASPECTS[aspect]?.(request), property) : ''
  },
  debug(key, cObj) {
    if (key === 'data') return dump(cObj.data, cObj)
    return Object.hasOwn(DUMPS, key) ? dump(DUMPS[key]?.(cObj.request), cObj) : ''
  },
  global(_key, cObj) {
    cObj.warn('global: reads variables of PHP. Use siteSettings:, register: or a user function.')
    return ''
  },
}
