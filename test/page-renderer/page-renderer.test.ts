import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { getAssetCollector, runWithPage } from 'pagewright'
import { describe, expect, it } from 'vitest'
import { createPage } from '../support/create-page.ts'
import { writeFiles } from '../support/project.ts'
import { assetsIn, DOCUMENT, parseTags } from '../support/tags.ts'

const built = (root, url) => readFileSync(join(root, '.pagewright', basename(url)), 'utf8')

describe('inject', () => {
  it('returns HTML as it is when nothing is registered', () => {
    const html = '\ufeff<!DOCTYPE html>\r\n<p>unclosed <b'
    expect(createPage().page.inject(html)).toBe(html)
  })

  it('lets a fragment carry its tags', () => {
    const { page } = createPage()
    page.assets.addStyleSheet('a', '/a.css').addJavaScript('a', '/a.js')
    expect(page.inject('<li>x</li>')).toBe(
      '<link rel="stylesheet" href="/a.css"><li>x</li><script src="/a.js"></script>',
    )
  })

  it("replaces the layout's title, language, description and icon", () => {
    const { page } = createPage()
    page
      .setTitle('A </title> & B')
      .setLanguage('de')
      .setFavIcon('/new.svg')
      .setMetaTag('name', 'description', '"x"')
    const html = page.inject(
      '<!doctype html><html lang=en><head><title>Old</title><meta name=description content=old><link rel=icon href=/old></head><body></body></html>',
    )
    expect(html).toContain('<html lang="de">')
    expect(parseTags(html).head).toEqual([
      { tag: 'title', attributes: {}, text: 'A </title> & B' },
      { tag: 'meta', attributes: { name: 'description', content: '"x"' } },
      { tag: 'link', attributes: { rel: 'icon', href: '/new.svg' } },
    ])
  })

  it('writes bare attributes for true and the empty string, and none for false, null and undefined', () => {
    const { page } = createPage()
    page.assets.addJavaScript('a', '/a.js?x=1&y="', { a: true, b: '', c: false, d: null, e: undefined, f: 0 })
    expect(page.inject('')).toBe('<script src="/a.js?x=1&amp;y=&quot;" a b f="0"></script>')
  })
})

describe('render', () => {
  it('writes a whole document around the body content', () => {
    const { page } = createPage()
    page
      .setTitle('Shop')
      .setLanguage('en')
      .setBodyTag('<body class="home">')
      .setBodyContent('<main>')
      .addBodyContent('</main>')
    page.addHeaderData('<base href="/">').addHeaderData('<base href="/">').addFooterData('<aside></aside>')
    page.addCssFile('/a.css').addJsFooterFile('/a.js')
    const html = page.render()
    const { head, body } = parseTags(html)
    expect(html).toMatch(/^<!DOCTYPE html>\n<html lang="en">.*<body class="home">/s)
    expect([head, body].map((tags) => tags.map(({ tag }) => tag))).toEqual([
      ['meta', 'title', 'link', 'base'],
      ['main', 'script', 'aside'],
    ])
  })

  it('keeps several values of one meta tag when asked to', () => {
    const { page } = createPage()
    page.setMetaTag('property', 'og:image', 'old').setMetaTag('property', 'og:image', 'a')
    page.setMetaTag('property', 'og:image', 'b', { replace: false })
    page.setMetaTag('name', 'robots', 'none').removeMetaTag('name', 'Robots')
    expect(parseTags(page.render()).head.flatMap(({ attributes }) => attributes.content ?? [])).toEqual([
      'a',
      'b',
    ])
    expect([page.getMetaTag('property', 'og:image'), page.getMetaTag('name', 'robots')]).toEqual([
      'b',
      undefined,
    ])
  })

  it('wraps a tag in allWrap, and refuses an unknown option', () => {
    const { page } = createPage()
    expect(page.addCssFile('/a.css', { allWrap: '<noscript>|</noscript>' }).render()).toContain(
      '<noscript><link rel="stylesheet" href="/a.css"></noscript>',
    )
    expect(() => page.addJsFile('/a.js', { forceOntop: true })).toThrow('Did you mean forceOnTop?')
  })
})

