// The browser's half of navigation, fragments and lazy scripts. It stands in each page that needs it, so the server does
// as much of the thinking as it can: see src/page-renderer/loader.
import { holdAlpine, serveLateListeners } from './alpine.ts'
import { finish, prepare } from './arrival.ts'
import { isOwn, loaderTag, nonce, parsed } from './dom.ts'
import { HEADER, type LoaderPlan, readResponse } from './plan.ts'
import { noteVersions, requireSameRelease } from './releases.ts'
import { notePageScripts } from './scripts.ts'
import { noteOwnSheets, present } from './sheets.ts'

/** Takes what the server says of the page that the browser has loaded. */
const load = async (plan: LoaderPlan, senderNonce = nonce): Promise<void> => {
  // Anybody who gets markup into a page can link the loader's file. That must not earn the nonce.
  if (senderNonce !== nonce) return
  noteVersions(plan)
  await parsed
  noteOwnSheets(plan[3]?.own)
  present()
  await finish(plan)
}

const fetchFragment = async (url: string, init?: RequestInit): Promise<Response> => {
  const request = new Request(url, init)
  if (isOwn(request.url)) request.headers.set(HEADER, '1')
  const response = await fetch(request)
  response.text = async () => {
    const answer = await readResponse(response)
    await requireSameRelease(answer)
    await prepare(answer.plan)
    const releaseAlpine = holdAlpine(answer.plan)
    // The timer lets the caller put the HTML in place first.
    setTimeout(() => finish(answer.plan).then(releaseAlpine))
    return answer.html
  }
  return response
}

/** As a file, the loader may be in a page twice. The second tag only hands its plan to the first. */
export const start = (libraries: (() => void)[]): void => {
  const global = self as { Pagewright?: { load?: typeof load; fetch?: typeof fetchFragment } }
  if (typeof global.Pagewright?.load !== 'function') {
    global.Pagewright = { ...global.Pagewright, load, fetch: fetchFragment }
    parsed.then(notePageScripts)
    serveLateListeners()
    for (const join of libraries) join()
  }
  const { plan } = loaderTag.dataset
  if (plan) global.Pagewright.load?.(JSON.parse(plan), nonce)
}
