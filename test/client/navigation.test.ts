import { expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { documentOf, eventually, openApp } from './loader-app.ts'

const NAMES = ['base', 'site', 'next', 'part', 'override', 'light', 'dark']
const files = Object.fromEntries(NAMES.map((name) => [`${name}.css`, `.${name} { color: red }`]))
const link = (name, rest = '') => `<link rel="stylesheet" href="/public/${name}.css" ${rest}>`
const NEXT = '<a hx-boost="true" href="/next" data-turbo-prefetch="false">Next</a>'

async function open(library, routes, options) {
  const app = await openApp({ library, files, routes, ...options })
  const rules = () =>
    app.tab.evaluate(() =>
      [...document.styleSheets]
        .flatMap(({ cssRules }) => [...cssRules].map(({ selectorText }) => selectorText))
        .filter((selector) => /^\.[a-z]+$/.test(selector))
        .join(' '),
    )
  return { ...app, expectRules: (expected) => eventually(rules).toBe(expected) }
}

describeInBrowser('stylesheets that the app writes by hand', () => {
  it.each(['htmx-4', 'turbo'])(
    'keep their side of asset.place() with %s, there and back',
    async (library) => {
      const page = (name, body) => (asset, res) => {
        const style = `<style nonce="${res.page.getNonce()}">.${name}s { color: red }</style>`
        const unused = `<noscript>${link('dark')}</noscript><!-- ${link('dark')} -->`
        asset.css(`${name}.css`)
        return documentOf(body, link('base') + style + unused + asset.place('css') + link('override'))
      }
      const app = await open(library, { '/': page('site', NEXT), '/next': page('next', '<h1>There</h1>') })
      await app.tab.getByText('Next').click()
      await app.expectRules('.base .nexts .next .override')
      await app.tab.goBack()
      await app.expectRules('.base .sites .site .override')
    },
  )

  it('are left alone where a script has added or changed them', async () => {
    const page = (name) => (asset) => {
      asset.css(`${name}.css`)
      asset.inlineScript(
        `theme.href = '/public/dark.css'; document.head.insertAdjacentHTML('beforeend', '${link('part')}')`,
      )
      return documentOf(NEXT, link('light', 'id="theme"'))
    }
    const app = await open('htmx', { '/': page('site'), '/next': page('next') })
    await app.tab.getByText('Next').click()
    await app.expectRules('.dark .next .part')
  })
})

describeInBrowser("a frame's stylesheets", () => {
  const framed = (asset) => `${asset.css('part.css')}<turbo-frame id="box">Part</turbo-frame>`

  it('stay as long as its permanent element', async () => {
    const frame = '<div id="kept" data-turbo-permanent><turbo-frame id="box" src="/part"></turbo-frame></div>'
    const app = await open('turbo', {
      '/': (asset) => asset.css('site.css') + documentOf(NEXT + frame),
      '/next': (asset) => asset.css('next.css') + documentOf(frame),
      '/part': framed,
    })
    await app.expectRules('.site .part')
    await app.tab.getByText('Next').click()
    await app.expectRules('.next .part')
  })

  it("join the page's, also from a document that changes the URL", async () => {
    const frame = `<turbo-frame id="box" data-turbo-action="advance">${NEXT}</turbo-frame>`
    const app = await open('turbo', {
      '/': (asset) => asset.css('site.css') + documentOf(frame),
      '/next': (asset) => documentOf(framed(asset)),
    })
    await app.tab.getByText('Next').click()
    await app.tab.waitForURL('**/next')
    await app.settle()
    await app.expectRules('.site .part')
    expect(app.problems).toEqual([])
  })
})

describeInBrowser('a document from which htmx takes one element', () => {
  it.each([
    ['content', '.next'],
    ['dialog', '.site .next'],
  ])('into #%s, with a new URL, leaves %s', async (target, rules) => {
    const button = `<button hx-get="/next" hx-select="h1" hx-target="#${target}" hx-push-url="true">Next</button>`
    const app = await open('htmx', {
      '/': (asset) =>
        asset.css('site.css') + documentOf(`${button}<div id="content"></div><div id="dialog"></div>`),
      '/next': (asset) =>
        asset.css('next.css') +
        asset.script('site.js') +
        documentOf('<div id="content"><h1>There</h1></div>'),
    })
    await app.tab.getByText('Next').click()
    await app.expectLog(['site'])
    await app.expectRules(rules)
    await app.tab.goBack()
    await app.expectRules('.site')
  })
})
