import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { KNOWN_EXTENSIONS, scanText } from '../../src/discovery/syntaxes.ts'

/** Each use as `kind source`, with the names of the flags that are set. */
function scan(file, text) {
  return scanText(text, file).map((use) => {
    const flags = ['maybeInline', 'asModule', 'optional'].filter((flag) => use[flag])
    return [use.kind, use.source, ...flags].join(' ')
  })
}

describe('server code', () => {
  it.each([
    ["res.assets.addStyleSheet(`id-${n}`, 'a.css')", 'style a.css'],
    ["assets?.addJavaScript(id(a, b), 'a.js', { type: 'module' })", 'script a.js asModule'],
    ["assets.addJavaScript('a', 'a.js', {}, { inline: true })", 'script a.js maybeInline'],
    ["assets.addJavaScriptModule('a', 'a.js')", 'script a.js asModule'],
    ["assets.addJavaScriptModule('lit', undefined, {})", 'script lit asModule optional'],
    ["assets.addImportMapEntry('a', 'a.js')", 'script a.js asModule'],
    ["page.addCssFile('a.css').addCssLibrary('b.css')", 'style a.css', 'style b.css'],
    ["page.addJsFile('a.js').addJsFooterFile('b.js')", 'script a.js', 'script b.js'],
    ["page.addJsLibrary('a', 'a.js').addJsFooterLibrary('b', 'b.js')", 'script a.js', 'script b.js'],
    ["page.setFavIcon('icon.svg')", 'file icon.svg'],
    ["asset.css(a?.b ? 'a.css' : c === 'x' ? (`b.css`) : other)", 'style a.css', 'style b.css'],
    ["asset.css('a.css', options)", 'style a.css maybeInline'],
    ["asset.css('a.css', { ...options })", 'style a.css maybeInline'],
    ["asset.css('a.css', { inline })", 'style a.css maybeInline'],
    ["asset.css('a.css', { inline: false, external: isCdn })", 'style a.css optional'],
    ["asset.css('\\u00fc.css')", 'style ü.css'],
    ["html`it's // ${asset.css('a.css')} asset.css('no.css')`", 'style a.css'],
    ["const half = a / 2; asset.css('a.css') / 2", 'style a.css'],
    ["<p id='//'>Don't see http://x or asset.css('no.css') <br/>{asset.css('a.css')}</p>", 'style a.css'],
    ["const id = <T,>(x: T) => <>{/* asset.css('no.css') */}</>; asset.css('a.css')", 'style a.css'],
  ])('reads %s', (code, ...uses) => {
    expect(scan('server.tsx', code)).toEqual(uses)
  })

  it.each([
    "asset.css('themes/' + name)",
    'asset.css(`themes/${name}.css`)',
    "asset.css(pick('a.css'))",
    "asset.css('a.css'.trim())",
    "asset.css('https://example.com/a.css'); asset.css('/a.css')",
    "asset.css('a.css', { external: true })",
    "asset.module('cart', { source })",
    "assets.addStyleSheet('a.css', source)",
    "/* asset.css('a.css') */ myasset.css('a.css') // asset.css('a.css')",
  ])('finds nothing in %s', (code) => {
    expect(scan('server.ts', code)).toEqual([])
  })
})

describe('options in templates', () => {
  it.each([
    ['a.hbs', '{{asset.css "a.css" inline=site.small}} {{asset.css "no.css" external=true}} {{asset.css x}}'],
    [
      'a.njk',
      "{{ asset.css('a.css', inline=true) }} {{ asset.css('no.css', external=true) }} {{ asset.css('a' ~ b) }}",
    ],
    [
      'a.liquid',
      "{% asset_css 'a.css', inline %} {% asset_css 'no.css', external: true %} {% asset_css x %}",
    ],
  ])('reads inline and external in %s', (file, text) => {
    expect(scan(file, text)).toEqual(['style a.css maybeInline'])
  })
})

