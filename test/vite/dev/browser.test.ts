import { once } from 'node:events'
import express from 'express'
import { describe, expect, it } from 'vitest'
import { describeInBrowser } from '../../support/browser.ts'
import { writeFiles } from '../../support/project.ts'
import { SLOW } from '../../support/slow.ts'
import { createViteProject, VITE_VERSIONS, viteConfig } from '../../support/vite.ts'
import { createDevApp, eventually, listen, view, visit } from './dev-app.ts'

const counter = (label) => `import { useState } from 'react'
import classes from './counter.module.css'
export function Counter() {
  const [count, setCount] = useState(0)
  return <button className={classes.counter} onClick={() => setCount(count + 1)}>${label} {count}</button>
}`
const note = (order) =>
  `<template><p id="note">Note</p></template><style scoped>p { order: ${order} }</style>`

const FRAMEWORKS = {
  'vite.config.js': viteConfig({
    imports: `import react from '@vitejs/plugin-react'
      import vue from '@vitejs/plugin-vue'
      import tailwind from '@tailwindcss/vite'`,
    plugins: 'react(), vue(), tailwind()',
  }),
  'views/home.ejs': view(
    `asset.css('tailwind.css'); asset.css('theme.scss'); asset.script('react.jsx'); asset.script('vue.ts')`,
    '<h1 class="order-7">Hi</h1><div id="react"></div><div id="vue"></div>',
  ),
  'server.ts': 'export const secret = "hunter2"',
  'tailwind.css': '@import "tailwindcss";',
  'theme.scss': '@use "./sizes"; h1 { z-index: sizes.$layer }',
  '_sizes.scss': '$layer: 1;',
  'react.jsx': `import { createRoot } from 'react-dom/client'
    import { Counter } from './Counter.jsx'
    createRoot(document.querySelector('#react')).render(<Counter />)`,
  'Counter.jsx': counter('Clicks'),
  'counter.module.css': '.counter { order: 1 }',
  'vue.ts': `import { createApp } from 'vue'; import Note from './Note.vue'; createApp(Note).mount('#vue')`,
  'Note.vue': note(1),
}

const PLAIN = {
  'views/home.ejs': view(`asset.css('card.css')`, '<h1>Hi</h1>'),
  'card.css': 'h1 { order: 1 }',
}

