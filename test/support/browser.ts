import { onTestFinished, test } from 'vitest'
import { CHROMIUM, launchChromium } from './chromium.ts'
import { describeWith } from './describe-with.ts'

let launching

// One browser serves all files of a worker. Only a fixture hears of the worker's end.
// biome-ignore lint/correctness/noEmptyPattern: Vitest reads from the pattern which fixtures are needed.
const inWorker = test.extend('browser', { scope: 'worker' }, ({}, { onCleanup }) => {
  onCleanup(async () => (await launching)?.close())
})

/** A suite that needs the system's Chromium. */
export function describeInBrowser(name, ...rest) {
  const [suite, options = {}] = rest.reverse()
  describeWith('Chromium (install it, or set CHROMIUM_PATH)', CHROMIUM !== undefined, name, options, () => {
    inWorker.beforeAll(({ browser: _ }) => {})
    suite()
  })
}

/** A fresh tab, closed after the test. `problems` collects console errors and uncaught exceptions. */
export async function openTab(options = {}) {
  launching ??= launchChromium()
  const context = await (await launching).newContext(options)
  onTestFinished(() => context.close())
  const tab = await context.newPage()
  const problems = []
  tab.on('pageerror', (error) => problems.push(error.message))
  tab.on('console', (message) => {
    const isFavicon = message.location().url.endsWith('/favicon.ico')
    if (message.type() === 'error' && !isFavicon) problems.push(message.text())
  })
  return { tab, problems }
}