describe('Liquid', () => {
  it('reads the lines of a liquid tag', () => {
    const lines = ["# asset_css 'no.css'", "asset_css 'a.css'", 'comment', "asset_css 'no.css'", 'endcomment']
    expect(scan('a.liquid', `{% liquid\n${lines.join('\n')}\n%}`)).toEqual(['style a.css'])
  })
})

describe('Fluid', () => {
  it.each([
    ['<f:asset.css identifier="{a -> f:b()}"\n href="a.css" />', 'style a.css'],
    [
      '<f:asset.script src=\'a.js\' inline="1" additionalAttributes="{type: \'module\'}"/>',
      'script a.js maybeInline asModule',
    ],
    ['<f:asset.module identifier="cart" src="a.js" />', 'script a.js asModule'],
    ['<f:asset.module identifier="lit" />', 'script lit asModule optional'],
    ["{f:asset.css(identifier: 'a)', href: 'a.css', inline: 0)}", 'style a.css'],
    ["{f:if(condition: a, then: '{f:asset.css(href: \\'a.css\\')}')}", 'style a.css'],
    ['<f:comment/><!-- <f:asset.css href="a.css" /> -->', 'style a.css optional'],
    ['<f:asset.css href="{theme}.css" /> {f:asset.css(href: theme)} {f:asset.css(href: \'{a}.css\')}'],
    ['<f:asset.css href="a.css" external="true" /><f:asset.css identifier="a">a {}</f:asset.css>'],
    ['<f:comment><f:comment></f:comment><f:asset.css href="a.css" /></f:comment>'],
    ['<![CDATA[ <f:asset.css href="a.css" /> ]]>'],
  ])('reads %s', (text, ...uses) => {
    expect(scan('Card.html', text)).toEqual(uses)
  })
})

describe('TypoScript', () => {
  it('reads includes in dotted and block form, with their properties', () => {
    const text = `
      page.includeCSS.main = EXT:site/main.css
      # page.includeCSS.no = no.css
      // page.includeCSS.no = no.css
      /*
      page.includeCSS.no = no.css
      */
      page {
        10.value (
          }
          includeCSS.no = no.css
        )
        shortcutIcon = icon.svg
        includeCSSLibs.theme = {$theme}/no.css
        includeJSFooterlibs {
          cdn = no.js
          cdn.external = 1
          app = app.js
          app {
            inline = 1
            type = module
          }
        }
        includeJS.map = map.js
      }
      [applicationContext == "Production"]
        page.includeJS.map.external = 1
      [END]`
    expect(scan('setup.typoscript', text)).toEqual([
      'style EXT:site/main.css',
      'file icon.svg',
      'script app.js maybeInline asModule',
      'script map.js optional',
    ])
  })
})

describe('any text', () => {
  const PIECES = [
    ...'()[]{}<>\'"`\\/*#!-=?:.,\n $',
    ...'<% %> {{ }} {% %} {{{{ {# ${ #{ #[ <a </a> <!-- raw comment liquid \\u{fffff} \\u{110000}'.split(' '),
    ...'asset.css( asset.module asset_css .addJsFile( <f:comment> {f:asset.css( page.includeCSS.a'.split(' '),
    '<f:asset.css href=',
    "'a.css'",
  ]
  const HINTS = 'asset.css asset_css f:asset.css includeCSS\n'

  it('never makes a scanner throw', () => {
    const piece = fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...PIECES) },
      fc.string({ unit: 'binary' }),
    )
    const property = fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
      const text = HINTS + pieces.join('')
      const uses = [...KNOWN_EXTENSIONS].flatMap((extension) => scanText(text, `a${extension}`))
      expect(uses.filter(({ offset, source }) => offset > text.length || source === '')).toEqual([])
    })
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  it('may nest without limit', () => {
    const code = `asset.css(${'('.repeat(50_000)}'a.css'${')'.repeat(50_001)}`
    expect(scan('a.js', code)).toEqual(['style a.css'])
  })
})
