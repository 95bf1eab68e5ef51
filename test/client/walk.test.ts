/** @module-tag slow */

import helmet from 'helmet'
import { expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { documentOf, eventually, openApp } from './loader-app.ts'

const STEPS = Number(process.env.WALK_STEPS ?? 20)
const SEED = Number(process.env.WALK_SEED ?? 1)

const sheet = (name) => `.from-${name} { color: red }`
const counts = (name) =>
  `document.addEventListener('click', ({ target }) => { if (target.matches('.${name}')) target.dataset.clicks++ })`
const SHEETS = ['theme', 'vendor', 'picker', 'chart', 'tabs', 'sale', 'library', 'reset', 'print', 'extra']
const files = {
  ...Object.fromEntries(SHEETS.map((name) => [`${name}.css`, sheet(name)])),
  'picker.js': counts('picker'),
  'chart.js': `import './chart.css'; ${counts('chart')}`,
  'note.js': counts('note'),
  'tabs.js': `(self.stimulus ??= Stimulus.Application.start()).register('tabs', class extends Stimulus.Controller {
    count() { this.element.dataset.clicks++ }
  })`,
}

const COMPONENTS = {
  picker: (asset) =>
    asset.css('vendor.css', { priority: true }) + asset.css('picker.css') + asset.script('picker.js'),
  chart: (asset) => asset.script('chart.js'),
  note: (asset) => asset.inlineCss(sheet('note')) + asset.script('note.js', { priority: true }),
  tabs: (asset) => asset.css('tabs.css') + asset.script('tabs.js'),
}
const link = (name) => `<link rel="stylesheet" href="/public/${name}.css">`
const PAGES = [
  { components: [], head: link('reset') },
  { components: ['picker', 'tabs'], head: link('reset') + link('extra') },
  { components: ['tabs', 'chart', 'picker'], head: link('extra') + link('reset'), data: link('print') },
  {
    components: ['note'],
    head: '',
    declare: (asset, page) => asset.css('sale.css') + page.addCssLibrary('library.css'),
  },
]

function component(asset, name) {
  COMPONENTS[name](asset)
  const stimulus = name === 'tabs' ? 'data-controller="tabs" data-action="click->tabs#count"' : ''
  return `<b class="${name}" data-name="${name}" data-clicks="0" ${stimulus}>${name}</b>`
}

/** `?with=` puts in what swaps would have added. */
function pageOf(asset, res, { params: { number = 0 }, query }) {
  const { components, head, data, declare } = PAGES[number]
  asset.script('/lib/stimulus.js', { priority: true })
  asset.css('theme.css')
  declare?.(asset, res.page)
  // Under hashes a fragment's inline CSS is an adopted sheet, which nothing can follow.
  if (data && res.page.environment.csp?.mode !== 'hash') res.page.addHeaderData(data)
  const render = (names) => names.map((name) => component(asset, name)).join('')
  const links = PAGES.map((_, to) => `<a id="to-${to}" hx-boost="true" href="/page/${to}">Page</a>`)
  const forms = Object.keys(COMPONENTS).map(
    (
      name,
    ) => `<form action="/part/${name}" method="post" hx-post="/part/${name}" hx-target="#box" hx-swap="beforeend">
      <button id="add-${name}">Add</button></form>`,
  )
  const content = `<main>${render(components)}</main><div id="box">${render([query.with ?? []].flat())}</div>`
  return documentOf(`<h1 data-page="${number}">Page</h1>${links.join('')}${forms.join('')}${content}`, head)
}

function partOf(asset, res, req) {
  const html = component(asset, req.params.name)
  if (req.headers['hx-request']) return html
  res.type('text/vnd.turbo-stream.html')
  return `<turbo-stream action="append" target="box"><template>${html}</template></turbo-stream>`
}

/** The rules that apply, in their order, and what one click on each component counts. */
const look = (tab) =>
  tab
    .evaluate(() => ({
      rules: [...document.styleSheets, ...document.adoptedStyleSheets]
        .flatMap(({ cssRules }) => [...cssRules].map(({ selectorText }) => selectorText))
        .filter((selector) => selector?.startsWith('.from-')),
      clicks: [...document.querySelectorAll('b')].map((element) => {
        element.dataset.clicks = '0'
        element.click()
        return `${element.dataset.name} ${element.dataset.clicks}`
      }),
    }))
    .catch(() => 'The document is being replaced')

function randomFrom(seed) {
  let state = seed
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * below)
  }
}

