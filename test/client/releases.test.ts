/** @module-tag slow */

import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { documentOf, eventually, logs, openApp } from './loader-app.ts'

const BODY = `<a hx-boost="true" href="/next" data-turbo-prefetch="false">Next</a>
  <button hx-get="/part" hx-target="#box">Go</button><div id="box"></div>`

const card = (asset) => `${asset.css('card.css')}${asset.script('card.js')}<p class="card">Card</p>`
const routes = {
  '/': (asset) => documentOf(BODY + card(asset)),
  '/next': (asset) => documentOf(`<h1>Next</h1>${card(asset)}`),
  '/part': card,
}

describeInBrowser('a tab that stays open across a release', () => {
  it.each(['htmx', 'htmx-4', 'turbo'])('loads the next page anew with %s', async (library) => {
    const app = await openApp({ library, routes, isProduction: true })
    app.deploy({ 'card.js': logs('new card') })
    await app.tab.getByText('Next').click()
    await app.tab.waitForSelector('h1')
    await app.expectLog(['new card'])
    expect([new URL(app.tab.url()).pathname, app.problems]).toEqual(['/next', []])
  })

  it('reloads with bundle, although the fragment shares no source with the page', async () => {
    const app = await openApp({
      library: 'htmx-4',
      routes: { ...routes, '/part': (asset) => `${asset.script('site.js')}<i>Part</i>` },
      isProduction: true,
      bundle: { entries: ['*.{js,css}'] },
    })
    app.deploy({ 'card.js': logs('new card') })
    await Promise.all([app.tab.waitForEvent('load'), app.tab.getByText('Go').click()])
    app.deploy({})
    await app.tab.getByText('Go').click()
    await app.expectLog(['new card', 'site'])
  })

  it('reloads on demand when the option release changes, although the next page lacks the changed script', async () => {
    const next = () => documentOf('<h1>Next</h1>')
    const app = await openApp({
      library: 'turbo',
      routes: { ...routes, '/next': next },
      isProduction: true,
      release: 'a',
    })
    app.deploy({ 'card.js': logs('new card') }, { release: 'b' })
    await Promise.all([app.tab.waitForEvent('load'), app.tab.getByText('Next').click()])
    expect([new URL(app.tab.url()).pathname, await app.log(), app.problems]).toEqual(['/next', [], []])
  })

  it('notices a new version of a script that is published with its folder', async () => {
    const script = 'node_modules/editor/editor.js'
    const loadsSkin = `document.createElement('link').href = document.currentScript.src;`
    const app = await openApp({
      library: 'htmx',
      routes: {
        '/': (asset) => documentOf(BODY + asset.script('editor/editor.js')),
        '/part': (asset) => `${asset.script('editor/editor.js')}<i>Part</i>`,
      },
      files: { 'node_modules/editor/package.json': '{}', [script]: loadsSkin + logs('editor') },
      isProduction: true,
    })
    expect(app.fetched('.dir/editor.js')).toBe(1)
    app.deploy({ [script]: loadsSkin + logs('new editor') })
    await app.tab.getByText('Go').click()
    await eventually(() => app.log().catch(() => [])).toEqual(['new editor'])
  })

  it('reloads only once when a cache brings the old page again', async () => {
    const app = await openApp({ library: 'htmx', routes, isProduction: true, mode: null })
    const body = await (await fetch(app.origin)).text()
    await app.tab.route(`${app.origin}/`, (route) => route.fulfill({ body, contentType: 'text/html' }))
    app.deploy({ 'card.js': logs('new card') })
    await Promise.all([app.tab.waitForEvent('load'), app.tab.getByText('Go').click()])
    await app.tab.getByText('Go').click()
    await app.expectLog(['card', 'new card'])
  })

  it('still gets its assets with the loader of Pagewright 0.1.0', async () => {
    const released = readFileSync(new URL('loader-0.1.0.txt', import.meta.url), 'utf8')
    const page = `<!doctype html><head><script>${released}</script><script src="/lib/htmx.js"></script></head><body>${BODY}`
    const before = (req, res, next) => (req.path === '/' ? res.send(page) : next())
    const app = await openApp({ routes, before, mode: null })
    await app.tab.getByText('Go').click()
    await app.expectLog(['card'])
    await app.tab.getByText('Next').click()
    await app.tab.waitForSelector('h1')
    await eventually(app.color).toBe('rgb(1, 2, 3)')
    expect([await app.log(), app.problems]).toEqual([['card'], []])
  })
})