describeInBrowser('Vite in development', SLOW, () => {
  describe.each(VITE_VERSIONS)('Vite %i', (version) => {
    it('hot-updates React, Vue and Sass beside Tailwind, under a nonce policy and with one page load', async () => {
      const root = createViteProject(version, FRAMEWORKS)
      const { app, warnings } = createDevApp(root, { csp: 'nonce' })
      const { origin } = await listen(app)
      const { tab, style, seen, problems } = await visit(`${origin}/home`)
      await tab.getByRole('button', { name: 'Clicks 0' }).click()
      expect(await style('h1', 'order')).toBe('7')
      expect(await style('#note', 'order')).toBe('1')

      const scripts = await tab.evaluate(() =>
        [...document.scripts].map(({ nonce, src, text }) => ({ nonce, what: src || text })),
      )
      const indexes = (part) => scripts.flatMap(({ what }, index) => (what.includes(part) ? [index] : []))
      expect(indexes('injectIntoGlobalHook')).toHaveLength(1)
      expect(indexes('injectIntoGlobalHook')[0]).toBeLessThan(indexes('react.jsx')[0])
      expect(scripts.filter(({ nonce }) => !nonce)).toEqual([])

      writeFiles(root, { '_sizes.scss': '$layer: 2;' })
      await eventually(() => style('h1', 'zIndex')).toBe('2')
      writeFiles(root, { 'Note.vue': note(2) })
      await eventually(() => style('#note', 'order')).toBe('2')
      writeFiles(root, { 'counter.module.css': '.counter { order: 2 }' })
      await eventually(() => style('button', 'order')).toBe('2')
      writeFiles(root, { 'Counter.jsx': counter('Taps') })
      await eventually(() => tab.locator('button').textContent()).toBe('Taps 1')

      expect(await tab.locator('style').count()).toBe(0)
      expect({ loads: seen.loads, problems, warnings }).toEqual({ loads: 1, problems: [], warnings: [] })
      // Tailwind has read server.ts for class names, and Vue's plugin reads any file that it is asked for.
      for (const path of ['server.ts', 'server.ts?vue&type=script&src=true&lang.ts'])
        expect(await (await fetch(`${origin}/_pagewright/${path}`)).text()).not.toContain('hunter2')
    })

    it('hot-updates stylesheets, and reloads for templates, classic scripts and inline sources', async () => {
      const assets = `asset.css('deep/card.css'); asset.css('card.css'); asset.script('main.ts');
        asset.script('shared.ts'); asset.script('old.js'); asset.css('critical.scss', { inline: true })`
      const root = createViteProject(version, {
        ...PLAIN,
        'views/home.ejs': view(assets, '<h1>Hi</h1>'),
        'deep/card.css': 'body { order: 1 }',
        'main.ts': `import './my größe.css'; import './card.css'; import './shared.ts'`,
        'shared.ts': 'export {}; window.runs = (window.runs ?? 0) + 1',
        'my größe.css': 'h1 { z-index: 1 }',
        'old.js': 'var legacy = 1',
        'critical.scss': 'html { order: 1 }',
      })
      const { app, warnings } = createDevApp(root)
      const { tab, style, read, reloadBy, seen, problems } = await visit(`${(await listen(app)).origin}/home`)

      writeFiles(root, { 'card.css': 'h1 { order: 2 }', 'my größe.css': 'h1 { z-index: 2 }' })
      await eventually(() => Promise.all([style('h1', 'order'), style('h1', 'zIndex')])).toEqual(['2', '2'])
      await eventually(() => tab.locator('link[rel=stylesheet]').count()).toBe(3)
      expect(await style('body', 'order')).toBe('1')
      expect(seen.loads).toBe(1)

      await reloadBy(root, { 'old.js': 'var legacy = 2' })
      expect(await read('window.legacy')).toBe(2)
      await reloadBy(root, { 'critical.scss': 'html { order: 2 }' })
      expect(await tab.locator('style').allTextContents()).toEqual([expect.stringContaining('order: 2')])
      await reloadBy(root, { 'shared.ts': 'export {}; window.runs = (window.runs ?? 10) + 1' })
      expect(await read('window.runs')).toBe(11)
      await reloadBy(root, {
        'new.scss': 'h2 { order: 5 }',
        'views/home.ejs': view(`asset.css('new.scss')`, '<h2>New</h2>'),
      })
      expect(await style('h2', 'order')).toBe('5')
      expect({ problems, warnings }).toEqual({ problems: [], warnings: [] })
    })

    it('shows a compile error in the overlay of each tab, until it is mended', async () => {
      const root = createViteProject(version, {
        'views/home.ejs': view(`asset.css('broken.scss')`, '<h1>Hi</h1>'),
        'broken.scss': 'h1 { order: $missing }',
      })
      const { origin } = await listen(createDevApp(root).app)
      await visit(`${origin}/home`)
      const { tab, style } = await visit(`${origin}/home`)
      expect(await tab.locator('vite-error-overlay .message-body').textContent()).toContain(
        'Undefined variable',
      )
      expect(await tab.locator('h1').textContent()).toBe('Hi')

      writeFiles(root, { 'broken.scss': 'h1 { order: 3 }' })
      await eventually(() => style('h1', 'order')).toBe('3')
      expect(await tab.locator('vite-error-overlay').count()).toBe(0)
    })

    it("runs two apps at once, each socket on its app's port, one below a mount path", async () => {
      const roots = [createViteProject(version, PLAIN), createViteProject(version, PLAIN)]
      const first = await listen(createDevApp(roots[0]).app)
      const second = await listen(express().use('/shop', createDevApp(roots[1]).app))
      // As a WebSocket library does with a path that is not its own.
      first.server.on('upgrade', (_req, socket) => socket.destroy())
      const pages = [await visit(`${first.origin}/home`), await visit(`${second.origin}/shop/home`)]

      for (const [index, root] of roots.entries())
        writeFiles(root, { 'card.css': `h1 { order: ${index + 2} }` })
      await eventually(() => Promise.all(pages.map(({ style }) => style('h1', 'order')))).toEqual(['2', '3'])
      expect(pages.flatMap(({ seen }) => seen.sockets.map((url) => url.replace(/^ws|\?.*/g, '')))).toEqual([
        `${first.origin.slice(4)}/_pagewright/`,
        `${second.origin.slice(4)}/shop/_pagewright/`,
      ])
      expect(pages.flatMap(({ problems }) => problems)).toEqual([])
      const listening = process.report
        .getReport()
        .libuv.filter((handle) => handle.localEndpoint?.port === 24678)
      expect(listening).toEqual([])
    })

    it('reconnects after a change of the config and after a restart of the app', async () => {
      const root = createViteProject(version, PLAIN)
      const { server, origin } = await listen(createDevApp(root).app)
      const { style, reloadBy, seen } = await visit(`${origin}/home`)

      await reloadBy(root, { 'vite.config.js': viteConfig({ rest: 'define: { CHANGED: 1 }' }) })
      writeFiles(root, { 'card.css': 'h1 { order: 2 }' })
      await eventually(() => style('h1', 'order')).toBe('2')
      expect(seen.loads).toBe(2)

      server.closeAllConnections()
      await once(server.close(), 'close')
      const again = await listen(createDevApp(root).app, new URL(origin).port)
      again.server.on('upgrade', (_req, socket) => socket.destroy())
      await eventually(() => seen.connections).toBe(3)
    })

    it('reloads after a restart of the app under a policy, which allows no worker', async () => {
      const root = createViteProject(version, PLAIN)
      const { server, origin } = await listen(createDevApp(root, { csp: 'nonce' }).app)
      const { tab, seen, problems } = await visit(`${origin}/home`)

      const polling = tab.waitForEvent('console', (message) => message.text().includes('Polling for restart'))
      server.closeAllConnections()
      await Promise.all([once(server.close(), 'close'), polling])
      expect(
        await tab.evaluate('new Promise((done) => setTimeout(done)).then(() => typeof SharedWorker)'),
      ).toBe('function')
      await listen(createDevApp(root, { csp: 'nonce' }).app, new URL(origin).port)
      await eventually(() => seen.connections).toBe(2)
      expect(problems.filter((text) => text.includes('Content Security Policy'))).toEqual([])
    })

    it("allows the styles that Vite's client adds under a hash policy, and no others", async () => {
      const root = createViteProject(version, {
        'views/home.ejs': view(`asset.module('main.ts')`, '<h1>Hi</h1><style>h1 { z-index: 1 }</style>'),
        'main.ts': `import('./lazy.css')`,
        'lazy.css': 'h1 { order: 1 }',
      })
      const { origin } = await listen(createDevApp(root, { csp: 'hash' }).app)
      const { style } = await visit(`${origin}/home`)
      await eventually(() => style('h1', 'order')).toBe('1')
      expect(await style('h1', 'zIndex')).toBe('auto')
      const policy = (await fetch(`${origin}/home`)).headers.get('content-security-policy')
      expect(/script-src[^;]*/.exec(policy)[0]).not.toContain('nonce-')
    })
  })
})
