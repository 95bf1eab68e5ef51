import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, onTestFinished } from 'vitest'
import { describeWith } from './describe-with.ts'

const executablePath = [
  process.env.CHROMIUM_PATH,
  ...(process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
].find((path) => path && existsSync(path))

let launching

/** A suite that needs the system's Chromium. */
export function describeInBrowser(name, suite) {
  describeWith('Chromium (install it, or set CHROMIUM_PATH)', executablePath !== undefined, name, () => {
    afterAll(async () => {
      await (await launching)?.close()
      launching = undefined
    })
    suite()
  })
}

/** A fresh tab, closed after the test. `problems` collects console errors and uncaught exceptions. */
export async function openTab(options = {}) {
  launching ??= chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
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
