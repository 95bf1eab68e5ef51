/** @module-tag slow */

import { SourceMap } from 'node:module'
import { describe, expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { installedText, openComparison, REAL_STYLESHEETS } from '../support/computed-styles.ts'
import { rawRequest } from '../support/express-app.ts'
import { generateDeclarations, generateRules, SCALE } from '../support/generated-css.ts'
import { assetsIn } from '../support/tags.ts'
import { buildWithVite, createViteProject, VITE_VERSIONS, viteConfig } from '../support/vite.ts'
import { builtText, IMAGE, production, render, sharedBuild } from './build/built-site.ts'
import { createDevApp, listen, view } from './dev/dev-app.ts'

const timeout = 60_000 * SCALE
const DECLARATIONS = generateDeclarations(100)
// The block of an unknown at-rule is not mended, so PostCSS may refuse a flaw in it. It runs where there is a url().
const RULES = generateRules(60).filter((css) => !(css.includes('url(') && /@unknown|@font-face/.test(css)))
const IN_CYRILLIC = Buffer.from('@charset "windows-1251";\na::after { content: "\xe4\xe0" }', 'latin1')

/** Each stylesheet with what Vite should make of it. */
const SAMPLES = {
  'nested.css': [
    'a { user-select: none; b { top: 0 } }',
    'a{-webkit-user-select:none;user-select:none}a b{top:0}',
  ],
  'sass.scss': ['a { scale: 2; transform: none }', 'a{scale:2;transform:none}'],
  'charset.css': [IN_CYRILLIC, 'a::after{content:"да"}'],
  'utf16.css': [Buffer.from('\ufeffa { content: "ä" }', 'utf16le'), 'a{content:"ä"}'],
  'imports-charset.css': ['@import "charset.css" print;', '@media print{a::after{content:"да"}}'],
  'flawed.css': ['a { color red; top: url(/a.png) }; b { top: 0 } i { top: 0', 'a{top:url(/a.png)}i{top:0}'],
  'imports-flawed.css': ['@import "theme/all.css"; b { top: 0 }', 'a{top:url(big.svg)}b{top:0}'],
}
const SAMPLE_FILES = {
  ...Object.fromEntries(Object.entries(SAMPLES).map(([name, [css]]) => [name, css])),
  'theme/all.css': '@import "../imports-flawed.css"; @import "parts/a.css";',
  'theme/parts/a.css': 'a { left: 0\n right: 0; top: url(../big.svg)',
  'theme/big.svg': IMAGE,
}
const EXPECTED = Object.values(SAMPLES).map(([, expected]) => expected)

const viewOf = (sources) => view(sources.map((source) => `asset.css('${source}')`).join(';'))
const withoutLayout = (css) =>
  css
    .replace(/\s*([{};])\s*/g, '$1')
    .replace(/;}/g, '}')
    .replace(/: /g, ':')
    .replace(/url\([^)]*big[^)]*\)/, 'url(big.svg)')

function builtCss(root, source) {
  const { styles } = render(production(root), (assets) => assets.addStyleSheet(source, source))
  return builtText(root, styles[0])
}

describe.each(VITE_VERSIONS)('stylesheets on Vite %i', (version) => {
  const generated = Object.fromEntries(
    [DECLARATIONS.join(''), ...RULES].map((css, index) => [`g${index}.css`, css]),
  )
  const sources = [...Object.keys(SAMPLES), ...Object.keys(generated), ...REAL_STYLESHEETS]
  const project = sharedBuild(version, { ...SAMPLE_FILES, ...generated, 'views/all.ejs': viewOf(sources) })

  it('are built with their fallbacks, in their encoding and past their flaws', () => {
    expect(Object.keys(SAMPLES).map((name) => withoutLayout(builtCss(project.root, name)))).toEqual(EXPECTED)
    expect(builtCss(project.root, 'imports-flawed.css')).toMatch(/big-[\w-]+\.svg/)
  })

  it('are the same in development', async () => {
    const root = createViteProject(version, {
      ...SAMPLE_FILES,
      'views/home.ejs': viewOf(Object.keys(SAMPLES)),
    })
    const { origin } = await listen(createDevApp(root).app)
    const urls = assetsIn((await rawRequest(`${origin}/home`)).text).head.filter((url) =>
      url.endsWith('?direct'),
    )
    const headers = { accept: 'text/css' }
    const texts = await Promise.all(urls.map(async (url) => (await fetch(origin + url, { headers })).text()))
    expect(texts.map(withoutLayout)).toEqual(EXPECTED)
    expect((await fetch(origin + /url\("?([^")]+)/.exec(texts.at(-1))[1])).status).toBe(200)
  })

  it('keep their source map in development', async () => {
    const root = createViteProject(version, {
      'vite.config.js': viteConfig({ rest: 'css: { devSourcemap: true }' }),
      'views/home.ejs': viewOf(['a.scss']),
      'a.scss': '$n: 1;\n\n\n\na {\n  user-select: none;\n  order: $n;\n}',
    })
    const { origin } = await listen(createDevApp(root).app)
    const response = await fetch(`${origin}/_pagewright/a.scss?direct`, { headers: { accept: 'text/css' } })
    const css = await response.text()
    const map = new SourceMap(JSON.parse(Buffer.from(/base64,(\S+)/.exec(css)[1], 'base64').toString()))
    const line = css.split('\n').findIndex((text) => text.includes('order'))
    expect(map.findEntry(line, 2)).toMatchObject({
      originalSource: expect.stringContaining('a.scss'),
      originalLine: 6,
    })
  })

  it("go through the minifier of the user's choice", async () => {
    const root = createViteProject(version, {
      'vite.config.js': viteConfig({ rest: "build: { cssMinify: 'lightningcss' }" }),
      'views/home.ejs': viewOf(['a.css']),
      'a.css': 'a { top: calc(1px + 2px) }',
    })
    expect(builtCss(await buildWithVite(root), 'a.css').trim()).toBe('a{top:3px}')
  })

  describeInBrowser('give the same computed styles after the build', () => {
    it('for generated declarations, rules and mistakes', { timeout }, async () => {
      const comparison = await openComparison()
      expect(await comparison.ofDeclarations(DECLARATIONS, builtCss(project.root, 'g0.css'))).toEqual([])
      const pairs = RULES.map((css, index) => [css, builtCss(project.root, `g${index + 1}.css`)])
      expect(await comparison.ofRules(pairs)).toEqual([])
    })

    it('for stylesheets from npm', { timeout }, async () => {
      const comparison = await openComparison()
      for (const source of REAL_STYLESHEETS) {
        const differences = await comparison.ofStylesheet(
          installedText(source),
          builtCss(project.root, source),
        )
        expect(differences, source).toEqual([])
      }
    })
  })
})
