/** @module-tag slow */

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { setTimeout as sleep } from 'node:timers/promises'
import { createPagewright } from 'pagewright'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { createProject, writeFiles } from '../../support/project.ts'
import { DOCUMENT, parseTags } from '../../support/tags.ts'
import { buildWithVite, createViteProject, VITE_VERSIONS, viteConfig } from '../../support/vite.ts'
import { builtText, IMAGE, production, render } from '../build/built-site.ts'
import { createDevApp, eventually, listen, view } from './dev-app.ts'

const SMALL_IMAGE = '<svg xmlns="http://www.w3.org/2000/svg"/>'
const PRELOADING = {
  'views/home.ejs': view(`asset.css('a.css'); asset.preload('große Welle.svg'); asset.preload('small.svg')`),
  'a.css': 'a { top: url("große Welle.svg"); left: url(small.svg); right: url(other.svg) }',
  'große Welle.svg': IMAGE,
  'small.svg': SMALL_IMAGE,
  'other.svg': `${SMALL_IMAGE} `,
}

const urlsIn = (css) =>
  [...css.matchAll(/url\((?:"([^"]*)"|([^)]*))\)/g)].map((found) => found[1] ?? found[2])

async function start(root) {
  const { app, warnings } = createDevApp(root)
  const { origin } = await listen(app)
  const get = async (path, headers) => (await fetch(origin + path, { headers })).text()
  /** The URLs that the page preloads, and those in its stylesheet as a browser asks for them. */
  async function urls() {
    const links = parseTags(await get('/home')).head.map(({ attributes }) => attributes)
    const css = await get(links.find(({ rel }) => rel === 'stylesheet').href, { accept: 'text/css' })
    const inCss = urlsIn(css).map((url) => new URL(url, origin).href.replace(origin, ''))
    return { preloads: links.filter(({ rel }) => rel === 'preload').map(({ href }) => href), inCss }
  }
  return { get, urls, warnings }
}

describe.each(VITE_VERSIONS)('on Vite %i', (version) => {
  it('a preloaded file has the URL that it has in the CSS, also when it is small or has changed', async () => {
    const root = createViteProject(version, PRELOADING)
    const { get, urls } = await start(root)
    const first = await urls()
    expect(first.inCss).toEqual([...first.preloads, expect.stringMatching(/^data:/)])
    expect(await get(first.preloads[0])).toBe(IMAGE)

    writeFiles(root, {
      'small.svg': `${SMALL_IMAGE}\n`,
      'views/home.ejs': `${PRELOADING['views/home.ejs']}<% asset.preload('other.svg') %>`,
    })
    await eventually(async () => (await urls()).inCss[1]).toContain('?t=')
    const later = await urls()
    expect(later.inCss).toEqual(later.preloads)
  })

  it('so it has in the build, which a server in development mode points to', async () => {
    const root = await buildWithVite(createViteProject(version, PRELOADING))
    const { tags, styles } = render(production(root), (assets, page) => {
      assets.addStyleSheet('a', 'a.css')
      for (const file of ['große Welle.svg', 'small.svg']) page.addPreload(file)
    })
    const preloads = tags.filter(({ attributes }) => attributes.rel === 'preload')
    const stylesheet = new URL(styles[0], 'http://shop.test')
    expect(urlsIn(builtText(root, styles[0])).map((url) => new URL(url, stylesheet).href)).toEqual([
      ...preloads.map(({ attributes }) => new URL(attributes.href, stylesheet).href),
      expect.stringMatching(/^data:/),
    ])

    rmSync(join(root, 'a.css'))
    expect(await (await start(root)).get('/home')).toMatch(/not found.*There is a build in .*dist.*NODE_ENV/)
    writeFiles(root, { 'vite.config.js': "throw new Error('A plugin is not installed')" })
    const { get, warnings } = await start(root)
    await get('/home')
    expect(warnings).toEqual([expect.stringMatching(/^Vite could not start.*NODE_ENV=production/)])
  })

  it("a classic script gets the values of Vite's define", async () => {
    const root = createViteProject(version, {
      'vite.config.js': viteConfig({ rest: `define: { __RELEASE__: '"2.1"' }` }),
      'views/home.ejs': view(`asset.script('a.js'); asset.script('b.js', { inline: true })`),
      'a.js': 'var a = __RELEASE__',
      'b.js': 'var b = __RELEASE__',
    })
    const { get } = await start(root)
    const html = await get('/home')
    expect(html).toContain('var b = "2.1"')
    expect(await get(parseTags(html).body[0].attributes.src)).toContain('var a = "2.1"')
  })

  it('node --watch restarts the app for its own code only', async () => {
    const adapter = new URL('../../../src/adapters/node/public.ts', import.meta.url)
    const root = createViteProject(version, {
      'greeting.js': "export default 'one'",
      'server.js': `import { createServer } from 'node:http'
import { pagewright } from '${adapter}'
import greeting from './greeting.js'
const assets = pagewright({ root: import.meta.dirname, vite: true, mode: 'development' })
const server = createServer((req, res) => assets(req, res, () => res.end(greeting)))
server.listen(0, '127.0.0.1', () => console.log('port ' + server.address().port))`,
    })
    const child = spawn(process.execPath, ['--watch', '--import', 'tsx', 'server.js'], { cwd: root })
    onTestFinished(async () => void (child.kill() && (await once(child, 'exit'))))
    const ports = []
    createInterface(child.stdout).on('line', (line) => ports.push(...(line.match(/(?<=port )\d+/) ?? [])))
    const greeting = async () => (await fetch(`http://127.0.0.1:${ports.at(-1)}`)).text()

    await eventually(() => ports.length).toBe(1)
    expect(await greeting()).toBe('one')
    await sleep(1000)
    expect([await greeting(), ports.length]).toEqual(['one', 1])
    writeFiles(root, { 'greeting.js': "export default 'two'" })
    await eventually(() => ports.length).toBe(2)
  })
})

describe('a source that is missing in development mode', () => {
  function messageFor(files, mode) {
    const page = createPagewright({ root: createProject(files), mode }).createPage()
    page.assets.addStyleSheet('card', 'card.css')
    return () => page.inject(DOCUMENT)
  }

  it('points to a build by "pagewright build", and to NODE_ENV', () => {
    vi.stubEnv('NODE_ENV', 'staging')
    onTestFinished(() => void vi.unstubAllEnvs())
    const files = { '.pagewright/manifest.json': '{ "aheadOfTime": true }' }
    expect(messageFor(files)).toThrow(/NODE_ENV is not "production".*set NODE_ENV=production/)
  })

  it('does not point to a build that a server made for itself', () => {
    expect(messageFor({ '.pagewright/manifest.json': '{}' }, 'development')).toThrow(/must be installed\.$/)
  })
})
