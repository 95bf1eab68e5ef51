import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { transform } from 'lightningcss'
import { describe, expect, it } from 'vitest'
import { createPage } from '../support/create-page.ts'
import { DOCUMENT, parseTags } from '../support/tags.ts'

const HOSTILE = ['</ScRiPt>', '<!-- <script>', '<!--<SCRIPT/', '\\</script ', '</style>', ']]>-->']

function onlyElement(page) {
  const { head, body } = parseTags(page.inject(DOCUMENT))
  expect([...head, ...body]).toHaveLength(1)
  return head[0] ?? body[0]
}

function evaluate(...scripts) {
  const globals = {}
  globals.self = globals
  for (const code of scripts) runInNewContext(code, globals)
  return globals
}

describe.each([false, true])('with minify: %s', (minify) => {
  const newPage = (files) => createPage(files, { minify }).page

  it.each(HOSTILE)('keeps %s inside a script, with its value', (text) => {
    const page = newPage()
    page.assets.addInlineJavaScript('x', `var x = ${JSON.stringify(text)}`)
    expect(evaluate(onlyElement(page).text).x).toBe(text)
  })

  it.each(HOSTILE)('keeps %s inside JSON-LD, with its value', (text) => {
    const page = newPage()
    page.assets.addInlineJavaScript('x', JSON.stringify({ text }), { type: 'application/ld+json' })
    expect(JSON.parse(onlyElement(page).text)).toEqual({ text })
  })

  it('keeps the meaning of look-alikes in code and regular expressions', () => {
    const page = newPage()
    const code = 'var script = 2; var less = 1<script ; var found = /<!--<script>/u.test("<!--<script>")'
    page.assets.addInlineJavaScript('x', code)
    expect(evaluate(onlyElement(page).text)).toMatchObject({ less: true, found: true })
  })

  it('keeps </style> inside a style, with its value', () => {
    const css = 'a::after { content: "</StYle><b>" }'
    const page = newPage()
    page.assets.addInlineStyleSheet('x', css)
    const canonical = (code) =>
      String(transform({ filename: 'x.css', code: Buffer.from(code), minify: true }).code)
    expect(canonical(onlyElement(page).text)).toBe(canonical(css))
  })

  it('escapes an embedded file too', () => {
    const page = newPage({ 'a.js': 'var x = "</script><!--<script>"' })
    page.assets.addJavaScript('a', 'a.js', { defer: true }, { inline: true })
    const { attributes, text } = onlyElement(page)
    expect([attributes, evaluate(text).x]).toEqual([{}, '</script><!--<script>'])
  })

  it('keeps the top-level names that scripts share', () => {
    const page = newPage()
    page.addJsInlineCode('one', 'var counter = 1; function increase(step) { counter += step }')
    page.assets.addInlineJavaScript('two', 'increase(2)')
    const { head, body } = parseTags(page.inject(DOCUMENT))
    expect(evaluate(head[0].text, body[0].text).counter).toBe(3)
  })

  it('serves old CSS', () => {
    const { page } = createPage({}, { minify, logger: { warn() {}, error() {} } })
    page.assets.addInlineStyleSheet('old', '.a { *zoom: 1; color: red }')
    expect(onlyElement(page).text).toMatch(/color: ?red/)
  })
})

it('keeps any mix of markup pieces inside its script', () => {
  const { pw } = createPage()
  const piece = fc.constantFrom('<', '</', '<!--', '-->', 'script', 'SCRIPT', '>', ' ', '/', '\\', '\n', 'x')
  const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
    const page = pw.createPage()
    page.assets.addInlineJavaScript('x', JSON.stringify(pieces.join('')))
    expect(JSON.parse(onlyElement(page).text)).toBe(pieces.join(''))
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})

it('minifies in production only', () => {
  const written = (mode) => {
    const { page } = createPage({}, { mode })
    page.assets.addInlineStyleSheet('a', 'a {  color: red;  }')
    return onlyElement(page).text
  }
  expect([written('development'), written('production')]).toEqual(['a {  color: red;  }', 'a{color:red}'])
})

it('makes inline settings readable for every script', () => {
  const { page } = createPage()
  page.addInlineSetting('shop.cart', 'note', '</script>').addInlineSettingArray('shop', { currency: '€' })
  page.addInlineSetting('__proto__', 'polluted', true)
  const { settings } = evaluate(onlyElement(page).text).Pagewright
  expect(JSON.stringify(settings)).toBe('{"shop":{"cart":{"note":"</script>"},"currency":"€"}}')
  expect({}.polluted).toBeUndefined()
})
