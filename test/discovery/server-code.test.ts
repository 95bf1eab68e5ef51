import { describe, expect, it } from 'vitest'
import { scanText } from '../../src/discovery/syntaxes.ts'
import { discover, emptyFiles } from './discover.ts'

const sourcesIn = (code, file = 'a.tsx') => scanText(code, file).map(({ source }) => source)
const url = (path) => `new URL('${path}', import.meta.url)`
const A = url('./a.css')
const B = url('./b.css')

describe('the collector and the page', () => {
  it.each(['reply.assets', 'ctx.assets', 'c.var.assets', "c.get('assets')", "c.get('assets')!"])(
    'are found as %s',
    (assets) => {
      expect(sourcesIn(`${assets}.addStyleSheet('a', 'a.css')`)).toEqual(['a.css'])
    },
  )

  it.each(['reply.page', 'ctx.page', 'c.var.page', "c.get('page')"])('are found as %s', (page) => {
    expect(sourcesIn(`${page}.addCssFile('a.css')`)).toEqual(['a.css'])
  })
})

describe('a call in JSX or a tagged template', () => {
  it.each([
    "const A = () => <p>It's 1/2 // of {asset.css('a.css')} what's left</p>",
    "const A = () => (<a href='//x/y' title=\"it's\">https://x/* {asset.css('a.css')}</a>)",
    "const A = () => <ul>{list.map((x) => <li key={x}>l'été {x / 2}{asset.css('a.css')}</li>)}</ul>",
    "const A = () => <>{ok ? <b>don't</b> : <i>`</i>}{ok && asset.css('a.css')}</>",
    "const A = () => <List<Item> row={<b>it's</b>} head={asset.css('a.css')} />",
    "const A = () => <Hint>(it's optional) {asset.css('a.css')}</Hint>",
    "const A = () => <p>1) it's :) </p>; asset.css('a.css')",
    "const [a] = useState<Array<string>>([]); const b = <p>'</p>; asset.css('a.css')",
    "type F = <T>(x: T) => T; asset.css('a.css')",
    "interface F { <T>(x: T): T }; asset.css('a.css')",
    "const first = <const T,>(x: T) => x; asset.css('a.css')",
    "html`<p>it's ${ok ? html`<b>// ${asset.css('a.css')}</b>` : ''}</p>`",
  ])('is found in %s', (code) => {
    expect(sourcesIn(code)).toEqual(['a.css'])
  })
})

describe('helpers under another name', () => {
  it.each([
    "import { asset as a } from 'pagewright/viewhelpers'; const C = () => <p>{a.css('a.css')}</p>",
    "import { type AssetHelpers, asset as a } from 'pagewright/viewhelpers'\na.css('a.css')",
    "import * as helpers from 'pagewright/viewhelpers'; helpers.asset.css('a.css')",
    "const { asset: a } = require('pagewright/viewhelpers'); a.css('a.css')",
    "const a = asset\na.css('a.css')",
  ])('are followed in %s', (code) => {
    expect(sourcesIn(code)).toEqual(['a.css'])
  })

  it.each([
    "import { asset as a } from 'pagewright/viewhelpers'; links.forEach((a) => a.css('color'))",
    "const props = { asset: logo }; logo.css('color')",
  ])('are not taken for something else in %s', (code) => {
    expect(sourcesIn(code)).toEqual([])
  })
})

describe('a URL of the module', () => {
  it.each([
    [`asset.css(${A})`, './a.css'],
    [`asset.css(${A}.href)`, './a.css'],
    [`asset.css(${A}.toString())`, './a.css'],
    [`asset.css(${url('a%20b.css?v=1')},)`, './a b.css'],
    ["asset.css(import.meta.resolve('./a.css'))", './a.css'],
    [`asset.css(dark ? ${A} : 'c.css')`, './a.css', 'c.css'],
    ["asset.css(new URL(dark ? './a.css' : './b.css', import.meta.url))", './a.css', './b.css'],
    [`const css = ${A}\nasset.css(css)`, './a.css'],
    [`const css = ${A}\nasset.css(css.href)`, './a.css'],
    [`const C = () => <p>{dark ? asset.css(css) : null}</p>\nexport const css: URL = ${A};`, './a.css'],
    [`const a = ${A}, b = ${B}; asset.css(a); asset.css(b)`, './a.css', './b.css'],
    [`const css = dark ? ${A} : ${B}\nif (css) { asset.css(css) }`, './a.css', './b.css'],
    [`const css = ${A}; function f() { const css = ${B}; asset.css(css) }`, './b.css'],
    [`const css = ${A}; function f(css) {} function g() { asset.css(css) }`, './a.css'],
    [`const source = ${url('./a.ts')}; asset.module('a', { source })`, './a.ts'],
  ])('is read in %s', (code, ...sources) => {
    expect(sourcesIn(code)).toEqual(sources)
  })

  it.each([
    "asset.css(new URL('https://example.com/a.css'))",
    "asset.css(new URL('./a.css', cdn))",
    `asset.css(${url('https://example.com/a.css')})`,
    'asset.css(new URL(`./${name}.css`, import.meta.url))',
    `asset.css(${A} + suffix)`,
    `let css = ${A}; asset.css(css)`,
    `const css = ${A}; function f(css: URL): Promise<void> { asset.css(css) }`,
    `const css = ${A}; const C = ({ css }) => <p>{asset.css(css)}</p>`,
    `const css = ${A}; list.map(css => asset.css(css))`,
    `const css = ${A}; for (const css of list) { asset.css(css) }`,
    `const css = ${A}; function f() { const { css } = props; asset.css(css) }`,
    'const a = b, b = a; asset.css(a)',
  ])('is not seen in %s', (code) => {
    expect(sourcesIn(code)).toEqual([])
  })

  it('becomes an entry beside the module, of the kind that the helper asks for', () => {
    const calls = [
      `asset.css(${url('card.css')})`,
      `asset.script(${url('../card.js')})`,
      `asset.module(${url('./cart.js')})`,
      `asset.preload(${url('./a.woff2')})`,
    ]
    const files = emptyFiles('card.css', 'ui/card.css', 'card.js', 'ui/cart.js', 'ui/a.woff2')
    const { entries } = discover({ ...files, 'ui/Card.tsx': calls.join('\n') })
    expect(entries.map(({ kind, source, asModule }) => [kind, source, asModule])).toEqual([
      ['style', 'ui/card.css', false],
      ['script', 'card.js', false],
      ['script', 'ui/cart.js', true],
      ['file', 'ui/a.woff2', false],
    ])
  })

  it('is the file of a package that Node would choose', () => {
    const { sources } = discover({
      ...emptyFiles('node_modules/ui/node.js', 'node_modules/ui/browser.js'),
      'node_modules/ui/package.json': '{ "exports": { "browser": "./browser.js", "import": "./node.js" } }',
      'a.ts': "asset.script(import.meta.resolve('ui'))",
    })
    expect(sources).toEqual(['node_modules/ui/node.js'])
  })

  it('is reported with its line when it leads to no file', () => {
    const code = `asset.module(${url('gone.js')})\nasset.module(import.meta.resolve('gone'))`
    const { broken } = discover({ 'a.ts': code })
    expect(broken.map(({ line, error }) => [line, error.code])).toEqual([
      [1, 2003],
      [2, 2003],
    ])
  })
})
