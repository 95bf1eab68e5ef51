import { LimitError, UsageError } from '../../../base/errors/index.ts'
import type { PageRenderer } from '../../../page-renderer/index.ts'
import type { SiteRequest } from '../contract/index.ts'
import { createRenderer } from './create-renderer.ts'
import { runTask, type SavedHole, UNCACHED_HOLE } from './holes.ts'
import { restoreConfig } from './saved-config.ts'

const MAX_HOLES = 10_000

/** While `work` runs, the uncached objects on the request's page are rendered for it. */
export async function servingHolesOf<Result>(
  request: SiteRequest,
  work: () => Promise<Result>,
): Promise<Result> {
  const { environment, scope } = request.page
  if (!environment.holes.has(UNCACHED_HOLE)) environment.holes.define(UNCACHED_HOLE, fillHole)
  // Several sites may share a Pagewright and its holes, so a hole finds its site through the page.
  const { rootPage } = scope
  const outer = rootPage.siteRequest
  rootPage.siteRequest = request
  try {
    return await work()
  } finally {
    // The page lives on with its response, and would take all the request's records into the old heap.
    rootPage.siteRequest = outer
  }
}

async function fillHole(page: PageRenderer, hole: SavedHole): Promise<string> {
  const request = requestOf(page)
  countHole(request)
  const cObj = createRenderer(request, hole.data, hole.table)
  cObj.current = hole.current
  cObj.parentRecordNumber = hole.parentRecordNumber
  cObj.parameters = hole.parameters
  // As in TYPO3, the registers at the end of the page count. Those that were gone by then are lent.
  const { registers } = request
  const lent = Object.entries(hole.registers).filter(([name]) => registers.get(name) === undefined)
  for (const [name, value] of lent) registers.set(name, value)
  try {
    return await runTask({ ...hole.task, conf: restoreConfig(hole.conf) }, cObj)
  } finally {
    for (const [name] of lent) registers.set(name, undefined)
  }
}

function requestOf(page: PageRenderer): SiteRequest {
  const request = page.scope.rootPage.siteRequest as SiteRequest | undefined
  if (request !== undefined) return request
  const message = 'This cached HTML holds an uncached object of a site. Use its key only inside that site.'
  throw new UsageError(5114, message, {})
}

/** A cached fragment can hold a hole that renders the same fragment, which no depth of content objects shows. */
function countHole(request: SiteRequest): void {
  const filled = request.local(countHole, () => ({ count: 0 }))
  if (++filled.count <= MAX_HOLES) return
  const message = `The page has more than ${MAX_HOLES} uncached objects. Look for one that renders itself.`
  throw new LimitError(5115, message, { limit: MAX_HOLES })
}
