import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { getRequestListener } from '@hono/node-server'
import express from 'express'
import { Hono } from 'hono'
import { secureHeaders } from 'hono/secure-headers'
import { createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import * as forHono from 'pagewright/hono'
import { describe, expect, it, onTestFinished } from 'vitest'
import { cli } from '../cli/cli.ts'
import { FRAMEWORKS, startApp } from '../support/frameworks.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { itMatrix, SLOW } from '../support/slow.ts'
import { assetsIn, parseTags } from '../support/tags.ts'
import { builtOnce, documentOf, namingAll, projectFor, startBundled, use } from './bundled-app.ts'

const FILES = namingAll({
  'a.css': 'a { order: 1 }',
  'b.css': 'b { order: 2 }',
  'a.js': `import { word } from './lib/word.js'; self.a = word`,
  'b.js': `import { word } from './lib/word.js'; self.b = word`,
  'lib/word.js': `export const word = 'shared word' + Math.random()`,
})
const PAGE = ['a.css', 'b.css', 'a.js', 'b.js']
const JOINED = {
  head: [expect.stringMatching(/page-.*\.js$/), 'a{order:1}b{order:2}'],
  body: [expect.stringMatching(/page-.*\.js$/)],
}

/** The build stands still until the project has a file named `go`. */
const GATE = `const { existsSync } = require('node:fs')
module.exports = { plugins: [{ postcssPlugin: 'gate', async Once() {
  while (existsSync(__filename) && !existsSync(__dirname + '/go')) await new Promise((done) => setTimeout(done, 10))
} }] }`

const start = (root, routes = { '/': PAGE }, options = {}) =>
  startBundled({ builder: 'esbuild', root }, routes, options)
const manifestIn = (root) => join(root, '.pagewright/manifest.json')

itMatrix(FRAMEWORKS)('has only pages with assets wait for the build in %s', async (framework) => {
  const root = projectFor('esbuild', { ...FILES, 'postcss.config.cjs': GATE })
  let waiting = 0
  const handle = ({ assets, url }) => {
    if (url === '/plain') return { body: documentOf('Plain') }
    assets
      .addStyleSheet('a', 'a.css')
      .addStyleSheet('b', 'b.css')
      .addJavaScript('a', 'a.js')
      .addJavaScript('b', 'b.js')
    if (url === '/health') return { body: 'ok' }
    waiting++
    return {
      body: url === '/stream' ? Readable.from(documentOf('<p>Text</p>').split(/(?=<p>)/)) : documentOf(),
    }
  }
  const { origin, errors } = await startApp(framework, {
    pw: createPagewright({ root, mode: 'production', bundle: true }),
    root,
    handle,
  })
  const textOf = async (path) => (await fetch(origin + path)).text()
  const pages = ['/page', '/stream'].map(textOf)
  await expect.poll(() => waiting, { timeout: 30_000 }).toBe(2)
  expect([await textOf('/health'), await textOf('/plain')]).toEqual(['ok', documentOf('Plain')])
  expect(existsSync(manifestIn(root))).toBe(false)

  writeFiles(root, { go: '' })
  expect(assetsIn(await pages[0])).toEqual(JOINED)
  expect(assetsIn(await pages[1])).toEqual({ head: [JOINED.head[1]], body: JOINED.body })
  const script = await fetch(origin + assetsIn(await pages[0]).body[0])
  expect((await script.text()).match(/shared word/g)).toHaveLength(1)
  expect(errors).toEqual([])
})

it('lets a health check pass the page cache during the build, and shows a waiting page as ended', async () => {
  const root = projectFor('esbuild', { ...FILES, 'postcss.config.cjs': GATE })
  const ended = []
  const app = express().use(pagewright({ root, mode: 'production', bundle: true }), pageCache())
  app.get('/health', (_, res) => res.json('ok'))
  app.get('/', (_, res) => {
    use(res.locals.asset, PAGE)
    ended.push(res.send(documentOf()).writableEnded)
  })
  const origin = await serve(app)
  const page = fetch(origin).then((response) => response.text())
  await expect.poll(() => ended, { timeout: 30_000 }).toEqual([true])
  expect(await (await fetch(`${origin}/health`)).json()).toBe('ok')
  writeFiles(root, { go: '' })
  expect(assetsIn(await page)).toEqual(JOINED)
  expect([await (await fetch(origin)).text(), ended]).toEqual([await page, [true]])
})

itMatrix(['/shop', '/'])(
  'serves the bundle of a sub-app at %s, and leaves the app its own URLs',
  async (mount) => {
    const inner = express().use(pagewright({ root: createProject(FILES), mode: 'production', bundle: true }))
    inner.get('/', (_, res) => res.send(documentOf(void use(res.locals.asset, PAGE))))
    const own = '/files/page-20261221-home-0123456789ab.css'
    const outer = express().use(pagewright({ root: createProject(), mode: 'production' }))
    const origin = await serve(outer.get(own, (_, res) => res.json('own')).use(mount, inner))
    const [script] = assetsIn(await (await fetch(origin + mount)).text()).body
    expect(await (await fetch(origin + script)).text()).toContain('shared word')
    expect(await (await fetch(origin + own)).json()).toBe('own')
  },
)

it('waits for the build without a server too', () => {
  const page = createPagewright({ root: createProject(FILES), mode: 'production', bundle: true }).createPage()
  page.assets
    .addStyleSheet('a', 'a.css')
    .addStyleSheet('b', 'b.css')
    .addJavaScript('a', 'a.js')
    .addJavaScript('b', 'b.js')
  expect(assetsIn(page.inject(documentOf()))).toEqual(JOINED)
})

it('keeps a tag for each asset in development', async () => {
  const { head, body } = assetsIn(
    await (await start(createProject(FILES), undefined, { mode: 'development' })).html(),
  )
  expect([head.filter((url) => url.endsWith('.css')).length, body.length]).toEqual([2, 2])
})

it('reuses the build after a restart, until a source, a template or an option changes', SLOW, async () => {
  const root = createProject(FILES)
  const restart = async (options) => {
    const html = await (await start(root, undefined, options)).html()
    return { html, written: statSync(manifestIn(root)).ino }
  }
  const first = await restart()
  expect(await restart()).toEqual(first)
  writeFiles(root, { 'b.css': 'b { order: 3 }' })
  expect((await restart()).html).toContain('b{order:3}')
  writeFiles(root, { 'c.css': '', 'views/more.ejs': `<% asset.css('c.css') %>` })
  await restart()
  expect(JSON.parse(readFileSync(manifestIn(root), 'utf8')).sources.style).toHaveProperty(['c.css'])
  expect((await restart({ minify: false })).html).toContain('order: 3')
})

it('builds a source that discovery missed by itself, and says once where to list it', SLOW, async () => {
  const root = createProject({ ...FILES, 'themes/dark.css': 'd { order: 4 }' })
  const routes = { '/': ['a.css', 'themes/dark.css'], '/typo': ['themes/drak.css'] }
  const app = await start(root, routes)
  await app.html()
  const [, url] = assetsIn(await app.html()).head
  expect(await (await fetch(app.origin + url)).text()).toContain('order:4')
  expect(app.messages).toEqual([expect.stringMatching(/themes\/dark\.css.*"entries"/)])
  expect(await app.html('/typo')).toContain('Did you mean themes/dark.css?')

  const listed = await start(root, routes, { bundle: { entries: 'themes/*.css' } })
  expect([assetsIn(await listed.html()).head, listed.messages]).toEqual([['a{order:1}d{order:4}'], []])
})

it('fails only the pages of a source that cannot be built', async () => {
  const root = createProject(namingAll({ 'a.js': 'export {}; self.a = 1', 'bad.js': 'export {}\nlet (' }))
  const app = await start(root, { '/': ['a.js'], '/bad': ['bad.js'] })
  expect(assetsIn(await app.html()).body).toEqual(JOINED.body)
  expect(await app.html('/bad')).toContain('bad.js:2')
  expect(app.messages).toEqual([expect.stringContaining('bad.js:2')])
})

it.each([
  [{ inlineCSS: 1 }, 'Did you mean inlineCss?'],
  [{ inlineCss: true }, 'a number of bytes, or false'],
  ['yes', 'true, false or an object'],
])('refuses the option bundle: %j', (bundle, advice) =>
  expect(() => createPagewright({ bundle })).toThrow(advice),
)

describe('pagewright build', () => {
  it('shows the sizes, and leaves a server that needs no sources and writes nothing', async () => {
    const cwd = createProject(FILES)
    const { code, stdout } = await cli(['build'], { cwd })
    expect(code).toBe(0)
    expect(stdout).toMatch(/Size +Brotli\n(?:.*\n)*a\.css +\d+ B +\d+ B\n(?:.*\n)*All 5 files/)

    const root = createProject({ 'views/all.ejs': FILES['views/all.ejs'] })
    cpSync(join(cwd, '.pagewright'), join(root, '.pagewright'), { recursive: true })
    const listing = () => readdirSync(root, { recursive: true })
    const before = listing()
    const app = await start(root, { '/': PAGE, '/missed': ['c.css'] }, { bundle: { inlineCss: false } })
    const { head } = assetsIn(await app.html())
    const texts = await Promise.all(head.map(async (url) => (await fetch(app.origin + url)).text()))
    expect(texts).toEqual(['a{order:1}b{order:2}', expect.stringContaining('shared word')])
    expect(await app.html('/missed')).toMatch(/"entries".*npx pagewright build/)
    expect([listing(), app.messages]).toEqual([before, []])
  })

  it('names each error, and keeps the last build', async () => {
    const cwd = createProject(FILES)
    await cli(['build'], { cwd })
    const manifest = readFileSync(manifestIn(cwd), 'utf8')
    writeFiles(cwd, { 'a.js': `import './nowhere.js'` })
    rmSync(join(cwd, 'b.css'))
    const { code, stderr } = await cli(['build'], { cwd })
    expect(code).toBe(1)
    expect(stderr).toMatch(/views\/all\.ejs:2: .*b\.css.*\n.*nowhere\.js.*\n.*2 errors/)
    expect(readFileSync(manifestIn(cwd), 'utf8')).toBe(manifest)
  })

  it('is replaced, with a warning, when the sources have changed since', SLOW, async () => {
    const root = createProject(FILES)
    await cli(['build'], { cwd: root })
    writeFiles(root, { 'b.css': 'b { order: 3 }' })
    const app = await start(root)
    await expect
      .poll(() => app.messages, { timeout: 30_000 })
      .toEqual([expect.stringContaining('npx pagewright build')])
    expect(await app.html()).toContain('b{order:3}')
  })

  it('leaves an app with Vite to Vite', async () => {
    const cwd = createProject({ 'pagewright.config.mjs': 'export const pagewright = { vite: true }' })
    expect(await cli(['build'], { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('"vite build"'),
    })
  })
})

describe('a policy that is set after the page is filled', () => {
  const project = builtOnce('esbuild', FILES)
  const options = { mode: 'production', bundle: true }
  const tagAt = async (origin) => parseTags(await (await fetch(origin)).text()).head[0].tag

  it('ends inlining, with a warning', async () => {
    const warnings = []
    const app = express().use((_, res, next) => {
      const { writeHead } = res
      res.writeHead = (status) =>
        writeHead.call(res, status, { 'content-security-policy': "style-src 'self'" })
      next()
    })
    const assets = pagewright({
      ...options,
      root: project.root,
      logger: { warn: (text) => warnings.push(text), error() {} },
    })
    onTestFinished(assets.close)
    const origin = await serve(
      app.use(assets, (_, res) => res.send(documentOf(void use(res.locals.asset, ['a.css'])))),
    )
    expect([await tagAt(origin), await tagAt(origin)]).toEqual(['style', 'link'])
    expect(warnings).toEqual([expect.stringContaining('inlineCss: false')])
  })

  it("is foreseen from Hono's secureHeaders()", async () => {
    const assets = forHono.pagewright({ ...options, root: project.root })
    onTestFinished(assets.close)
    const app = new Hono().use(secureHeaders({ contentSecurityPolicy: { styleSrc: ["'self'"] } }), assets)
    app.get('/', (c) => c.var.assets.addStyleSheet('a', 'a.css') && c.html(documentOf()))
    expect(await tagAt(await serve(getRequestListener(app.fetch)))).toBe('link')
  })
})
