import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { expect } from 'vitest'
import { openTab } from '../support/browser.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'

const { resolve } = createRequire(import.meta.url)
const HTMX_CONFIG = `<meta name="htmx-config" content='{"includeIndicatorStyles":false}'>`
/** The style of Turbo's progress bar, as docs/reference/fragments.md allows it. */
const TURBO_STYLE = /'sha256-[^']+'/.exec(readFileSync('docs/reference/fragments.md', 'utf8'))[0]
const LIBRARIES = {
  htmx: 'htmx.org/dist/htmx.min.js',
  'htmx-4': 'htmx4/dist/htmx.min.js',
  alpine: 'alpinejs/dist/cdn.min.js',
  stimulus: '@hotwired/stimulus/dist/stimulus.umd.js',
  turbo: '@hotwired/turbo/dist/turbo.es2017-umd.js',
}

/** Code that notes in the page that it ran. */
export const logs = (name) => `(self.log ||= []).push(${JSON.stringify(name)});`

export const documentOf = (body, head = '') =>
  `<!doctype html><html><head>${HTMX_CONFIG}${head}</head><body>${body}</body></html>`

/**
 * Opens `/` of an app with a nonce policy. Each route is a function of the asset helpers that gives HTML. Documents
 * load `library`. `before` is middleware, and `deploy()` restarts with changed files and options. What is under /slow/ is sent only after `release()`.
 */
export async function openApp({
  library,
  routes,
  files,
  mode = 'nonce',
  before,
  isProduction,
  usesEval,
  ...options
}) {
  const root = createProject({
    'card.css': '.card { color: rgb(1, 2, 3) }',
    'card.js': logs('card'),
    'site.js': logs('site'),
    ...files,
  })
  let release
  const released = new Promise((done) => {
    release = done
  })
  const app = express()
  app.get('/lib/:name.js', (req, res) => res.sendFile(resolve(LIBRARIES[req.params.name])))
  app.use('/public', express.static(root))
  app.use('/slow', (_req, _res, next) => released.then(() => next()), express.static(root))
  if (before) app.use(before)
  const directives = {
    'style-src': library === 'turbo' ? [TURBO_STYLE] : [],
    ...(usesEval && { 'script-src': ["'unsafe-eval'"] }),
  }
  const start = (newOptions) =>
    pagewright({
      root,
      csp: mode ? { mode, directives } : undefined,
      ...options,
      ...newOptions,
      ...(isProduction && { mode: 'production' }),
    })
  let middleware = start()
  app.use((req, res, next) => middleware(req, res, next))
  for (const [path, route] of Object.entries(routes)) {
    app.all(path, async (req, res) => {
      const html = await route(res.locals.asset, res, req)
      if (library && html?.startsWith('<!doctype'))
        res.locals.asset.script(`/lib/${library}.js`, { priority: true })
      if (html !== undefined) res.send(html)
    })
  }

  const origin = await serve(app)
  const { tab, problems } = await openTab()
  const requests = []
  tab.on('request', (request) => requests.push(new URL(request.url()).pathname))
  await tab.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) => console.error(`CSP: ${event.violatedDirective}`)),
  )
  await tab.goto(origin)
  const log = () => tab.evaluate(() => self.log ?? [])
  return {
    tab,
    origin,
    problems,
    release,
    deploy(changed, newOptions) {
      for (const [name, text] of Object.entries(changed)) writeFileSync(join(root, name), text)
      middleware = start(newOptions)
    },
    log,
    expectLog: (expected) => eventually(log).toEqual(expected),
    fetched: (name) => requests.filter((path) => path.includes(name)).length,
    // Found and read in one step: Turbo may replace its preview of a page in between, and a removed element has no style.
    async color(selector = '.card') {
      await tab.locator(selector).first().waitFor({ state: 'attached' })
      return tab.evaluate((selector) => getComputedStyle(document.querySelector(selector)).color, selector)
    },
    /** Lets frames, timers and idle callbacks that are due now run. */
    settle: () =>
      tab.evaluate(
        () =>
          new Promise((done) => requestAnimationFrame(() => requestIdleCallback(() => setTimeout(done, 50)))),
      ),
  }
}

export const eventually = (read, message) => expect.poll(read, { timeout: 15_000, message })
