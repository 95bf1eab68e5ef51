import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { brotliDecompressSync, gunzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { rawRequest } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { describeMatrix, SLOW } from '../support/slow.ts'
import { assetsIn } from '../support/tags.ts'
import { builtOnce, namingAll, noise, startBundled } from './bundled-app.ts'

const release = (number) =>
  namingAll({
    'a.css': `a { order: ${number} }`,
    'b.css': 'b { order: 0 }',
    'a.js': `self.a = 'release ${number}'; export {}`,
    'b.js': `self.b = 'b'; export {}`,
    'large.js': `self.large = '${number}${noise(40_000)}'`,
  })
const ROUTES = { '/': ['a.css', 'b.css', 'a.js', 'b.js', 'large.js'] }
const OPTIONS = { bundle: { inlineCss: false } }

const urlsOf = async (app) => [...new Set(Object.values(assetsIn(await app.html())).flat())]
const answersTo = (urls, { origin }) =>
  Promise.all(urls.map(async (url) => rawRequest(origin + url).then(({ status, text }) => [status, text])))

describeMatrix([
  ['esbuild', '.pagewright'],
  ['Vite 8', 'dist'],
])('combinations of %s', (builder, folder) => {
  const [first, second] = [builtOnce(builder, release(1)), builtOnce(builder, release(2))]

  it('and all other files are served by both sides of a rolling release', async () => {
    const root = createProject()
    const copy = (from, withManifest) =>
      cpSync(join(from.root, folder), join(root, folder), {
        recursive: true,
        filter: (path) => withManifest || !/(?:\.vite|manifest\.json)$/.test(path),
      })
    copy(first, true)
    const old = await startBundled({ builder, root }, ROUTES, OPTIONS)
    const oldUrls = await urlsOf(old)
    const reference = await startBundled(second, ROUTES, OPTIONS)
    const newUrls = await urlsOf(reference)
    expect([oldUrls.length, new Set([...oldUrls, ...newUrls]).size]).toEqual([3, 6])

    copy(second, false)
    expect(await answersTo(newUrls, old)).toEqual(await answersTo(newUrls, reference))
    copy(second, true)
    const answers = await answersTo(oldUrls, await startBundled({ builder, root }, ROUTES, OPTIONS))
    expect(answers).toEqual(await answersTo(oldUrls, old))
    expect(answers.map(([status]) => status)).toEqual([200, 200, 200])
  })

  it('cannot be invented, and leave nothing on the disk', async () => {
    const listing = () => readdirSync(join(first.root, folder), { recursive: true })
    const before = listing()
    const app = await startBundled(first, ROUTES, OPTIONS)
    const [sheet, script] = (await urlsOf(app)).filter((url) => url.includes('/page-'))
    const listOf = (url) => /page-\w{8}-(.*)-\w{12}\./.exec(url)[1]
    const index = before.find((name) => name.includes('pagewright-'))
    const invented = [
      script.replace(`-${listOf(script)}-`, `-${listOf(sheet)}-`),
      script.replace(`-${listOf(script)}-`, '-_____w-'),
      script.replace(/\.js$/, '.css'),
      script.replace(/-\w{12}\.js$/, '-000000000000.js'),
      script.replace(/page-\w{8}/, 'page-00000000'),
      `/_pagewright/${index}`,
      '/_pagewright/manifest.json',
    ]
    expect(await answersTo(invented, app)).toEqual(invented.map(() => [404, 'Not Found']))
    expect((await answersTo([script, sheet], app)).map(([status]) => status)).toEqual([200, 200])
    expect(listing()).toEqual(before)
  })

  it('are compressed, and answer HEAD and conditional requests', async () => {
    const app = await startBundled(first, ROUTES, OPTIONS)
    const url = app.origin + (await urlsOf(app)).find((each) => each.includes('/page-'))
    const { text, headers } = await rawRequest(url)
    for (const [encoding, decode] of [
      ['br', brotliDecompressSync],
      ['br', brotliDecompressSync],
      ['gzip', gunzipSync],
    ]) {
      const answer = await rawRequest(url, { headers: { 'accept-encoding': encoding } })
      expect([answer.headers['content-encoding'], String(decode(answer.bytes))]).toEqual([encoding, text])
    }
    expect(await rawRequest(url, { method: 'HEAD' })).toMatchObject({
      text: '',
      headers: { 'content-length': headers['content-length'] },
    })
    expect(await rawRequest(url, { headers: { 'if-none-match': headers.etag } })).toMatchObject({
      status: 304,
      text: '',
    })
  })
})

it('gives machines that each build the same sources the same URLs', SLOW, async () => {
  const start = () => startBundled({ builder: 'esbuild', root: createProject(release(1)) }, ROUTES, OPTIONS)
  const one = await start()
  const urls = await urlsOf(one)
  // This one has rendered no page, and is still building.
  expect(await answersTo(urls, await start())).toEqual(await answersTo(urls, one))
})