const WALKS = [
  ['htmx', 'a nonce', {}],
  ['htmx', 'hashes, with bundle', { mode: 'hash', bundle: { entries: ['*.{js,css}'] } }],
  ['htmx-4', 'helmet', { mode: null, before: helmet() }],
  ['htmx-4', 'a nonce, with bundle', { bundle: { entries: ['*.{js,css}'] } }],
  ['turbo', 'hashes', { mode: 'hash' }],
  ['turbo', 'a nonce, with bundle', { bundle: { entries: ['*.{js,css}'] } }],
]

describeInBrowser('a random walk of links, swaps, reloads, Back and Forward', () => {
  it.each(WALKS)(
    'by %s under %s always shows what a direct load does',
    { timeout: 4000 * STEPS },
    async (library, name, options) => {
      const routes = { '/': pageOf, '/page/:number': pageOf, '/part/:name': partOf }
      const { tab, origin, problems } = await openApp({
        library,
        files,
        routes,
        isProduction: true,
        ...options,
      })
      const { tab: directTab } = await openTab()
      const direct = new Map()
      const random = randomFrom(SEED * 7919 + library.length * 131 + name.length)
      const click = (id) => tab.evaluate((id) => document.getElementById(id).click(), id)
      /** Resolves once another heading stands in the place of this one, and the library has taken the page over. */
      async function arrive(act, number) {
        await tab.evaluate(() => Object.assign(document.querySelector('h1'), { isOld: true }))
        await act()
        const hasArrived = () =>
          tab.evaluate(
            (number) =>
              document.querySelector(`h1[data-page="${number}"]`)?.isOld === undefined &&
              document.querySelector('h1')?.dataset.page === `${number}` &&
              document.readyState === 'complete' &&
              !document.querySelector(
                '[aria-busy],[data-turbo-preview],.htmx-request,.htmx-added,.htmx-settling',
              ),
            number,
          )
        await expect.poll(() => hasArrived().catch(() => false), { timeout: 15_000, interval: 20 }).toBe(true)
      }
      const visited = [0]
      let position = 0
      const steps = []
      for (let step = 0; step < STEPS; step++) {
        const kind = random(10)
        const move = kind < 2 && position > 0 ? -1 : kind === 2 && position < visited.length - 1 ? 1 : 0
        if (move !== 0) {
          steps.push(move < 0 ? 'back' : 'forward')
          position += move
          await arrive(() => tab.evaluate((move) => history.go(move), move), visited[position])
        } else if (kind === 3) {
          steps.push('reload')
          await arrive(() => tab.reload(), visited[position])
        } else if (kind > 6) {
          const added = Object.keys(COMPONENTS)[random(4)]
          steps.push(`add ${added}`)
          const count = await tab.locator('#box b').count()
          await click(`add-${added}`)
          await tab.waitForSelector(`#box b:nth-child(${count + 1})`)
        } else {
          const number = (visited[position] + 1 + random(PAGES.length - 1)) % PAGES.length
          steps.push(`page ${number}`)
          visited.splice(++position, Infinity, number)
          await arrive(() => click(`to-${number}`), number)
        }
        const swapped = await tab.locator('#box b').allTextContents()
        const url = `${origin}/page/${visited[position]}?${new URLSearchParams(swapped.map((name) => ['with', name]))}`
        if (!direct.has(url)) direct.set(url, await directTab.goto(url).then(() => look(directTab)))
        expect(direct.get(url).rules).toContain('.from-theme')
        expect(direct.get(url).clicks.filter((count) => !count.endsWith(' 1'))).toEqual([])
        await eventually(() => look(tab), steps.join(', ')).toEqual(direct.get(url))
      }
      expect(problems).toEqual([])
    },
  )
})
