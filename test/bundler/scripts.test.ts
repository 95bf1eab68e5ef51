import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, it } from 'vitest'
import { eventually } from '../client/loader-app.ts'
import { describeInBrowser } from '../support/browser.ts'
import { SLOW } from '../support/slow.ts'
import { assetsIn, parseTags } from '../support/tags.ts'
import {
  BUILDERS,
  builtOnce,
  documentOf,
  logs,
  namingAll,
  noise,
  startBundled,
  use,
  visit,
} from './bundled-app.ts'

const { resolve } = createRequire(import.meta.url)
const CLIENTS = {
  htmx: {
    file: 'htmx.org/dist/htmx.min.js',
    body: '<button hx-get="/part" hx-target="#box">Go</button><div id="box"></div>',
    part: '<i>Part</i>',
    color: 'rgb(2, 2, 2)',
    linked: ['part'],
  },
  turbo: {
    file: '@hotwired/turbo/dist/turbo.es2017-umd.js',
    body: '<a href="/part">Go</a>',
    part: documentOf('<p>Text</p><i>Part</i>'),
    // The next page has no two.css, so the joined sheet that holds it must go.
    color: 'rgb(1, 1, 1)',
    linked: ['one', 'part'],
  },
}

const FILES = namingAll(
  {
    'lib/counter.js': `${logs('counter')} export let count = 0; export function add() { count++ }`,
    'a.js': `import { add, count } from './lib/counter.js'; add(); self.log.push('a' + count)`,
    'b.js': `import { add, count } from './lib/counter.js'; add(); self.log.push('b' + count)`,
    'c.ts': `${logs('c')} export {}`,
    'never.js': `${logs('never')} export {}`,
    'throws.js': `throw new Error('broken'); export {}`,
    'lib/large.js': `(self.log ||= []).push('large sees ' + self.setting); export default '${noise(60_000)}'`,
    'setting.js': `self.setting = 'the setting'; export {}`,
    'chart.js': `import text from './lib/large.js'; self.log.push('chart' + text.slice(self.log.length * 1e6))`,
    'map.js': `import text from './lib/large.js'; self.log.push('map' + text.slice(self.log.length * 1e6))`,
    'waits.js': `await new Promise((done) => { self.go = done }); ${logs('waited')}`,
    'lib/store.js': `${logs('store')} export const store = { users: 0 }`,
    'lib/later.js': `import { store } from './store.js'; export const users = ++store.users`,
    'eager.js': `import { store } from './lib/store.js'; store.users++; import('./lib/later.js').then(({ users }) => self.log.push('users ' + users))`,
    'lib/mapped.js': `${logs('mapped')} export const word = 'word'`,
    'uses-mapped.js': `import { word } from './lib/mapped.js'; self.log.push(word)`,
    'lib/effect.js': `import './store.js'; self.log.push('effect')`,
    'undefined-elements.css': 'u { order: 1 }',
    'lib/dot.svg': `<svg xmlns="http://www.w3.org/2000/svg"><!--${noise(5000)}--></svg>`,
    'image.js': `fetch(new URL('./lib/dot.svg', import.meta.url)).then(({ status }) => (self.log ||= []).push(status))`,
    'lib/worker.js': `import { add } from './counter.js'; add(); postMessage('from the worker')`,
    'worker.js': `new Worker(new URL('./lib/worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => (self.log ||= []).push(data)`,
    'one.js': `var App = App || {}; App.one = 1; const Config = window.Config || { size: 2 }; let turns = 0; function turn() { return ++turns } class Widget {} for (var i = 0; i < 2; i++) {} ${logs('one')}`,
    'strict.js': `'use strict'; var strictThis = (function () { return this })(); ${logs('strict')}`,
    'two.js': `var App = App || {}; App.two = turn(); sloppy = this === window; ${logs('two')}`,
    'fails.js': `missing()`,
    'own-tag.js': `(self.log ||= []).push(document.currentScript.src.includes('own-tag'))`,
    'one.css': 'p { color: rgb(1, 1, 1) }',
    'two.css': 'p { color: rgb(2, 2, 2) }',
    'part.css': 'i { color: rgb(3, 3, 3) }',
  },
  `<% asset.module('mapped', { source: 'lib/mapped.js' }) %><% asset.module('effect', { source: 'lib/effect.js' }) %>`,
)

