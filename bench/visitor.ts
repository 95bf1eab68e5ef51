import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'
import { type Browser, chromium } from 'playwright-core'
import { createApp } from '../playground/app.ts'
import type { Benchmark } from './measure.ts'

const PAGES = ['/', '/shop', '/shop/moon-jar', '/kiln', '/visit', '/journal/']
const SETTLE_MS = 1000

const OBSERVE_SHIFTS = `
  self.layoutShift = 0
  new PerformanceObserver((list) => list.getEntries().forEach(({ value }) => { self.layoutShift += value }))
    .observe({ type: 'layout-shift', buffered: true })
`

interface Visit {
  /** The CSS and JavaScript files that the page fetched, by URL. */
  readonly files: ReadonlyMap<string, Buffer>
  readonly layoutShift: number
}

/** A first visit, with an empty cache, scrolled to the end so that lazy scripts count too. */
async function visit(browser: Browser, url: string): Promise<Visit> {
  const tab = await browser.newPage({ viewport: { width: 1280, height: 800 } })
  const files = new Map<string, Buffer>()
  tab.on('response', async (response) => {
    if (/\.(?:css|js)$/.test(response.url())) files.set(response.url(), await response.body())
  })
  await tab.addInitScript(OBSERVE_SHIFTS)
  if (!(await tab.goto(url))?.ok()) throw new Error(`${url} is not a page of the playground.`)
  await tab.waitForTimeout(SETTLE_MS)
  const layoutShift = Number(await tab.evaluate('layoutShift'))
  await tab.evaluate('scrollTo(0, document.body.scrollHeight)')
  await tab.waitForTimeout(SETTLE_MS)
  await tab.close()
  return { files, layoutShift }
}

function printRow(name: string, cells: readonly (string | number)[]): void {
  console.log(`  ${name.padEnd(18)}${cells.map((cell) => String(cell).padStart(10)).join('')}`)
}

/** Bytes, plain and gzipped, for CSS and then JavaScript. `bundled` compresses each kind as one file. */
function sizesOf(files: ReadonlyMap<string, Buffer>, bundled: boolean): number[] {
  return ['.css', '.js'].flatMap((type) => {
    const bodies = [...files].filter(([url]) => url.endsWith(type)).map(([, body]) => body)
    const whole = Buffer.concat(bodies)
    return [whole.length, (bundled ? [whole] : bodies).reduce((sum, body) => sum + gzipSync(body).length, 0)]
  })
}

/** What each playground page loads in Chromium, against one bundle of everything that these pages load. */
export const visitor: Benchmark = async () => {
  const server = (await createApp({ mode: 'production' })).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium' })
  const visits = new Map<string, Visit>()
  for (const path of PAGES) {
    visits.set(
      path,
      await visit(browser, `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`),
    )
  }
  await browser.close()
  server.close()

  console.log('\nWhat a visitor loads, in bytes')
  printRow('', ['CSS', 'gzipped', 'JS', 'gzipped', 'shift'])
  for (const [path, { files, layoutShift }] of visits)
    printRow(path, [...sizesOf(files, false), layoutShift.toFixed(3)])
  printRow(
    'one bundle of all',
    sizesOf(new Map([...visits.values()].flatMap(({ files }) => [...files])), true),
  )
  const measured = Math.max(...[...visits.values()].map(({ layoutShift }) => layoutShift))
  return [{ name: 'largest layout shift of a playground page', measured, atMost: 0.1 }]
}
