import express from 'express'
import { pagewright } from 'pagewright/express'
import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { buildAhead } from '../../src/bundler/index.ts'
import { checkOptions } from '../../src/options.ts'
import { openTab } from '../support/browser.ts'
import { serve } from '../support/serve.ts'
import { buildWithVite, createViteProject } from '../support/vite.ts'

export const BUILDERS = ['esbuild', 'Vite 8', 'Vite 7']

/** Code that notes in the page that it ran. */
export const logs = (name) => `(self.log ||= []).push(${JSON.stringify(name)});`

/** Text that neither a minifier nor gzip can shrink much. */
export function noise(length) {
  let state = 1
  const next = () => {
    state = (state * 48271) % 2147483647
    return (state % 36).toString(36)
  }
  return Array.from({ length }, next).join('')
}

/** A template for discovery that names each stylesheet and script outside `lib`. */
export function namingAll(files, more = '') {
  const calls = Object.keys(files)
    .filter((name) => /^(?!lib\/|node_modules\/).*\.(?:s?css|[jt]s)$/.test(name))
    .map((name) => `<% asset.${name.endsWith('css') ? 'css' : 'script'}('${name}') %>`)
  return { 'views/all.ejs': calls.join('\n') + more, ...files }
}

export async function build(builder, root) {
  if (builder !== 'esbuild') return buildWithVite(root)
  const { errors } = await buildAhead({ ...checkOptions({ root, mode: 'production' }) }, () => {})
  if (errors.length > 0) throw new Error(errors.join('\n'))
  return root
}

export const projectFor = (builder, files, cleanUp) =>
  createViteProject(builder === 'Vite 7' ? 7 : 8, files, cleanUp)

/** Builds the files once for the tests of a suite. */
export function builtOnce(builder, files) {
  const project = { builder, root: '' }
  let remove
  beforeAll(async () => {
    project.root = projectFor(builder, files, (cleanUp) => {
      remove = cleanUp
    })
    await build(builder, project.root)
  })
  afterAll(() => remove())
  return project
}

export const documentOf = (body = '', head = '') =>
  `<!doctype html><html><head>${head}</head><body>${body}</body></html>`

/** Registers each source as a template would. One that is a list has options. */
export function use(asset, sources) {
  for (const [source, options] of sources.map((each) => [each].flat())) {
    asset[source.endsWith('css') ? 'css' : 'script'](source, options)
  }
}

/** An Express app on the project. A route is a list of sources, or a function of the helpers that gives HTML. */
export async function startBundled({ builder, root }, routes, { before = [], ...options } = {}) {
  const messages = []
  const note = (message) => messages.push(message)
  const vite = builder !== 'esbuild'
  const assets = pagewright({
    root,
    mode: 'production',
    bundle: true,
    vite,
    logger: { warn: note, error: note },
    ...options,
  })
  onTestFinished(() => assets.close())
  const app = express().use([before, assets].flat())
  for (const [path, route] of Object.entries(routes)) {
    app.get(path, async (_, res) => {
      if (Array.isArray(route)) use(res.locals.asset, route)
      const html = Array.isArray(route) ? documentOf('<p>Text</p>') : await route(res.locals.asset, res)
      if (html !== undefined) res.send(html)
    })
  }
  app.use((error, _req, res, _next) => res.status(500).send(error.message))
  const origin = await serve(app)
  return { origin, messages, html: async (path = '/') => (await fetch(origin + path)).text() }
}

/** Opens a page in Chromium. `fetched(type)` gives the paths of the requests for such files. */
export async function visit(url) {
  const { tab, problems } = await openTab()
  const requests = []
  tab.on('request', (request) => requests.push(request.url()))
  await tab.goto(url)
  return {
    tab,
    problems,
    log: () => tab.evaluate(() => self.log ?? []),
    fetched: (type) => requests.filter((path) => path.endsWith(type)),
    style: (name, selector = 'p') =>
      tab.$eval(selector, (element, name) => getComputedStyle(element).getPropertyValue(name), name),
  }
}
