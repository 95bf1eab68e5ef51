import { BeforeAssetsRenderingEvent, BeforeJavaScriptsRenderingEvent, OrderError } from 'pagewright'
import { describe, expect, it } from 'vitest'
import { createPage } from '../support/create-page.ts'
import { assetsIn, DOCUMENT, parseTags } from '../support/tags.ts'
import { thrownBy } from '../support/thrown-by.ts'

const placed = (page) => assetsIn(page.inject(DOCUMENT))
const script = (page, name, options, attributes) =>
  page.assets.addJavaScript(name, `/${name}`, attributes, options)

describe('footerStyles', () => {
  it.each([
    [undefined, { head: ['/early', '/late', 'late{}'], body: [] }],
    ['inline', { head: ['/early', '/late'], body: ['late{}'] }],
    ['all', { head: ['/early'], body: ['/late', 'late{}'] }],
  ])('%s', (footerStyles, expected) => {
    const { page } = createPage({}, { footerStyles })
    page.assets.addInlineStyleSheet('late', 'late{}').addStyleSheet('late', '/late')
    page.assets.addStyleSheet('early', '/early', {}, { priority: true })
    expect(placed(page)).toEqual(expected)
  })
})

describe('after', () => {
  it('puts an asset after the ones it needs and leaves the rest in order', () => {
    const { page } = createPage()
    script(page, 'first')
    script(page, 'plugin', { after: ['jquery'] })
    script(page, 'other')
    script(page, 'jquery')
    expect(placed(page).body).toEqual(['/first', '/jquery', '/plugin', '/other'])
  })

  it('pulls a chain of dependencies into the head', () => {
    const { page } = createPage()
    script(page, 'ui', { after: 'jquery' })
    script(page, 'jquery')
    script(page, 'widget', { after: ['ui'], priority: true })
    script(page, 'rest', { after: 'widget' })
    expect(placed(page)).toEqual({ head: ['/jquery', '/ui', '/widget'], body: ['/rest'] })
  })

  it('orders files and inline code among each other, also under one identifier', () => {
    const { page } = createPage()
    script(page, 'map', { after: 'map' })
    page.assets.addInlineJavaScript('map', 'config()')
    expect(placed(page).body).toEqual(['config()', '/map'])
  })

  it("knows the page's own libraries", () => {
    const { page } = createPage()
    page.addJsFooterLibrary('jquery', '/jquery')
    script(page, 'plugin', { after: 'jquery', priority: true })
    expect(placed(page)).toEqual({ head: ['/jquery', '/plugin'], body: [] })
  })

  it('orders stylesheets', () => {
    const { page } = createPage()
    page.assets
      .addStyleSheet('theme', '/theme', {}, { after: 'base', priority: true })
      .addStyleSheet('base', '/base')
    expect(placed(page).head).toEqual(['/base', '/theme'])
  })

  it('defers a plain script whose dependency is deferred, so that it also runs after it', () => {
    const { page } = createPage()
    script(page, 'library', {}, { type: 'module' })
    script(page, 'plugin', { after: 'library' })
    expect(parseTags(page.inject(DOCUMENT)).body[1].attributes).toEqual({ src: '/plugin', defer: '' })
  })

  it('names the assets of a cycle', () => {
    const { page } = createPage()
    script(page, 'start', { after: 'a' })
    script(page, 'a', { after: 'b' })
    script(page, 'b', { after: 'a' })
    const error = thrownBy(() => placed(page))
    expect(error).toBeInstanceOf(OrderError)
    expect(error.details.identifiers).toEqual(['a', 'b', 'a'])
  })

  it('names an unknown identifier and the nearest known one', () => {
    const { page } = createPage()
    script(page, 'jquery')
    script(page, 'plugin', { after: 'jqeury' })
    expect(() => placed(page)).toThrow('"jqeury", but the page has no such script. Did you mean jquery?')
  })

  it('follows a chain as long as a page may be', () => {
    const { page } = createPage()
    for (let n = 0; n < 10_000; n++) script(page, `s${n}`, n < 9999 ? { after: `s${n + 1}` } : {})
    const { body } = placed(page)
    expect([body.length, body[0], body.at(-1)]).toEqual([10_000, '/s9999', '/s0'])
  })
})

describe('events', () => {
  it('fire once a page, in the order of the document', () => {
    const { pw, page } = createPage()
    const seen = []
    pw.events.on(BeforeAssetsRenderingEvent, (event) => {
      const language = event instanceof BeforeJavaScriptsRenderingEvent ? 'js' : 'css'
      seen.push(`${language} ${event.isInline() ? 'inline' : 'file'}${event.isPriority() ? '!' : ''}`)
    })
    page.inject(DOCUMENT)
    page.render()
    expect(seen.join(', ')).toBe(
      'css file!, css file, css inline!, css inline, js file!, js inline!, js file, js inline',
    )
  })

  it('render what the last listener adds to the first group, and not what it removes', () => {
    const { pw, page } = createPage()
    script(page, 'ads', { priority: true })
    pw.events.on(BeforeJavaScriptsRenderingEvent, (event) => {
      if (event.isPriority() || !event.isInline()) return
      event.getAssetCollector().addStyleSheet('late', '/late', {}, { priority: true }).removeJavaScript('ads')
    })
    expect(placed(page)).toEqual({ head: ['/late'], body: [] })
  })
})
