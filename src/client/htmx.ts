// htmx 2 and htmx 4. Their events have different names, so each version hears only its own. Neither has an event that
// can hold up a swap, so the loader steps into htmx 2's `xhr.onload` and htmx 4's `response.text()`.
import { holdAlpine } from './alpine.ts'
import { finish, prepare, sheetsOf, showFragment, showPage } from './arrival.ts'
import { type Asset, isOwn, on, parsed } from './dom.ts'
import { type Answer, HEADER, readAnswer, withoutPlan } from './plan.ts'
import { requireSameRelease } from './releases.ts'
import { present } from './sheets.ts'

interface Swap {
  source?: Element | undefined
  target?: Element | undefined
  isBoosted?: unknown
  /** The visitor goes back or forward. */
  isRestore?: unknown
  /** The answer's URL can be loaded as a page. */
  isGet: unknown
}

/** Call after the swap. `target` is where the answer went in the end. */
type EndSwap = (didSwap: unknown, target?: Element) => Promise<void>

/** While a page is being prepared: the sheets of the one that is still shown. */
let leaving: Asset[] | undefined

/** Whether a document that changes the URL takes the page's place, and does not just fill a pane or a dialog. */
const hasCounterpart = (target: Element, html: string): boolean =>
  target.matches('body,main,[hx-history-elt],[data-hx-history-elt]') ||
  [...html.matchAll(/\sid=["']?([^\s"'>]+)/g)].some((match) => match[1] === target.id)

const beginSwap = async (answer: Answer, swap: Swap, isShown = true): Promise<EndSwap> => {
  const { plan } = answer
  const { source, target, isBoosted, isRestore } = swap
  const pushes = source?.closest(':is([hx-push-url],[data-hx-push-url]):not([hx-push-url=false])')
  await parsed
  if (isShown) await requireSameRelease(answer, !isRestore && swap.isGet && (isBoosted || pushes))
  const sheets = sheetsOf(answer)
  // What htmx makes of a document is known only afterwards.
  const expected =
    isShown && (isRestore || isBoosted || pushes || target === document.body) ? sheets : undefined
  const before = leaving ?? present()
  if (expected) leaving = before
  if (isShown) await prepare(plan, expected)
  const { href } = location
  const content = document.body.firstElementChild
  const releaseAlpine = holdAlpine(plan)
  return async (didSwap, swapped = target) => {
    const isPage =
      isRestore ||
      (swapped === document.body && !content?.isConnected) ||
      (location.href !== href && swapped && hasCounterpart(swapped, answer.html))
    if (didSwap && !isShown) await requireSameRelease(answer)
    const becomesPage = didSwap && isPage && sheets
    const isUndone = expected && leaving === before
    if (expected || becomesPage) leaving = undefined
    if (becomesPage) await showPage(sheets)
    else {
      if (isUndone) await showPage(before)
      if (didSwap) await showFragment(plan, swapped)
    }
    if (didSwap) await finish(plan)
    releaseAlpine()
  }
}

interface Htmx2Detail {
  xhr: XMLHttpRequest & { onload(): void; outcome?: Htmx2Detail }
  serverResponse: string
  shouldSwap: boolean
  boosted?: boolean
  cacheMiss?: boolean
  target?: Element
  /** Only in the events of the history. */
  path?: string
  pathInfo?: { finalRequestPath: string }
  requestConfig?: { verb: string; elt: Element }
}

const joinHtmx2 = (): void => {
  /** By path, the sheets of the pages in htmx's history cache. */
  const saved = new Map<string, Asset[]>()
  const keyFor = (path = ''): string => new URL(path, location.href).href.replace(/#.*/, '')

  on<Htmx2Detail>('htmx:beforeSend htmx:historyCacheMiss', ({ detail }) => {
    const { xhr, path, requestConfig } = detail
    // htmx 4 can be made to fire the old events too.
    if (!xhr) return
    const swap = xhr.onload
    const url = new URL(path ?? detail.pathInfo?.finalRequestPath ?? '', document.baseURI).href
    if (!isOwn(url)) return
    xhr.setRequestHeader(HEADER, '1')
    xhr.onload = async () => {
      const endSwap = await beginSwap(
        readAnswer(xhr.responseURL, xhr.getResponseHeader(HEADER), xhr.response),
        {
          source: requestConfig?.elt,
          target: detail.target,
          isBoosted: detail.boosted,
          isRestore: path,
          isGet: requestConfig?.verb === 'get' || xhr.responseURL !== url,
        },
        // Whether an error page is shown at all is known only afterwards.
        xhr.status < 400,
      )
      try {
        swap.call(xhr)
        // No event tells of every delayed swap: one that deletes its target has nothing to bubble from.
        while (detail.target?.matches('.htmx-swapping')) await new Promise((done) => setTimeout(done))
      } finally {
        endSwap(path ? xhr.status < 400 : xhr.outcome?.shouldSwap, detail.target)
      }
    }
  })

  on<Htmx2Detail>('htmx:beforeSwap', ({ detail }) => {
    if (!detail.xhr) return
    detail.xhr.outcome = detail
    detail.serverResponse = withoutPlan(detail.serverResponse, detail.xhr.getResponseHeader(HEADER))
  })

  on<Htmx2Detail>('htmx:beforeHistorySave', ({ detail }) =>
    saved.set(keyFor(detail.path), leaving ?? present()),
  )

  // The cache outlives a reload. A page that an earlier document has put there would lack its scripts.
  on<Htmx2Detail>('htmx:historyCacheHit htmx:historyRestore', (event) => {
    const { path, cacheMiss } = event.detail
    const sheets = saved.get(keyFor(path))
    if (!path || cacheMiss) return
    if (sheets) return showPage(sheets)
    event.preventDefault()
    return location.reload()
  })
}

interface Htmx4Context {
  sourceElement: Element & { _htmx?: { preload?: unknown } }
  target?: unknown
  request: { action: string; method: string; headers: Record<string, string>; signal?: AbortSignal }
  response: { raw: Response }
  swapped?: Element | undefined
  endSwap?: EndSwap | undefined
}

type Htmx4Detail = { ctx: Htmx4Context; tasks: { type: string; target: Element }[] }

const joinHtmx4 = (): void => {
  on<Htmx4Detail>('htmx:config:request', ({ detail: { ctx } }) => {
    if (!isOwn(ctx.request.action)) return
    ctx.request.headers[HEADER] = '1'
    // The extension hx-preload has asked without our header and without any event, so its answer has no plan.
    delete ctx.sourceElement._htmx?.preload
  })

  // Only reading the text is held up, so extensions that stream a response keep it.
  on<Htmx4Detail>('htmx:before:response', ({ detail: { ctx } }) => {
    const { request, response, target } = ctx
    const { raw } = response
    const read = raw.text.bind(raw)
    raw.text = async () => {
      const answer = readAnswer(raw.url, raw.headers.get(HEADER), await read())
      ctx.endSwap = await beginSwap(answer, {
        source: ctx.sourceElement,
        target: target instanceof Element ? target : undefined,
        isBoosted: request.headers['HX-Boosted'],
        isRestore: request.headers['HX-History-Restore-Request'],
        isGet: request.method === 'GET' || raw.redirected,
      })
      request.signal?.throwIfAborted()
      return answer.html
    }
  })

  on<Htmx4Detail>('htmx:before:swap', ({ detail: { ctx, tasks } }) => {
    ctx.swapped = tasks.find((task) => task.type === 'main')?.target
  })

  on<Htmx4Detail>('htmx:after:swap htmx:finally:request', ({ type, detail: { ctx } }) => {
    ctx.endSwap?.(type === 'htmx:after:swap', ctx.swapped)
    ctx.endSwap = undefined
  })

  // The extension hx-history-cache would show a page without its assets. This has htmx ask the server, as it does without.
  on('htmx:history:cache:hit', (event) => event.preventDefault())
}

export const htmx = (): void => {
  joinHtmx2()
  joinHtmx4()
}
