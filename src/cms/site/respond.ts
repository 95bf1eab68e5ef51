import { ConfigurationError } from '../../base/errors/index.ts'
import { toBool } from '../../languages/php/index.ts'
import { childrenOf, mergeTrees } from '../../languages/typoscript/index.ts'
import type { PageRenderer, Recording } from '../../page-renderer/index.ts'
import { type Answer, type Outcome, redirect } from './answering/index.ts'
import { obtainPage, obtainRoute, type StoredPage } from './caching/index.ts'
import { addSlot, dropDefaults, findPageObject, type RenderedPage, renderPageObject } from './page/index.ts'
import type { SiteTypoScript } from './project/index.ts'
import { createRenderer, servingHolesOf } from './renderer/index.ts'
import { conditionContextOf, type Visit } from './request/index.ts'

/** From a URL to its answer, or to `undefined` where the site has no page. */
export async function respond(visit: Visit, typoScript: SiteTypoScript): Promise<Outcome> {
  const { audience } = visit
  const route = await obtainRoute(visit)
  if (route.type === 'notFound')
    return route.hasPage ? { audience, isForbidden: route.isForbidden } : undefined
  if (route.type === 'redirect') return redirect(visit, route.status, route.location)
  visit.pageRecord = route.page
  visit.rootline = route.rootline
  const { setup, flatConstants, revision, verdicts } = (await typoScript.of(visit)).treeFor(
    conditionContextOf(visit),
  )
  const conf = findPageObject(setup, visit.typeNum)
  if (conf === undefined) {
    if (visit.typeNum !== 0) return undefined
    const message = `The setup has no PAGE object for ${visit.url.pathname}. Start with "page = PAGE".`
    throw new ConfigurationError(5127, message, {})
  }
  visit.setup = setup
  visit.constants = flatConstants
  visit.config = mergeTrees(childrenOf(setup, 'config'), childrenOf(conf, 'config'))

  const render = (): Promise<RenderedPage> =>
    renderPageObject(conf, createRenderer(visit, route.page, 'pages'))
  return servingHolesOf(visit, async () =>
    finishPage(await obtainPage(visit, [revision, verdicts], render), visit),
  )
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
