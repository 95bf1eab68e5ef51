import { SourceMap } from 'node:module'
import { describe, expect, it } from 'vitest'
import { transformCss } from '../../../src/pipeline/styles/transform-css.ts'
import { readBrowserTargets } from '../../../src/pipeline/tools/browser-targets.ts'
import { createProject } from '../../support/project.ts'

function transform(css, { browsers, ...options } = {}) {
  const targets = readBrowserTargets(createProject(browsers ? { '.browserslistrc': browsers } : {}))
  return transformCss(css, { targets, minify: true, ...options })
}

describe('what stays as written', () => {
  it.each([
    'p{backdrop-filter:blur(8px);-webkit-backdrop-filter:blur(8px)}',
    'p{font:600 1rem sans-serif;font-variant-numeric:tabular-nums}',
    'p{scale:2;transform:translateX(10px)}',
    'p{margin-left:1px;margin-inline-start:2px;margin:0;z-index:calc(1.5)}',
    'p{color:light-dark(red,blue)}p:dir(rtl){top:0}',
    "p{--list:1 , 2;--text:'a';--block:{ a: b };--empty: }",
    '@function --half(--a <length>) returns <length>{result:calc(var(--a) / 2)}',
    '@container scroll-state(stuck:top){p::scroll-marker{top:if(media(print): 0; else: 1px)}}',
    '@layer a{}@keyframes b{}@page :first{@top-left { content: "a" }}',
    '/*! Licence */a{top:0}',
  ])('%s', (css) => {
    expect(transform(css)).toEqual({ code: css, problems: [] })
  })
})

describe('for older browsers', () => {
  it.each([
    [
      'a { user-select: none !important }',
      'a{-webkit-user-select:none!important;user-select:none!important}',
    ],
    ['a { mask-image: var(--a) }', 'a{-webkit-mask-image:var(--a);mask-image:var(--a)}'],
    ['a { color: oklch(0.7 0.3 20) }', 'a{color:#ff5a67;color:oklch(.7 .3 20)}'],
    ['a { color: red; color: oklch(0.7 0.3 20) }', 'a{color:red;color:oklch(.7 .3 20)}'],
    ['a:fullscreen { top: 0 }', 'a:-webkit-full-screen{top:0}a:fullscreen{top:0}'],
    [
      '@supports (hyphens: auto) { a { top: 0 } }',
      '@supports ((-webkit-hyphens:auto) or (hyphens:auto)){a{top:0}}',
    ],
    ['@media (1em <= width <= 2em) { a { top: 0 } }', '@media (min-width:1em) and (max-width:2em){a{top:0}}'],
    ['@media (width < 2em) { a { top: 0 } }', '@media not all and (min-width:2em){a{top:0}}'],
    ['a { top: 0; &:hover, b { top: 1px } top: 2px }', 'a{top:0}a:hover,a b{top:1px}a{top:2px}'],
    ['a, #b { @media print { > c { top: 0 } } }', '@media print{:is(a,#b)>c{top:0}}'],
    ['a, :-moz-focusring { b { top: 0 } }', 'a,:-moz-focusring{b{top:0}}'],
  ])('%s becomes %s', (css, expected) => {
    expect(transform(css).code).toBe(expected)
  })

  it('adds nothing that the browserslist does not need', () => {
    const css = '@media (width>1px){a{b{user-select:none;color:oklch(.7 .3 20)}}}'
    expect(transform(css, { browsers: 'chrome 130' }).code).toBe(css)
  })

  it('builds a shadow for which lightningcss aborts the process', () => {
    expect(transform('a { text-shadow: 0 0 lab(50 20 20), 0 0 }').code).toBe(
      'a{text-shadow:0 0 #9e6956,0 0;text-shadow:0 0 lab(50 20 20),0 0}',
    )
  })
})

describe('flaws', () => {
  it.each([
    ['a {\n  color red }', 'Expected a property', 2, true],
    ['a { top: 0 };\nb { top: 0 }', 'Unexpected ";"', 1, true],
    ['a { top: 0 }\r\n}\r\nb { top: 0 }', 'Unexpected "}"', 2, true],
    ['a { content: "a\n}', 'no closing quote', 1, true],
    ['a { top: url(a b) }', 'needs quotes', 1, true],
    ['\n// note\na { top: 0 }', 'is not a selector', 2, true],
    ['a { top: 0\n b { top: 0 } }', 'is not a selector', 1, true],
    ['a..b { top: 0 }', 'is not a selector', 1, true],
    ['a { top: 0 }\n@import "b";', 'follows other rules', 2, true],
    ['a { top: 0 };', 'Unexpected ";"', 1, false],
    ['a { top: 0\n left: 0 }', 'semicolon is missing', 1, false],
    ['\na { top: 0', 'never closed', 2, false],
    ['a:hovr { top: 0 }', 'unknown name :hovr', 1, false],
    ['a::after b { top: 0 }', 'cannot match', 1, false],
    ['@tailwind base;', 'Unknown at-rule', 1, false],
  ])('reports %j', (css, message, line, isSyntaxError) => {
    expect(transform(css).problems).toMatchObject([
      { message: expect.stringContaining(message), line, isSyntaxError },
    ])
  })

  it.each([
    ['a { top: 0 } /* note', 'a{top:0}'],
    ['a { content: "b\\', 'a{content:"b"}'],
    ['@media print { a { top: url(b', '@media print{a{top:url(b)}}'],
    ['a { top: calc(1px', 'a{top:calc(1px)}'],
    ['a { top: 0 } b', 'a{top:0}'],
    ['@layer a', '@layer a;'],
  ])('closes %j, so that another stylesheet can follow', (css, expected) => {
    expect(transform(css).code).toBe(expected)
  })

  it.each([
    ['braces', 'a{'.repeat(50_000)],
    ['escapes', `a{${'\\aaaaaa'.repeat(20_000)}}`],
    ['spaces', `a${' '.repeat(200_000)}b{top:0${' '.repeat(200_000)}1}`],
    ['a data URL', `a{mask:url("data:,${'a'.repeat(3_000_000)}")}`],
    ['parents', `a,b{${'&&,&&{top:0;'.repeat(100)}`],
    ['names', `.${'a'.repeat(200_000)}?{b{top:0}}`],
  ])('takes very many %s in its stride', (_, css) => {
    const started = process.cpuUsage()
    expect(transform(css).code.length).toBeLessThan(3 * css.length + 100_000)
    expect(process.cpuUsage(started).user).toBeLessThan(3_000_000)
  })
})

it('maps each rule and declaration to its place in the source', () => {
  const text = '/* a */\n.a {\n  top: 0;\n  .b { left: 0 }\n}'
  const { code, map } = transform(text, { minify: false, mapTo: { sources: [{ file: 'a.css', text }] } })
  const origins = new SourceMap(JSON.parse(map))
  const originOf = (part) => {
    const line = code.split('\n').findIndex((it) => it.includes(part))
    const { originalSource, originalLine, originalColumn } = origins.findEntry(line, 2)
    return `${originalSource}:${originalLine + 1}:${originalColumn + 1}`
  }
  expect(['top', '.a .b', 'left'].map(originOf)).toEqual(['a.css:3:3', 'a.css:4:3', 'a.css:4:8'])
})
