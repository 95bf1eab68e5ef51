/** @module-tag slow */

import { dirname } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, it } from 'vitest'
import { minifyCode } from '../../../src/pipeline/index.ts'
import { transformCss } from '../../../src/pipeline/styles/transform-css.ts'
import { readBrowserTargets } from '../../../src/pipeline/tools/browser-targets.ts'
import { describeInBrowser } from '../../support/browser.ts'
import { installedText, openComparison, REAL_STYLESHEETS } from '../../support/computed-styles.ts'
import { generateDeclarations, generateRules, SCALE } from '../../support/generated-css.ts'
import { createProject } from '../../support/project.ts'
import { INSTALLED } from '../../support/vite.ts'
import { createPipeline } from '../create-pipeline.ts'

const timeout = 60_000 * SCALE
const OLD_BROWSERS = { '.browserslistrc': 'chrome 70\nsafari 12\nfirefox 68' }

describeInBrowser('Chromium computes the same styles from built CSS', () => {
  it.each([
    ['production', {}],
    ['development', {}],
    ['production', OLD_BROWSERS],
  ])('for generated declarations, in %s with %j', { timeout }, async (mode, files) => {
    const cases = generateDeclarations(200)
    const pipeline = createPipeline({ ...files, 'a.css': cases.join('') }, { mode })
    const comparison = await openComparison()
    expect(await comparison.ofDeclarations(cases, pipeline.read(pipeline.link('a.css')))).toEqual([])
  })

  it.each([true, false])('for generated rules and mistakes, with minify: %s', { timeout }, async (minify) => {
    const targets = readBrowserTargets(createProject())
    const pairs = generateRules(250).map((css) => [css, transformCss(css, { targets, minify }).code])
    expect(await (await openComparison()).ofRules(pairs)).toEqual([])
  })

  it('for a stylesheet that is joined to the end of a broken one', { timeout }, async () => {
    const targets = readBrowserTargets(createProject())
    const last = '* { color: teal !important }'
    const pairs = generateRules(100)
      .filter((css) => !css.includes('important'))
      .map((css) => transformCss(css, { targets, minify: true }).code)
      .map((code) => [last + code, code + last])
    expect(await (await openComparison()).ofRules(pairs)).toEqual([])
  })

  it('for inline code', { timeout }, async () => {
    const cases = generateDeclarations(100)
    const minified = minifyCode('style', cases.join(''), createProject())
    expect(minified).toMatch(/^\.c0\{/)
    expect(await (await openComparison()).ofDeclarations(cases, minified)).toEqual([])
  })

  it.each(REAL_STYLESHEETS)('for %s', { timeout }, async (source) => {
    const { link, read } = createPipeline({}, { root: dirname(INSTALLED) })
    const comparison = await openComparison()
    expect(await comparison.ofStylesheet(installedText(source), read(link(source)))).toEqual([])
  })

  it("and the comparison notices what esbuild's minifier changes", async () => {
    const cases = ['.c0 { order: calc(1.5) }']
    const { code } = transformSync(cases[0], { loader: 'css', minify: true })
    expect(await (await openComparison()).ofDeclarations(cases, code)).toEqual([
      expect.stringContaining('order: 2 became  order: 0'),
    ])
  })
})

describe('size', () => {
  it.each(REAL_STYLESHEETS)("of %s is within 5% of esbuild's for the same browsers", (source) => {
    const targets = readBrowserTargets(createProject())
    const css = installedText(source)
    const { code, problems } = transformCss(css, { targets, minify: true })
    const plain = transformSync(css, { loader: 'css', minify: true, target: targets.script.target }).code
    expect(code.length / plain.length).toBeLessThan(1.05)
    expect(problems).toEqual([])
  })
})
