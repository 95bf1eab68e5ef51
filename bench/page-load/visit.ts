import type { Browser, Page, Request } from 'playwright-core'
import type { Protocol } from './protocols.ts'

const VIEWPORT = { width: 1280, height: 800 }
const NETWORK = { offline: false, latency: 150, downloadThroughput: 1.6e6 / 8, uploadThroughput: 750e3 / 8 }

/** GOV.UK Frontend marks each element that it initialises. An observer hears of it when that script has ended. */
const OBSERVE = `
  self.seen = { scriptsRun: 0, layoutShift: 0 }
  new MutationObserver((changes) => {
    if (changes.some(({ attributeName }) => attributeName.endsWith('-init'))) seen.scriptsRun = performance.now()
  }).observe(document, { subtree: true, attributes: true })
  new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => { seen.layoutShift += value }))
    .observe({ type: 'layout-shift', buffered: true })
  self.painted = new Promise((resolve) => new PerformanceObserver((list) => {
    for (const { startTime } of list.getEntriesByName('first-contentful-paint')) resolve(startTime)
  }).observe({ type: 'paint', buffered: true }))
`

const READ_TIMES = `(async () => {
  const firstPaint = await painted
  await document.fonts.ready
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
  return { ...seen, firstPaint, protocol: performance.getEntriesByType('navigation')[0].nextHopProtocol }
})()`

/** Minifiers spell a zero and the value of a custom property differently. What that does shows where it is used. */
const READ_OUTCOME = `({
  styles: [...document.querySelectorAll('html, body, body :not(script, link, style)')].flatMap((element) =>
    ['', '::before', '::after'].map((pseudo) => {
      const style = getComputedStyle(element, pseudo)
      const names = pseudo && style.content === 'none' ? [] : [...style].filter((name) => !name.startsWith('--'))
      const label = element.localName + '.' + element.getAttribute('class') + pseudo
      return [label, ...names.map((name) => name + ': ' + style.getPropertyValue(name))]
        .join('\\n').replaceAll(location.origin, '').replaceAll(' 0%', ' 0px')
    })),
  components: [...document.querySelectorAll('[data-module]')].map((element) =>
    [element.dataset.module, element.hasAttribute('data-' + element.dataset.module + '-init')]),
})`

/** Times are in milliseconds from the start of the navigation. */
export interface Load {
  readonly firstPaint: number
  readonly scriptsRun: number
  readonly layoutShift: number
  /** Those that the cache did not answer, with the page itself, fonts and images. */
  readonly requests: number
  readonly bytes: number
  readonly protocol: Protocol
}

export interface Outcome {
  /** For each element and pseudo-element, a line that names it and a line for each computed property. */
  readonly styles: readonly string[]
  readonly components: readonly (readonly [name: string, isInitialised: boolean])[]
}

/** Loads the pages one after the other on a slow connection, starting with an empty cache. */
export function timeVisit(browser: Browser, urls: readonly string[]): Promise<Load[]> {
  return inNewTab(browser, async (tab) => {
    const session = await tab.context().newCDPSession(tab)
    const sizes: number[] = []
    session.on('Network.loadingFinished', ({ encodedDataLength }) => {
      if (encodedDataLength > 0) sizes.push(encodedDataLength)
    })
    await session.send('Network.enable')
    await session.send('Network.emulateNetworkConditions', NETWORK)
    const loads: Load[] = []
    for (const url of urls) {
      await tab.goto(url)
      const times = await tab.evaluate<Omit<Load, 'requests' | 'bytes'>>(READ_TIMES)
      loads.push({ ...times, requests: sizes.length, bytes: sizes.splice(0).reduce((a, b) => a + b, 0) })
    }
    return loads
  })
}

/** What the page has become once all has loaded. */
export function outcomeOf(browser: Browser, url: string): Promise<Outcome> {
  return inNewTab(browser, async (tab) => {
    await tab.goto(url)
    await tab.evaluate(READ_TIMES)
    return tab.evaluate<Outcome>(READ_OUTCOME)
  })
}

async function inNewTab<Result>(browser: Browser, work: (tab: Page) => Promise<Result>): Promise<Result> {
  const tab = await browser.newPage({ viewport: VIEWPORT })
  const problems: string[] = []
  tab.on('pageerror', ({ message }) => problems.push(message))
  tab.on('requestfailed', (request) => problems.push(`${request.url()} failed.`))
  tab.on('response', (response) => {
    if (response.status() >= 400) problems.push(`${response.url()} gave ${response.status()}.`)
  })
  const unanswered = new Set<Request>()
  tab.on('request', (request) => unanswered.add(request))
  tab.on('requestfinished', (request) => unanswered.delete(request))
  await tab.addInitScript(OBSERVE)
  const result = await work(tab).catch((cause: unknown) => {
    const waiting = Array.from(unanswered, (request) => `${request.url()} has no answer.`)
    throw new Error(['The page did not load.', ...problems, ...waiting].join('\n'), { cause })
  })
  await tab.close()
  if (problems.length > 0) throw new Error(problems.join('\n'))
  return result
}
