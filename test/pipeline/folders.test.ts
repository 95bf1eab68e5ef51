import { mkdirSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import { pathToFileURL } from 'node:url'
import express from 'express'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { createAssetHelpers } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { DAY_MS, pruneOutDir, Sweep } from '../../src/pipeline/index.ts'
import { passDays } from '../support/clock.ts'
import { rawRequest } from '../support/express-app.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { thrownBy } from '../support/thrown-by.ts'

const LOADS_NEIGHBOUR = `document.head.append(Object.assign(document.createElement('script'), { src: new URL('lang/en.js', document.currentScript.src) }))`

function open(root, options = {}) {
  const logged = []
  const logger = { warn: (text) => logged.push(text), error: (text) => logged.push(text) }
  const outDir = join(root, 'out')
  const pw = createPagewright({ root, outDir, mode: 'production', logger, ...options })
  const filesOf = (url) => {
    const folder = join(outDir, url.match(/[^/]+\.dir/)[0])
    return readdirSync(folder, { recursive: true, withFileTypes: true })
      .flatMap((entry) => (entry.isFile() ? relative(folder, join(entry.parentPath, entry.name)) : []))
      .sort()
  }
  const asset = createAssetHelpers(() => pw.createPage())
  return { asset, logged, outDir, filesOf, listen: () => serve(express().use(pagewright(pw))) }
}

describe('asset.folder', () => {
  it('gives one URL for every spelling of a folder, and leaves a URL as it is but for its slash', () => {
    const root = createProject({ 'lib/v1.2/a.js': '' })
    const { asset } = open(root, { extensions: { lib: 'lib' } })
    const url = asset.folder('lib/v1.2')
    expect(url).toMatch(/^\/_pagewright\/v1-2-[\da-f]{16}\.dir\/$/)
    for (const source of ['lib/v1.2/', 'lib\\v1.2', 'EXT:lib/v1.2', pathToFileURL(join(root, 'lib/v1.2/'))])
      expect(asset.folder(source)).toBe(url)
    expect(asset.forTemplate(join(root, 'lib/v1.2/page.ejs')).folder('.')).toBe(url)
    expect(asset.folder('https://cdn.example/editor')).toBe('https://cdn.example/editor/')
  })

  it('leaves out hidden files, server code and secrets', () => {
    const others =
      '.env .git/a.json node_modules/a/a.js package.json a.php a.ts a.ejs a.pem a.sqlite vite.config.js'
    const { asset, filesOf } = open(
      createProject({
        ...Object.fromEntries(others.split(' ').map((name) => [`lib/${name}`, ''])),
        'lib/server.js': "import express from 'express'",
        'lib/old-server.js': "const fs = require('fs')",
        'lib/account.json': JSON.stringify({ key: `-----BEGIN PRIVATE KEY-----\n${'A'.repeat(64)}` }),
        'lib/a.js': "import { b } from './b.js'",
        'lib/tests/a.html': '',
        'node_modules/@maps/viewer/a.js': "var fs = require('fs')",
        'node_modules/@maps/viewer/samples/index.html': '',
      }),
    )
    expect(filesOf(asset.folder('lib'))).toEqual(['a.js', 'tests/a.html'])
    expect(filesOf(asset.folder('@maps/viewer'))).toEqual(['a.js'])
  })

  it('follows a link that stays inside, and refuses one that leads out', () => {
    const root = createProject({ 'lib/a/a.js': '', 'other/a.js': '', 'config.json': '{}' })
    symlinkSync(join(root, 'lib/a'), join(root, 'lib/b'))
    symlinkSync(join(root, 'lib'), join(root, 'lib/a/circle'))
    symlinkSync(join(root, 'config.json'), join(root, 'other/b.json'))
    const { asset, filesOf } = open(root)
    expect(filesOf(asset.folder('lib'))).toEqual(['a/a.js', 'b/a.js'])
    expect(thrownBy(() => asset.folder('other'))).toMatchObject({
      code: 2404,
      message: expect.stringContaining('b.json'),
    })
  })

  it.each([
    ['./', 2403, 'holds the root'],
    ['EXT:shop/', 2403, 'holds the root'],
    ['node_modules', 2403, 'several packages'],
    ['@maps', 2403, 'several packages'],
    ['..', 2004, 'outside'],
    ['.git', 2002, 'hidden'],
    ['viewz', 2003, 'Did you mean views/?'],
    ['shop/a.js', 2003, 'Folder "shop/a.js/" not found'],
    ['views', 2406, 'no file that may be published'],
    ['videos', 2405, '100 MB'],
  ])('refuses %s', (source, code, reason) => {
    const names = ['shop/a.js', 'node_modules/@maps/a/a.js', '.git/a.js', 'views/a.ejs', 'videos/a.mp4']
    const root = createProject(Object.fromEntries(names.map((name) => [name, ''])))
    truncateSync(join(root, 'videos/a.mp4'), 101 * 1024 * 1024)
    const { asset } = open(root, { extensions: { shop: 'shop' } })
    expect(thrownBy(() => asset.folder(source))).toMatchObject({
      code,
      message: expect.stringContaining(reason),
    })
  })

  it('gets a new URL in development when a file changes, comes or goes', () => {
    const root = createProject({ 'lib/a/a.js': '1' })
    const { asset } = open(root, { mode: 'development', outDir: join(root, 'lib/out') })
    const urls = [asset.folder('lib')]
    expect(asset.folder('lib')).toBe(urls[0])
    for (const change of [{ 'lib/a/a.js': '2' }, { 'lib/a/b.js': '' }]) {
      writeFiles(root, change)
      urls.push(asset.folder('lib'))
    }
    expect(new Set(urls).size).toBe(3)
    rmSync(join(root, 'lib/a/b.js'))
    expect(asset.folder('lib')).toBe(urls[1])
  })

  it('is served by a second process, and written again after outDir was deleted', async () => {
    const root = createProject({ 'lib/a.js': 'one' })
    const first = open(root)
    const url = `${first.asset.folder('lib')}a.js`
    expect((await rawRequest((await open(root).listen()) + url)).text).toBe('one')
    rmSync(first.outDir, { recursive: true })
    expect((await rawRequest((await first.listen()) + url)).text).toBe('one')
  })

  it('serves nothing but its own files', async () => {
    const root = createProject({ 'lib/a/a.js': '', 'config.json': '{}' })
    const { asset, listen } = open(root)
    const [origin, url] = [await listen(), asset.folder('lib')]
    for (const rest of [
      '',
      'a',
      'a/',
      'b.js',
      '../../config.json',
      '%2e%2e/%2E%2e%2fconfig.json',
      'a%00',
      '%',
    ])
      expect((await rawRequest(origin, { path: url + rest })).status, rest).toBe(404)
    expect((await rawRequest(origin + url.slice(0, -1))).status).toBe(404)
  })

  it('is pruned as a whole once nothing needs it', async () => {
    const root = createProject({ 'lib/a/a.js': '1', 'lib/b.js': '' })
    const { asset, outDir } = open(root)
    asset.folder('lib')
    writeFiles(root, { 'lib/a/a.js': '2' })
    const current = open(root).asset.folder('lib')
    mkdirSync(join(outDir, 'mine.dir'))
    passDays(40)
    open(root).asset.folder('lib')
    const sweep = new Sweep(30 * DAY_MS)
    await pruneOutDir(outDir, sweep)
    expect(readdirSync(outDir).sort()).toEqual(['.records', basename(current), 'mine.dir'])
    expect(sweep.files).toBe(2)
  })
})

describe('a script that loads its neighbours', () => {
  const editorIn = (folder, manifest = '{}') => ({
    [`${folder}/package.json`]: manifest,
    [`${folder}/editor.js`]: LOADS_NEIGHBOUR,
    [`${folder}/lang/en.js`]: '',
    [`${folder}/page.html`]: '',
  })

  it('is published with its folder, but for pages, if it comes from a public package', () => {
    const { asset, filesOf } = open(createProject(editorIn('node_modules/editor')))
    const url = asset.url('editor/editor.js')
    expect(url).toMatch(/\.dir\/editor\.js$/)
    expect(filesOf(url)).toEqual(['editor.js', 'lang/en.js'])
  })

  it.each([
    ['@shop/editor', '{}'],
    ['editor', '{ "private": true }'],
  ])('stays alone in %s with %s, and development points to asset.folder', (name, manifest) => {
    const { asset, logged } = open(createProject(editorIn(`node_modules/${name}`, manifest)), {
      mode: 'development',
    })
    expect(asset.url(`${name}/editor.js`)).toMatch(/^\/_pagewright\/editor-\w+\.js$/)
    expect(logged).toEqual([expect.stringContaining('asset.folder')])
  })

  it("stays alone if it is the app's own, and development explains the request that fails", async () => {
    const { asset, logged, listen } = open(createProject(editorIn('editor')), { mode: 'development' })
    const script = (await listen()) + asset.url('editor/editor.js')
    expect((await fetch(new URL('lang/en.js', script))).status).toBe(404)
    expect(logged).toEqual([expect.stringMatching(/\/_pagewright\/lang\/en\.js.*asset\.folder/)])
  })
})

describe("a stylesheet's image", () => {
  it('keeps its name, with the others that the script beside the stylesheet names', async () => {
    const { asset, filesOf, listen } = open(
      createProject({
        'map/map.css': 'a { background: url(images/pin.png) } b { background: url(images/zoom.png) }',
        'map/map.min.js': `icons = ['pin.png', "shadow.png"]`,
        ...Object.fromEntries(
          ['pin', 'shadow', 'zoom', 'unused'].map((name) => [`map/images/${name}.png`, name]),
        ),
      }),
    )
    const { text } = await rawRequest((await listen()) + asset.url('map/map.css'))
    expect(text).toMatch(/\.dir\/pin\.png.*\.\/zoom-\w{16}\.png/)
    expect(filesOf(text)).toEqual(['pin.png', 'shadow.png'])
  })
})
