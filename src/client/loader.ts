// The browser's half of fragments and lazy scripts. It stands inline in a page and must stay under 1.5 KB gzipped,
// so the server does the thinking: see src/page-renderer/loader.

type Tag = [name: string, attributes: Record<string, string>, code?: string]
type Lazy = [when: string, selector: string, tags: Tag[]]
type Plan = [styles: Tag[], scripts: Tag[], lazy: Lazy[]]
type Asset = HTMLScriptElement & HTMLLinkElement & { loading?: Promise<unknown> }

interface HtmxRequest {
  xhr: XMLHttpRequest & { onload(): void; outcome?: HtmxRequest }
  serverResponse: string
  shouldSwap: boolean
  target?: Element
  path?: string
  pathInfo: { finalRequestPath: string }
}

const HEADER = 'Pagewright'
/** Read at once, because Turbo wipes the nonces in the head. */
const nonce = (document.currentScript as Asset).nonce
/** A script stays run when a swap takes its element away. A stylesheet counts only while it is in the document. */
const scripts: Asset[] = []
const awaitingTurbo: Plan[] = []
const observers: Record<string, () => void> = {}

const all = (selector: string): Asset[] => [...document.querySelectorAll<Asset>(selector)]
const keyOf = (asset: Asset): string => asset.dataset.once || `${[asset.rel, asset.src, asset.href]}`
const isOwn = (url: string): boolean => new URL(url, document.baseURI).origin === origin
const on = <Detail>(types: string, listener: (event: CustomEvent<Detail>) => unknown): void => {
  for (const type of types.split(' ')) document.addEventListener(type, listener as EventListener, true)
}

/** A hash policy refuses a new `<style>`, but not this. An empty data block stands in the head for it. */
const adopt = (code: string, options: CSSStyleSheetInit): void => {
  const sheet = new CSSStyleSheet(options)
  sheet.replaceSync(code)
  document.adoptedStyleSheets.push(sheet)
}

/** Files download side by side and run in order. Inline code waits for the files before it. */
const add = async (tags: Tag[]): Promise<unknown> => {
  const loading: unknown[] = []
  for (const [name, attributes, code] of tags) {
    if (code && name === 'script') await Promise.all(loading)
    let asset = document.createElement(name) as Asset
    asset.async = false
    for (const key in attributes) asset.setAttribute(key, attributes[key] as string)
    // The server marks with an empty nonce what the policy is to allow.
    if (attributes.nonce === '') asset.nonce = nonce
    const twin = [...scripts, ...all('script,style,link')].find(
      // With `bundle`, one element holds several files.
      (other) => keyOf(other) === keyOf(asset) || other.dataset.holds?.includes(asset.dataset.holds || '/'),
    )
    if (twin) asset = twin
    else {
      if (attributes.type === 'text/adopted') adopt(code as string, attributes)
      else if (code) asset.textContent = code
      else {
        asset.loading = new Promise((done) => {
          for (const type of ['load', 'error']) asset.addEventListener(type, done)
        })
      }
      if (name === 'script') scripts.push(asset)
      document.head.append(asset)
    }
    loading.push(asset.loading)
  }
  return Promise.all(loading)
}

const watch = async ([when, selector, tags]: Lazy): Promise<void> => {
  let isLoaded: unknown
  const start = async (): Promise<void> => {
    isLoaded = await add(tags)
  }
  if (when === 'idle' || !all(selector)[0]) (self.requestIdleCallback || setTimeout)(start)
  else if (when === 'visible') {
    const observer = new IntersectionObserver((entries) => {
      if (entries.some((entry) => entry.isIntersecting)) start()
    })
    const observe = (): void => {
      observer.disconnect()
      for (const element of all(selector)) observer.observe(element)
    }
    observers[JSON.stringify([selector, tags])] = observe
    observe()
  } else {
    on<number>('pointerdown focusin click', async (event) => {
      const target = event.target as Element
      if (isLoaded || !target.closest(selector)) return
      // A click that comes before its handler is held back and played again.
      if (event.type === 'click') {
        event.preventDefault()
        event.stopImmediatePropagation()
      }
      await start()
      if (event.type === 'click') setTimeout(() => target.dispatchEvent(new MouseEvent('click', event)))
    })
  }
}

