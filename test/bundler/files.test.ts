/** @module-tag slow */

import { cpSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import ejs from 'ejs'
import express from 'express'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createAssetHelpers } from 'pagewright/viewhelpers'
import { expect, it, onTestFinished } from 'vitest'
import { DAY_MS, pruneViteBuild, Sweep } from '../../src/pipeline/index.ts'
import { describeInBrowser } from '../support/browser.ts'
import { passDays } from '../support/clock.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { buildWithVite, createViteProject, INSTALLED, viteConfig } from '../support/vite.ts'
import { build, documentOf, logs, projectFor, visit } from './bundled-app.ts'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'

const FILES = {
  'views/page.ejs': documentOf(`<div id="map" style="height: 200px"></div>
    <% asset.css('leaflet/dist/leaflet.css'); asset.script('leaflet/dist/leaflet.js') %>
    <% asset.inlineScript("L.marker([0, 0]).addTo(L.map('map').setView([0, 0], 3))") %>
    <% asset.script('editor/editor.js'); asset.script(asset.folder('files/tool') + 'tool.js') %>
    <img src="<%= asset.url('files/Größe 100% #1.svg?v=1#top') %>">
    <img src="<%= asset.url('files/logo.svg?v=1#top') %>">
    <img src="<%= asset.folder('files/tool') + encodeURIComponent('ä 100% #1.svg') %>">
    <a href="<%= asset.url('files/data.json') %>"></a><a href="<%= asset.url('files/print.css') %>"></a>
    <script type="module">import { name } from '<%= asset.url('files/module.ts') %>'; (self.log ||= []).push(name)</script>`),
  'files/Größe 100% #1.svg': SVG,
  'files/logo.svg': `${SVG}\n`,
  'files/data.json': '{"a":1}',
  'files/print.css': 'a { color: red }',
  'files/module.ts': "export const name: string = 'module'",
  'files/tool/tool.js': logs('tool'),
  'files/tool/ä 100% #1.svg': SVG,
  'node_modules/editor/package.json': '{}',
  'node_modules/editor/editor.js': `document.head.append(Object.assign(document.createElement('script'), { src: new URL('lang/en.js', document.currentScript.src) }))`,
  'node_modules/editor/lang/en.js': logs('language'),
}

describeInBrowser('files and folders, below a mount path', () => {
  it.each([
    ['on demand', undefined, {}],
    ['with bundle', undefined, { bundle: true }],
    ['built ahead', 'esbuild', { bundle: true, integrity: true }],
    ['built by Vite 7', 'Vite 7', { vite: true, integrity: true }],
    ['built by Vite 8, with bundle', 'Vite 8', { vite: true, bundle: true }],
    ["from Vite's development server", undefined, { vite: true, mode: 'development' }],
  ])('load %s', async (_, builder, options) => {
    const root = projectFor(builder, FILES)
    cpSync(join(INSTALLED, 'leaflet/dist'), join(root, 'node_modules/leaflet/dist'), { recursive: true })
    if (builder) {
      await build(builder, root)
      for (const name of ['files', 'node_modules/editor', 'node_modules/leaflet'])
        rmSync(join(root, name), { recursive: true })
    }
    const messages = []
    const note = (message) => messages.push(message)
    const assets = pagewright({ root, mode: 'production', logger: { warn: note, error: note }, ...options })
    onTestFinished(() => assets.close())
    const shop = express().set('views', join(root, 'views')).engine('ejs', ejs.renderFile).use(assets)
    shop.get('/deep/page', (_req, res) => res.render('page.ejs'))

    const { tab, problems, log } = await visit(`${await serve(express().use('/shop', shop))}/shop/deep/page`)
    await expect.poll(async () => (await log()).sort()).toEqual(['language', 'module', 'tool'])
    const loaded = () => tab.$$eval('img', (images) => images.map(({ naturalWidth }) => naturalWidth))
    // The marker's shadow, the marker, and the page's own three.
    await expect.poll(loaded).toEqual([41, 25, 9, 9, 9])
    const linked = await tab.$$eval('body > a', (links) =>
      Promise.all(links.map(async ({ href }) => (await fetch(href)).text())),
    )
    expect(linked).toEqual(['{"a":1}', expect.stringMatching(/^a ?\{\s*color: ?red/)])
    expect([problems, messages]).toEqual([[], []])
  })
})

it('gives the URLs of files and folders while the first bundle is built, and the same ones afterwards', async () => {
  const root = createProject({
    'page.ejs': "<%= asset.url('a.svg'), asset.folder('lib') %>",
    'a.svg': SVG,
    'lib/a.js': '',
  })
  const pw = createPagewright({ root, mode: 'production', bundle: true })
  const asset = createAssetHelpers(() => pw.createPage())
  const urls = () => [asset.url('a.svg'), asset.folder('lib')]
  const early = urls()
  const building = pw.ownBuild.pending()
  expect(building).toBeInstanceOf(Promise)
  await building
  expect(urls()).toEqual(early)
})

it("prunes the folder of an earlier Vite build, and keeps the current one's", async () => {
  const root = createViteProject(8, {
    'vite.config.js': viteConfig({ rest: 'build: { emptyOutDir: false }' }),
    'page.ejs': "<%= asset.folder('lib') %>",
    'lib/a.js': '1',
  })
  const folders = () => readdirSync(join(root, 'dist/assets')).filter((name) => name.endsWith('.dir'))
  await buildWithVite(root)
  const [old] = folders()
  writeFiles(root, { 'lib/a.js': '2' })
  await buildWithVite(root)
  const current = folders().filter((name) => name !== old)
  expect(folders()).toHaveLength(2)
  passDays(40)
  await pruneViteBuild(join(root, 'dist'), new Sweep(30 * DAY_MS))
  expect(folders()).toEqual(current)
})