describe('local files', () => {
  it('links a local favicon under a hashed URL', () => {
    const { root, page } = createPage({ 'icon.svg': '<svg/>' })
    expect(built(root, assetsIn(page.setFavIcon('icon.svg').render()).head[0])).toBe('<svg/>')
  })

  it('leaves an external source alone', () => {
    const { page } = createPage()
    page.assets.addJavaScript('a', 'not/here.js', {}, { external: true })
    expect(assetsIn(page.render()).body).toEqual(['not/here.js'])
  })

  it('links what modules import once, however many share it', () => {
    const { page } = createPage({
      'a.ts': 'import "./shared.ts"; import "./own.css"',
      'b.ts': 'import "./shared.ts"',
      'shared.ts': 'import "./shared.css"; console.log(1)',
      'shared.css': 'a{color:red}',
      'own.css': 'b{color:red}',
    })
    page.assets.addJavaScript('a', 'a.ts').addJavaScript('b', 'b.ts').addStyleSheet('own', 'own.css')
    const { head, body } = parseTags(page.inject(DOCUMENT))
    const named = head.map(
      ({ attributes }) => `${attributes.rel} ${basename(attributes.href).split(/[-.]/)[0]}`,
    )
    expect(named).toEqual(['stylesheet own', 'stylesheet shared', 'modulepreload shared'])
    expect(body.map(({ attributes }) => attributes.type)).toEqual(['module', 'module'])
  })

  it.each([
    ['export const a = 1', undefined],
    ['import "./b.js"', 'module'],
    ['await 1', 'module'],
    ['console.log(import.meta.url)', 'module'],
  ])('with type: false, gives %j the type %s', (code, type) => {
    const { root, page } = createPage({ 'a.js': code, 'b.js': 'export {}' })
    page.assets.addJavaScript('a', 'a.js', { type: false })
    const { attributes } = parseTags(page.inject(DOCUMENT)).body[0]
    expect(attributes.type).toBe(type)
    expect(built(root, attributes.src)).not.toMatch(/\bexport const|\bexport ?\{/)
  })

  it('adds integrity when asked to', () => {
    const { page } = createPage({ 'a.js': 'run()' }, { integrity: true })
    expect(parseTags(page.addJsFile('a.js').inject(DOCUMENT)).head[0].attributes).toMatchObject({
      integrity: expect.stringMatching(/^sha384-/),
      crossorigin: 'anonymous',
    })
  })
})

describe('import map', () => {
  it("is one, merged with the layout's, before every module", () => {
    const { page } = createPage({ 'cart.ts': 'import "lit"; export const items = []' })
    page.assets.addJavaScriptModule('cart', 'cart.ts', {}, { priority: true })
    page.assets.addImportMapEntry('lit', 'https://cdn.example/lit.js').addImportMapEntry('x/', '/x/')
    const layout =
      '<script type="module" src="/own.js"></script><script type="importmap">{"imports":{"own":"/o.js"}}</script>'
    const [map, ...rest] = parseTags(page.inject(DOCUMENT.replace('<head>', `<head>${layout}`))).head
    expect(rest.map(({ attributes }) => attributes.type)).toEqual(['module', 'module'])
    expect(JSON.parse(map.text)).toEqual({
      imports: { own: '/o.js', cart: rest[1].attributes.src, lit: 'https://cdn.example/lit.js', 'x/': '/x/' },
    })
  })

  it('does not excuse an import that it lacks', () => {
    const { page } = createPage({ 'cart.ts': 'import "not-installed"' })
    page.assets.addJavaScriptModule('cart', 'cart.ts')
    expect(() => page.render()).toThrow('not-installed')
  })
})

describe('concatenation and compression', () => {
  const FILES = {
    'a.js': 'var a = 1 // end',
    'b.js': '(function () { b(  2  ) })()',
    'c.js': 'c()',
    'm.js': 'export {}',
  }

  it("joins neighbours of the page's own lists, but never the collector's files", () => {
    const { root, page } = createPage(FILES)
    page
      .enableConcatenateJavascript()
      .addJsFile('a.js')
      .addJsFile('b.js')
      .addJsFile('/between.js')
      .addJsFile('c.js')
    page.assets.addJavaScript('a', 'a.js', {}, { after: 'b.js' }).addJavaScript('b', 'b.js')
    const { head, body } = assetsIn(page.inject(DOCUMENT))
    expect([head.length, head[1], body.length]).toEqual([3, '/between.js', 2])
    expect(built(root, head[0])).toMatch(/var a = 1.*\n;\(function/s)
  })

  it.each([
    ['excluded', 'b.js', { excludeFromConcatenation: true }],
    ['deferred', 'b.js', { defer: true }],
    ['a module', 'm.js', {}],
  ])('keeps a file apart that is %s', (_, file, options) => {
    const { page } = createPage(FILES)
    page.enableConcatenateJavascript().addJsFile('a.js').addJsFile(file, options)
    expect(assetsIn(page.inject(DOCUMENT)).head).toHaveLength(2)
  })

  it('compresses where it is switched on, except exempt files', () => {
    const { root, page } = createPage({ 'a.css': 'a { color: red }', 'b.css': 'b { color: red }' })
    page.enableCompressCss().addCssFile('a.css').addCssFile('b.css', { compress: false })
    const [a, b] = assetsIn(page.inject(DOCUMENT)).head.map((url) => built(root, url))
    expect([a, b]).toEqual(['a{color:red}', expect.stringContaining('color: red')])
  })

  it('calls replaced handlers once for each content', () => {
    let calls = 0
    const handlers = {
      jsConcatenate: (files) => `/*${++calls}*/${files.map(({ source }) => source).join('+')}`,
      jsCompress: ({ code }) => code.toUpperCase(),
    }
    const { root, pw } = createPage(FILES, { handlers })
    const bundle = () => {
      const page = pw.createPage().enableConcatenateJavascript().enableCompressJavascript()
      return built(root, assetsIn(page.addJsFile('a.js').addJsFile('b.js').render()).head[0])
    }
    expect([bundle(), bundle()]).toEqual(['/*1*/A.JS+B.JS', '/*1*/A.JS+B.JS'])
    writeFiles(root, { 'b.js': 'changed()' })
    expect(bundle()).toBe('/*2*/A.JS+B.JS')
  })
})

it('renders the same from a state that went through JSON', () => {
  const { pw, page } = createPage()
  page.setTitle('T').setMetaTag('name', 'a', 'b').addInlineSetting('n', 'k', [1]).addFooterData('<hr>')
  page
    .addJsFile('/a.js')
    .addJsFile('/b.js', { forceOnTop: true, allWrap: '<!--|-->' })
    .assets.addStyleSheet('c', '/c.css')
  const restored = pw.createPage().updateState(JSON.parse(JSON.stringify(page.getState())))
  expect(restored.render()).toBe(page.render())
})

it('finds the current collector across awaits, and says so when there is none', async () => {
  const { page } = createPage()
  const found = await runWithPage(page, () => Promise.resolve().then(getAssetCollector))
  expect(found).toBe(page.assets)
  expect(getAssetCollector).toThrow('There is no current page')
})