/** Resolves once the page's own scripts have run. They leave the body, or going back in history would run them again. */
const ready = new Promise((done) => on('DOMContentLoaded', done)).then(() => {
  scripts.push(...all('script'))
  for (const script of all('body script[data-once]')) script.remove()
})

const load = async ([styles, eager, lazy]: Plan): Promise<void> => {
  await ready
  await add([...styles, ...eager])
  lazy.map(watch)
}

/** Only our server can name the token in a header, so markup that imitates a plan is never read. */
const readPlan = (url: string, token: string | null, html: string): Plan =>
  JSON.parse((token && isOwn(url) && html.split(token)[1]) || '[[],[],[]]')

const withoutPlan = (html: string, token: string | null): string =>
  token ? (html.split(`<!--${token}`)[0] as string) : html

/** Gives the response's HTML once its stylesheets are in place. */
const receive = async (response: Response, schedule: (plan: Plan) => unknown): Promise<string> => {
  const html = await response.clone().text()
  const token = response.headers.get(HEADER)
  const plan = readPlan(response.url, token, html)
  await add(plan[0])
  schedule(plan)
  return withoutPlan(html, token)
}

on<HtmxRequest>('htmx:beforeSend htmx:historyCacheMiss', ({ detail }) => {
  const { xhr } = detail
  const swap = xhr.onload
  if (!isOwn(detail.path || detail.pathInfo.finalRequestPath)) return
  xhr.setRequestHeader(HEADER, '1')
  xhr.onload = async () => {
    const plan = readPlan(xhr.responseURL, xhr.getResponseHeader(HEADER), xhr.response)
    // Whether an error page is shown at all is known only afterwards.
    if (xhr.status < 400) await add(plan[0])
    swap.call(xhr)
    // No event tells of every delayed swap: one that deletes its target has nothing to bubble from.
    while (detail.target?.matches('.htmx-swapping')) await new Promise((done) => setTimeout(done))
    if (detail.path || xhr.outcome?.shouldSwap) load(plan)
  }
})

on<HtmxRequest>('htmx:beforeSwap', ({ detail }) => {
  detail.xhr.outcome = detail
  detail.serverResponse = withoutPlan(detail.serverResponse, detail.xhr.getResponseHeader(HEADER))
})

on<{ url: string; fetchOptions: { headers: Record<string, string> } }>(
  'turbo:before-fetch-request',
  ({ detail }) => {
    if (isOwn(detail.url)) detail.fetchOptions.headers[HEADER] = '1'
  },
)

// Turbo reads this property only to render, so a link that is merely prefetched loads nothing.
on<{ fetchResponse: { response: Response; isHTML: unknown } }>(
  'turbo:before-fetch-response',
  ({ detail: { fetchResponse } }) => {
    if (!fetchResponse.isHTML) return
    Object.defineProperty(fetchResponse, 'responseHTML', {
      get: () => receive(fetchResponse.response, (plan) => awaitingTurbo.push(plan)),
    })
  },
)

// A stream has no event for afterwards. It renders in the next frame.
on('turbo:render turbo:frame-render turbo:before-stream-render', () =>
  requestAnimationFrame(() => setTimeout(() => awaitingTurbo.splice(0).map(load))),
)

// Going back shows copies of the elements that were watched.
on('turbo:render htmx:historyRestore', () => Object.values(observers).map((observe) => observe()))

const global = self as { Pagewright?: object }
global.Pagewright = {
  ...global.Pagewright,
  load,
  async fetch(url: string, init?: RequestInit): Promise<Response> {
    const request = new Request(url, init)
    if (isOwn(request.url)) request.headers.set(HEADER, '1')
    const response = await fetch(request)
    // The timer lets the caller put the HTML in place first.
    response.text = () => receive(response, (plan) => setTimeout(load, 0, plan))
    return response
  },
}
