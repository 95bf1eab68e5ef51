import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { BundleBuild } from '../../src/bundler/bundle-build.ts'
import { bundleJobOf } from '../../src/bundler/bundle-job.ts'
import { checkOptions } from '../../src/options.ts'
import { LOADER_VARIANTS, loaderCode } from '../../src/page-renderer/loader/loader-code.ts'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { SLOW } from '../support/slow.ts'
import { documentOf, projectFor, startBundled, use } from './bundled-app.ts'
import { PARTS, SAMPLES } from './library-samples.ts'
import { buildPlainly } from './plain-esbuild.ts'

// LIBRARIES=together prints the ratios. LIBRARIES=alone also gives each library a project of its own.
const { LIBRARIES } = process.env
const NAMES = Object.keys(SAMPLES)
const PROJECTS = LIBRARIES === 'alone' ? NAMES.map((name) => [name]) : [NAMES]
const INLINE_CODE = /<(style|script)\b[^>]*>(.*?)<\/\1>/gs

function sourcesOf({ packaged = [], files = {} }) {
  return [...packaged, ...Object.keys(files).filter((name) => !/^lib\/|\.config\./.test(name))]
}

function filesOf(samples) {
  const calls = samples
    .flatMap(sourcesOf)
    .map((source) => `<% asset.${source.endsWith('css') ? 'css' : 'script'}('${source}') %>`)
  return Object.assign({ 'views/all.ejs': calls.join('\n') }, ...samples.map(({ files }) => files))
}

/** As `pagewright build`, without the slow compression. */
async function buildIn(root) {
  const build = new BundleBuild(bundleJobOf(checkOptions({ root, mode: 'production' })))
  const { manifest, errors } = await build.run()
  expect(errors).toEqual([])
  build.writeManifest({ ...manifest, aheadOfTime: true })
}

/** Opens the sample's page and checks its effect. Gives the CSS and scripts that came as files, and those inline. */
async function tryOut(root, sample) {
  const { body, click, shows, style, font } = sample
  const routes = Object.fromEntries(Object.entries(PARTS).map(([path, html]) => [path, () => html]))
  routes['/'] = (asset) => {
    use(asset, sourcesOf(sample))
    return documentOf(body)
  }
  const { origin, messages } = await startBundled({ builder: 'esbuild', root }, routes)
  const { tab, problems } = await openTab()
  const responses = []
  tab.on('response', (response) => responses.push(response))
  const html = await (await tab.goto(origin)).text()
  expect(problems).toEqual([])

  if (click) await tab.click(click)
  await tab.waitForSelector(shows)
  if (style) {
    const read = (element, name) => getComputedStyle(element).getPropertyValue(name)
    expect(await tab.$eval(style[0], read, style[1])).toBe(style[2])
  }
  if (font) {
    const loaded = `[...document.fonts].filter((font) => font.status === 'loaded').map((font) => font.family).join()`
    await expect.poll(() => tab.evaluate(loaded), { timeout: 10_000 }).toMatch(font)
  }
  expect([...problems, ...messages]).toEqual([])
  const code = responses.filter((response) => /\.(?:css|js)$/.test(response.url()))
  return {
    files: await Promise.all(code.map((response) => response.text())),
    // Plain esbuild does nothing in the place of the loader, whose size has a test of its own.
    inline: Array.from(html.matchAll(INLINE_CODE), (found) => found[2])
      .filter((text) => !LOADER_VARIANTS.some((variant) => text === loaderCode(variant)))
      .join(''),
  }
}

const sizeOf = (texts, encode) => texts.reduce((sum, text) => sum + (text ? encode(text).length : 0), 0)

describeInBrowser('a library with the option bundle', SLOW, () => {
  const table = {}
  afterAll(() => LIBRARIES && console.table(table))

  describe.each(PROJECTS.map((names) => [names.length, names]))('in a project of %i', (_, names) => {
    let root
    let remove
    beforeAll(async () => {
      root = projectFor('esbuild', filesOf(names.map((name) => SAMPLES[name])), (cleanUp) => {
        remove = cleanUp
      })
      await buildIn(root)
    }, 180_000)
    afterAll(() => remove())

    it.each(names)('%s works, in about the bytes and requests of plain esbuild', async (name) => {
      const sample = SAMPLES[name]
      const { files, inline } = await tryOut(root, sample)
      const plain = await buildPlainly(root, sourcesOf(sample), sample.isClassic)
      const ratioOf = (encode) => sizeOf([...files, inline], encode) / sizeOf(plain, encode)
      const [bytes, gzipped] = [ratioOf(Buffer.from), ratioOf(gzipSync)]
      table[name] = {
        bytes: bytes.toFixed(3),
        gzipped: gzipped.toFixed(3),
        requests: `${files.length} / ${plain.length}`,
      }
      expect(bytes).toBeLessThanOrEqual(1.1)
      expect(gzipped).toBeLessThanOrEqual(1.1)
      expect(files.length / plain.length).toBeLessThanOrEqual(1.5)
    })
  })
})
