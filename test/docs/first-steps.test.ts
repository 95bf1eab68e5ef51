import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { assetsIn, parseTags } from '../support/tags.ts'
import { filesOf, repository, sample } from './markdown.ts'
import { enterProject, run, runServer, textAt } from './run-sample.ts'

const GUIDE = 'docs/guides/start.md'
const files = filesOf(GUIDE)

/** The guide's server, with the middleware's line of a later step. */
const serverWith = (text, guide = GUIDE) =>
  files['server.js'].replace(/^app\.use\(.*\n/m, sample(guide, text))

/** In production the samples bundle: the CSS is inline, and the script is announced before it. */
async function expectBundledCards(origin) {
  const { head, body } = assetsIn(await textAt(origin))
  expect([head, body.length]).toEqual([[body[0], expect.stringContaining('.card{')], 1])
  expect(await textAt(origin, body[0])).toContain('querySelectorAll(')
}

async function expectCards(origin) {
  const html = await textAt(origin)
  const { head, body } = assetsIn(html)
  expect(html.match(/<article class="card">/g)).toHaveLength(2)
  expect([head.length, body.length]).toEqual([1, 1])
  expect(await textAt(origin, head[0])).toContain('.card')
  expect(await textAt(origin, body[0])).toContain('querySelectorAll(')
}

async function deploy() {
  const root = enterProject(files)
  const { default: config } = await run(files['vite.config.js'])
  await build({ ...config, root, configFile: false, logLevel: 'silent' })
  rmSync('components', { recursive: true })
  vi.stubEnv('NODE_ENV', 'production')
}

it("runs the README's example", async () => {
  const readme = filesOf('README.md')
  const home = `<!doctype html><html><head></head><body>${"<%- include('card') %>".repeat(2)}</body></html>`
  enterProject({ ...files, ...readme, 'views/home.ejs': home })
  await expectCards((await runServer(readme['server.js'])).origin)
})

describe('getting started', () => {
  it('adds Pagewright to an EJS app', async () => {
    enterProject(files)
    await expectCards((await runServer(files['server.js'])).origin)
  })

  it('serves the Vite build without the sources', async () => {
    await deploy()
    await expectBundledCards((await runServer(serverWith('vite: true }'))).origin)
  })

  it('keeps a server that is compiled to dist, and finds the build beside it', async () => {
    const root = enterProject({ ...files, 'src/server.ts': '', 'dist/server.js': '' })
    const { default: config } = await run(files['vite.config.ts'])
    await build({ ...config, root, configFile: false, logLevel: 'silent' })
    expect(existsSync('dist/server.js')).toBe(true)
    vi.stubEnv('NODE_ENV', 'production')
    rmSync('components', { recursive: true })
    await expectBundledCards((await runServer(serverWith('vite: true }'))).origin)
  })

  it('turns on a policy that allows the script', async () => {
    await deploy()
    const server = serverWith("csp: 'nonce'", 'docs/guides/go-to-production.md')
    const response = await fetch((await runServer(server)).origin)
    const { nonce } = parseTags(await response.text()).body.at(-1).attributes
    expect(response.headers.get('content-security-policy')).toContain(`'nonce-${nonce}'`)
  })
})

it("lays out the site guide's page with its Fluid template", async () => {
  const guide = 'docs/reference/site-media.md'
  const { 'setup.typoscript': setup, ...others } = filesOf('docs/reference/site.md')
  enterProject({
    ...others,
    'setup.typoscript': setup.replace(/^page\.[12]0.*\n/gm, '') + sample(guide, 'FLUIDTEMPLATE'),
    'templates/Page.html': sample(guide, '<nav>'),
    'fileadmin/photo.png': readFileSync(join(repository, 'docs/inspector.png')),
  })
  const { origin, site, database } = await runServer(others['server.js'], ['site', 'database'])
  onTestFinished(() => database.close())
  await site
    .dataHandler({ admin: true })
    .run({ data: { pages: { NEW1: { pid: 1, title: 'Shop', hidden: 0 } } } })

  const html = await textAt(origin)
  expect(html).toContain('<nav><a href="/shop">Shop</a></nav>\n<h1>Home</h1>')
  expect(html).toMatch(/<img [^>]*_processed_[^>]*width="200"/)
  expect(html).toContain('<p>Welcome</p>')
})
