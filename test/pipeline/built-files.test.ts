import { readdirSync, rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { ConfigurationError } from '../../src/base/errors/index.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { createPipeline, errorOf } from './create-pipeline.ts'

async function serveProject(options) {
  const pipeline = createPipeline({ 'a.css': 'a { top: url(v.mp4) }', 'v.mp4': '0123456789' }, options)
  const { url } = pipeline.link('a.css')
  const css = pipeline.read({ url })
  const origin = await serve(pipeline.handle)
  const get = (path, headers, method) => fetch(origin + path, { headers, method })
  return { ...pipeline, url, css, video: `/_pagewright/${/v-\w+\.mp4/.exec(css)}`, get }
}

describe('serving built files', () => {
  it('answers with the type and with headers for caching for ever', async () => {
    const { get, url, css } = await serveProject()
    const response = await get(url)
    expect(await response.text()).toBe(css)
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
      'access-control-allow-origin': '*',
      vary: 'Accept-Encoding',
    })
  })

  it('answers a matching ETag with 304, and HEAD with the length', async () => {
    const { get, url, css } = await serveProject()
    const { headers } = await get(url, { 'accept-encoding': 'identity' }, 'HEAD')
    expect(headers.get('content-length')).toBe(String(css.length))
    const again = {
      'accept-encoding': 'identity',
      'if-none-match': headers.get('etag'),
      'cache-control': 'max-age=0',
    }
    expect((await get(url, again)).status).toBe(304)
  })

  it.each([
    ['gzip, deflate, br', 'br'],
    ['gzip', 'gzip'],
    ['br;q=0.5, gzip', 'gzip'],
    ['br;q=0, *', 'gzip'],
    ['identity', null],
  ])('answers Accept-Encoding: %s with %s', async (accepted, encoding) => {
    const { get, url, css } = await serveProject()
    const response = await get(url, { 'accept-encoding': accepted })
    expect(response.headers.get('content-encoding')).toBe(encoding)
    expect(await response.text()).toBe(css)
  })

  it('answers a range, and does not cache the refusal of an impossible one', async () => {
    const { get, video } = await serveProject()
    const part = await get(video, { range: 'bytes=2-4' })
    expect([part.status, part.headers.get('content-type'), await part.text()]).toEqual([
      206,
      'video/mp4',
      '234',
    ])
    const refusal = await get(video, { range: 'bytes=50-' })
    expect([refusal.status, refusal.headers.get('cache-control')]).toEqual([416, 'no-store'])
  })

  it('serves nothing but its own files, whatever else is in the folder', async () => {
    const { get, url, outDir } = await serveProject()
    const foreign = ['server.js', '.env', 'dump-2024010112000000.sql']
    writeFiles(outDir, Object.fromEntries(foreign.map((name) => [name, 'secret'])))
    for (const name of [...foreign, '', '%', '%00', `..%2fout%2f${basename(url)}`, `${basename(url)}.br`]) {
      const response = await get(`/_pagewright/${name}`)
      expect([name, response.status, response.headers.get('cache-control')]).toEqual([name, 404, 'no-store'])
    }
  })

  it('does not serve its records', async () => {
    const { get, outDir } = await serveProject()
    const [record] = readdirSync(join(outDir, '.records'))
    for (const name of [record, `.records/${record}`])
      expect((await get(`/_pagewright/${name}`)).status).toBe(404)
  })

  it('serves what another instance built', async () => {
    const { url, css, outDir } = await serveProject({ outDir: join(createProject(), '.cache/out') })
    const other = await serve(createPipeline({}, { outDir }).handle)
    expect(await (await fetch(other + url)).text()).toBe(css)
  })
})

describe('the output folder', () => {
  it('comes back whole after it is deleted', async () => {
    const { get, video, outDir, built } = await serveProject()
    const before = built()
    rmSync(outDir, { recursive: true })
    expect(await (await get(video)).text()).toBe('0123456789')
    expect(built()).toEqual(before)
  })

  it('names the option when it cannot be written', () => {
    const outDir = join(createProject({ file: '' }), 'file/out')
    const error = errorOf(() => createPipeline({ 'a.css': '' }, { outDir }).link('a.css'))
    expect(error).toBeInstanceOf(ConfigurationError)
    expect(error.message).toContain('Set the outDir option')
  })
})
