import { ConfigurationError } from '../../base/errors/index.ts'
import { toBool } from '../../languages/php/index.ts'
import { childrenOf, type LoadedTypoScript, mergeTrees } from '../../languages/typoscript/index.ts'
import type { PageRenderer, Recording } from '../../page-renderer/index.ts'
import { obtainPage, obtainRoute, type StoredPage } from './caching/index.ts'
import {
  addSlot,
  dropDefaults,
  findPageObject,
  type RenderedPage,
  type ResponseHead,
  renderPageObject,
} from './page/index.ts'
import { createRenderer, serveHolesOf } from './renderer/index.ts'
import { type Audience, conditionContextOf, isLoggedIn, type Visit } from './request/index.ts'

/** What the site says to a request. */
export interface Answer extends ResponseHead {
  readonly body: string
  /** The body is a document that still lacks the tags of the request's page. */
  readonly needsTags: boolean
  readonly audience: Audience
}

/** This visitor gets no page at the URL, but another might. */
export type Refusal = Pick<Answer, 'audience'>

/** From a URL to its answer, or to `undefined` where the site has no page. */
export async function respond(
  visit: Visit,
  typoScript: LoadedTypoScript,
): Promise<Answer | Refusal | undefined> {
  const { audience } = visit
  audience.isPersonal = isLoggedIn(visit.groups) || visit.isPreview
  // A guest's answer is not the one for members, who are known by one of these.
  if (visit.site.options.groups) audience.vary.add('Cookie').add('Authorization')
  const route = await obtainRoute(visit)
  if (route.type === 'notFound') return route.hasPage ? { audience } : undefined
  if (route.type === 'redirect') {
    return {
      status: route.status,
      headers: { location: [route.location] },
      body: '',
      needsTags: false,
      audience,
    }
  }
  visit.pageRecord = route.page
  visit.rootline = route.rootline
  const { setup, flatConstants, revision, verdicts } = typoScript.treeFor(conditionContextOf(visit))
  const conf = findPageObject(setup, visit.typeNum)
  if (conf === undefined) {
    if (visit.typeNum !== 0) return undefined
    const message = `The setup has no PAGE object for ${visit.url.pathname}. Start with "page = PAGE".`
    throw new ConfigurationError(5127, message, {})
  }
  visit.setup = setup
  visit.constants = flatConstants
  visit.config = mergeTrees(childrenOf(setup, 'config'), childrenOf(conf, 'config'))

  serveHolesOf(visit)
  const render = (): Promise<RenderedPage> =>
    renderPageObject(conf, createRenderer(visit, route.page, 'pages'))
  return finishPage(await obtainPage(visit, [revision, verdicts], render), visit)
}

async function finishPage(stored: StoredPage, visit: Visit): Promise<Answer> {
  const { page, registers, config, audience } = visit
  for (const [name, value] of Object.entries(stored.registers)) registers.set(name, value)
  dropDefaults(page, stored.state)
  page.mergeState(stored.state)
  for (const [name, parts] of Object.entries(stored.slots)) addSlot(page, name, await fillHoles(parts, page))
  const body = await fillHoles(stored.parts, page)
  const { status, headers } = stored.head
  const hasHoles = [stored.parts, ...Object.values(stored.slots)].some((parts) => parts.length > 1)
  audience.isPersonal ||= hasHoles || visit.input.hasReadArbitraryValue || 'set-cookie' in headers
  return {
    status,
    headers,
    audience,
    body,
    needsTags: !toBool(config.disableAllHeaderCode),
  }
}

/** One after the other, because they share the registers and the records. */
async function fillHoles(parts: Recording['parts'], page: PageRenderer): Promise<string> {
  let html = ''
  for (const part of parts) html += typeof part === 'string' ? part : await page.hole(part.hole, part.data)
  return html
}