for (const builder of BUILDERS) {
  describeInBrowser(`scripts that ${builder} has built`, SLOW, () => {
    const project = builtOnce(builder, FILES)
    const open = async (route, options) =>
      visit((await startBundled(project, { '/': route }, options)).origin)

    it('come in one request, run in order, and share what they import', async () => {
      const page = await open(['b.js', 'c.ts', 'a.js'])
      expect(await page.log()).toEqual(['counter', 'b1', 'c', 'a2'])
      expect(page.fetched('.js')).toHaveLength(1)
      expect(page.problems).toEqual([])
    })

    it('start loading from the head', async () => {
      const { head, body } = parseTags(
        await (await startBundled(project, { '/': ['a.js', 'one.js', 'b.js'] })).html(),
      )
      const sources = body.flatMap(({ attributes }) => attributes.src ?? [])
      expect(sources).toHaveLength(2)
      expect(head.map(({ attributes }) => attributes.href).sort()).toEqual(sources.sort())
    })

    it('go on after one has thrown', async () => {
      const page = await open(['throws.js', 'c.ts', 'fails.js', 'strict.js'])
      expect(await page.log()).toEqual(['strict', 'c'])
      expect(page.problems).toEqual(['missing is not defined', 'broken'])
    })

    it('leave a large library its own file, which runs in its turn', async () => {
      const page = await open(['setting.js', 'chart.js', 'c.ts', 'map.js'])
      expect(await page.log()).toEqual(['large sees the setting', 'chart', 'c', 'map'])
      expect(page.fetched('.js')).toHaveLength(3)
      const other = await open(['map.js'])
      const pathsOf = ({ fetched }) => fetched('.js').map((url) => new URL(url).pathname)
      expect(pathsOf(other).filter((path) => pathsOf(page).includes(path))).toHaveLength(1)
    })

    it('do not wait for a neighbour with a top-level await', async () => {
      const page = await open(['waits.js', 'c.ts'])
      await eventually(page.log).toEqual(['c'])
      await page.tab.evaluate('go()')
      await eventually(page.log).toEqual(['c', 'waited'])
    })

    it('share a module with what import() loads, and with the import map', async () => {
      const page = await open((asset) => {
        use(asset, ['eager.js', 'uses-mapped.js'])
        asset.module('mapped', { source: 'lib/mapped.js' })
        return documentOf(`<script type="module">import { word } from 'mapped'; self.word = word</script>`)
      })
      await eventually(async () => (await page.log()).sort()).toEqual(['mapped', 'store', 'users 2', 'word'])
      expect(await page.tab.evaluate('word')).toBe('word')
    })

    it('run once when the import map names one without exports', async () => {
      const page = await open((asset) => {
        asset.module('effect', { source: 'lib/effect.js' })
        return documentOf(`<script type="module">import 'effect'</script>`)
      })
      expect(await page.log()).toEqual(['store', 'effect'])
    })

    it("pass an app's own nonce on to their preloads", async () => {
      const page = await open((asset, res) => {
        res.set('Content-Security-Policy', "script-src 'nonce-abcd'")
        use(asset, [
          ['c.ts', { nonce: 'abcd' }],
          ['one.js', { nonce: 'abcd' }],
        ])
        return documentOf()
      })
      expect([await page.log(), page.problems]).toEqual([['one', 'c'], []])
    })

    it('are known to a loader that joins a streamed page late', async () => {
      const { origin } = await startBundled(project, {
        '/': async (asset, res) => {
          use(asset, [
            'one.css',
            'two.css',
            'undefined-elements.css',
            ['one.js', { priority: true }],
            ['strict.js', { priority: true }],
          ])
          res.type('html').write('<!doctype html><html><head></head><body><p>Text</p>')
          await new Promise(setImmediate)
          asset.loader()
          res.end('</body></html>')
        },
        '/part': (asset) => {
          use(asset, ['one.css', 'one.js', 'own-tag.js'])
          return '<i>Part</i>'
        },
      })
      const page = await visit(origin)
      await page.tab.evaluate(`Pagewright.fetch('/part').then((response) => response.text())`)
      await eventually(page.log).toEqual(['one', 'strict', true])
      expect(await page.style('color')).toBe('rgb(2, 2, 2)')
    })

    it('find their images and workers', async () => {
      const page = await open(['image.js', 'worker.js'])
      await eventually(async () => (await page.log()).sort()).toEqual([200, 'from the worker'])
    })

    it('share a module with one that is inline, lazy or has attributes', async () => {
      for (const options of [{ inline: true }, { load: 'idle' }, { 'data-own': 'tag' }]) {
        const page = await open(['a.js', ['b.js', options]], { csp: 'nonce', integrity: true })
        await eventually(page.log).toEqual(['counter', 'a1', 'b2'])
        expect(page.problems).toEqual([])
      }
    })

    it('keep the globals and the strictness of classic scripts', async () => {
      const page = await open(['one.js', 'strict.js', 'two.js'])
      expect(page.fetched('.js')).toHaveLength(1)
      const seen =
        '[App, Config.size, turn(), turns, typeof Widget, i, strictThis, sloppy, window.turn === turn]'
      expect(await page.tab.evaluate(seen)).toEqual([
        { one: 1, two: 1 },
        2,
        2,
        2,
        'function',
        2,
        undefined,
        true,
        true,
      ])
      expect(page.problems).toEqual([])
    })

    it('run in the same order as with tags of their own', async () => {
      const route = (asset) => {
        use(asset, [
          'a.js',
          'one.js',
          ['strict.js', { defer: true }],
          'own-tag.js',
          'c.ts',
          ['two.js', { after: 'c.ts' }],
        ])
        use(asset, [['b.js', { priority: true }]])
        asset.inlineScript(logs('inline'))
        return documentOf()
      }
      const expected = ['one', true, 'inline', 'counter', 'b1', 'a2', 'strict', 'c', 'two']
      expect(await (await open(route, { bundle: false, vite: false })).log()).toEqual(expected)
      const page = await open(route)
      expect(await page.log()).toEqual(expected)
      expect(page.fetched('.js')).toHaveLength(4)
    })

    it.each(['nonce', 'hash'])('load from a CDN under a %s policy, with integrity', async (csp) => {
      const cdn = (await startBundled(project, {})).origin.replace('127.0.0.1', 'localhost')
      const sources = ['one.css', 'a.js', ['two.js', { defer: true }], 'one.js', 'chart.js', 'eager.js']
      const page = await open(sources, { csp, integrity: true, base: `${cdn}/_pagewright/` })
      await eventually(page.log).toContain('users 2')
      expect(await page.log()).toEqual(expect.arrayContaining(['one', 'a1', 'two', 'chart']))
      expect(await page.style('color')).toBe('rgb(1, 1, 1)')
      expect(page.problems).toEqual([])
      expect(page.fetched('.js').every((url) => url.startsWith(cdn))).toBe(true)
      expect(new Set(page.fetched('.js')).size).toBe(page.fetched('.js').length)
    })

    it.each(Object.keys(CLIENTS))('load and run nothing twice when %s brings more', async (client) => {
      const { file, body, part, color, linked } = CLIENTS[client]
      const { origin } = await startBundled(project, {
        [`/${client}.js`]: (_, res) => void res.type('js').send(readFileSync(resolve(file))),
        '/': (asset) => {
          use(asset, [
            [`/${client}.js`, { priority: true }],
            'one.css',
            'two.css',
            'one.js',
            'strict.js',
            'a.js',
            'c.ts',
          ])
          return documentOf(`<p>Text</p>${body}`)
        },
        '/part': (asset) => {
          use(asset, ['one.css', 'part.css', 'strict.js', 'two.js', 'b.js', 'a.js'])
          return part
        },
      })
      const page = await visit(origin)
      await page.tab.getByText('Go').click()
      await eventually(page.log).toEqual(['one', 'strict', 'counter', 'a1', 'c', 'two', 'b2'])
      expect([await page.style('color'), await page.style('color', 'i')]).toEqual([color, 'rgb(3, 3, 3)'])
      expect(page.fetched('.css')).toEqual(linked.map((name) => expect.stringContaining(`/${name}-`)))
      expect(page.problems).toEqual([])
    })

    it('are joined in a streamed page too', async () => {
      const route = async (asset, res) => {
        use(asset, ['one.css', 'a.js'])
        res.type('html').write('<!doctype html><html><head></head><body><p>Text</p>')
        await new Promise(setImmediate)
        use(asset, ['two.css', 'part.css', 'b.js'])
        res.end('</body></html>')
      }
      const app = await startBundled(project, { '/': route }, { csp: 'nonce' })
      const page = await visit(app.origin)
      expect([await page.log(), await page.style('color')]).toEqual([['counter', 'a1', 'b2'], 'rgb(2, 2, 2)'])
      expect(assetsIn(await app.html()).body).toHaveLength(2)
    })
  })
}
