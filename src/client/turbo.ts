// Turbo has no event that can change a response or hold up a stream, so the loader replaces `responseHTML`.
import { holdAlpine } from './alpine.ts'
import { finish, prepare, sheetsOf, showFragment, showPage } from './arrival.ts'
import { type Asset, isOwn, on } from './dom.ts'
import { watchAgain } from './lazy.ts'
import { type Answer, HEADER, type LoaderPlan, readResponse } from './plan.ts'
import { requireSameRelease } from './releases.ts'
import { present } from './sheets.ts'

/** A document that Turbo may render, now or from its cache. */
interface Page {
  /** Absent for the one that the browser has loaded. */
  answer?: Answer
  sheets?: Asset[] | undefined
}

interface FetchResponse {
  response: Response
  isHTML: unknown
}

const NO_PLAN: LoaderPlan = [[], [], []]

export const turbo = (): void => {
  let shown: Page = {}
  /** A body has its page's number in an attribute, which Turbo's copies keep. */
  const pages = [shown]
  const numberOf = (page: Page): string => `${pages.indexOf(page)}`
  const asksForFrame = new WeakMap<EventTarget, unknown>()
  const fragments: [plan: LoaderPlan, target: Element, releaseAlpine?: () => void][] = []
  const releases: (() => void)[] = []
  let coming: Page | undefined
  let content: Element | null
  /** How many pages still have the sheets of the one before beside their own. */
  let changes = 0

  on<{ url: string; fetchOptions: { headers: Record<string, string> } }>(
    'turbo:before-fetch-request',
    ({ target, detail: { url, fetchOptions } }) => {
      if (isOwn(url)) fetchOptions.headers[HEADER] = '1'
      asksForFrame.set(target as Element, fetchOptions.headers['Turbo-Frame'])
    },
  )

  const receive = async ({ response }: FetchResponse, target: Element, isFrame: unknown): Promise<string> => {
    const answer = await readResponse(response)
    const { plan, html } = answer
    // A page may only be preloaded, so it waits until it is rendered. The parser adds the attribute to its body.
    if (plan[3]?.page && !isFrame) {
      return `${html}<body data-pagewright=${pages.push({ answer: { ...answer, html: '' } }) - 1}>`
    }
    await requireSameRelease(answer)
    await prepare(plan)
    fragments.push([plan, target])
    return html
  }

  // Turbo reads this property only to render, so a link that is merely prefetched loads nothing.
  on<{ fetchResponse: FetchResponse }>(
    'turbo:before-fetch-response',
    ({ target, detail: { fetchResponse } }) => {
      const isFrame = asksForFrame.get(target as Element)
      if (!fetchResponse.isHTML) return
      Object.defineProperty(fetchResponse, 'responseHTML', {
        get: () => receive(fetchResponse, target as Element, isFrame),
      })
    },
  )

  // On the window, to see whether the app has paused the rendering itself.
  addEventListener('turbo:before-render', async (event) => {
    const { newBody, resume } = (event as CustomEvent<{ newBody: HTMLElement; resume(): void }>).detail
    const page = pages[Number(newBody.dataset.pagewright)]
    coming = page
    content = document.body.firstElementChild
    if (!page) return
    const isOursToResume = !event.defaultPrevented
    event.preventDefault()
    const { answer } = page
    // The address is the new page's by now.
    if (answer) await requireSameRelease(answer)
    page.sheets ??= answer && sheetsOf(answer)
    await prepare(answer?.plan ?? NO_PLAN, page.sheets)
    if (coming === page) releases.push(holdAlpine(answer?.plan ?? NO_PLAN))
    if (isOursToResume) resume()
  })

  // Turbo changes the head before it tells of a rendering, so this is the last look at the page that is left.
  on('turbo:load turbo:visit turbo:before-cache turbo:submit-end', () => {
    document.body.dataset.pagewright ??= numberOf(shown)
    if (!coming && !changes) shown.sheets = present()
  })

  on('turbo:render', async () => {
    // A frame that changes the URL has Turbo go through a rendering that leaves the body as it is.
    const isAsBefore =
      document.body.firstElementChild === content && document.body.dataset.pagewright === numberOf(shown)
    const page = coming && isAsBefore ? shown : coming
    const held = releases.splice(0)
    coming = undefined
    watchAgain()
    if (page?.sheets) {
      shown = page
      document.body.dataset.pagewright = numberOf(page)
      changes++
      await showPage(page.sheets)
      changes--
      await finish(page.answer?.plan ?? NO_PLAN)
    } else if (!document.body.dataset.pagewright) {
      // A document without a plan is left as Turbo has made it.
      shown = {}
      pages.push(shown)
    }
    for (const release of held) release()
  })

  on('turbo:before-frame-render turbo:before-stream-render', () => {
    for (const fragment of fragments) fragment[2] ??= holdAlpine(fragment[0])
  })

  // A stream has no event for afterwards. It renders in the next frame.
  on('turbo:render turbo:frame-render turbo:before-stream-render', () =>
    requestAnimationFrame(() =>
      setTimeout(() =>
        fragments.splice(0).map(async ([plan, target, releaseAlpine]) => {
          await showFragment(plan, target)
          await finish(plan)
          releaseAlpine?.()
        }),
      ),
    ),
  )
}
