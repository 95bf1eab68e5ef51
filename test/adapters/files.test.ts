import { gunzipSync } from 'node:zlib'
import express5 from 'express'
import express4 from 'express4'
import fastify from 'fastify'
import { pagewright } from 'pagewright/express'
import * as forFastify from 'pagewright/fastify'
import { asset } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { rawRequest } from '../support/express-app.ts'
import { baseBelow, FRAMEWORKS } from '../support/frameworks.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'
import { start, withCard } from './start.ts'

const CSS = 'a{color:red}'
const hrefOf = async (url) => assetsIn((await rawRequest(url)).text).head[0]

describe.each(FRAMEWORKS)('%s', (framework) => {
  it('serves a built file compressed, in ranges and conditionally, and a 404 for one that is not there', async () => {
    const { origin, request } = await start(framework, withCard(), { compress: true })
    const href = await hrefOf(origin)
    const { bytes, headers } = await rawRequest(origin + href, { headers: { 'accept-encoding': 'gzip' } })
    expect([gunzipSync(bytes).toString(), headers['cache-control']]).toEqual([
      CSS,
      'public, max-age=31536000, immutable',
    ])
    await request.get(href).set({ 'accept-encoding': 'gzip', 'if-none-match': headers.etag }).expect(304)
    await request.get(href).set({ range: 'bytes=0-0', 'accept-encoding': 'identity' }).expect(206, 'a')
    await request.head(href).expect(200)
    await request.get('/_pagewright/gone.css').expect(404).expect('cache-control', 'no-store')
  })

  it('serves the files of a published folder by their names', async () => {
    const handle = () => ({ body: asset.folder('lib') })
    const files = { 'lib/skin/ä #1%.css': CSS.repeat(100), 'lib/a.wasm': '' }
    const { origin, request } = await start(framework, handle, { files })
    const folder = (await rawRequest(origin)).text
    await request
      .get(`${folder}skin/${encodeURIComponent('ä #1%.css')}?t=1`)
      .set('accept-encoding', 'gzip')
      .expect(200, CSS.repeat(100))
      .expect('content-encoding', 'gzip')
      .expect('content-type', 'text/css; charset=utf-8')
      .expect('cache-control', 'public, max-age=31536000, immutable')
    await request.get(`${folder}a.wasm`).expect('content-type', 'application/wasm')
    await request.get(`${folder}gone.js`).expect(404).expect('cache-control', 'no-store')
  })

  it('serves a large file whole', async () => {
    const text = `window.big = "${'x'.repeat(3_000_000)}"`
    const handle = ({ assets }) => assets.addJavaScript('big', 'big.js') && { body: DOCUMENT }
    const { origin } = await start(framework, handle, {
      files: { 'big.js': text },
      options: { minify: false },
    })
    const [src] = assetsIn((await rawRequest(origin)).text).body
    expect((await rawRequest(origin + src)).text.includes(text)).toBe(true)
  })

  it.runIf(!framework.startsWith('fetch'))(
    "gives a built file nothing of a visitor's or a page's",
    async () => {
      const { origin } = await start(framework, withCard(), {
        early: () => ({
          'x-user': 'ann',
          vary: 'Cookie',
          'content-security-policy': "default-src 'none'",
          'cross-origin-resource-policy': 'same-origin',
          'strict-transport-security': 'max-age=1',
        }),
        late: () => ({ 'set-cookie': 'sid=1', 'cache-control': 'private' }),
      })
      const { headers } = await rawRequest(origin + (await hrefOf(origin)))
      for (const name of ['x-user', 'set-cookie', 'content-security-policy'])
        expect(headers).not.toHaveProperty(name)
      expect(headers).toMatchObject({
        vary: 'Accept-Encoding',
        'cache-control': 'public, max-age=31536000, immutable',
        'cross-origin-resource-policy': 'cross-origin',
        'strict-transport-security': 'max-age=1',
      })
    },
  )

  // Connect, koa-mount and Hono's mount() take no parameters.
  const takesParameters = /Express|Fastify|Hono/.test(framework)
  it.each(['/shop', ...(takesParameters ? ['/:language/shop'] : [])])(
    'serves below the mount %s',
    async (mount) => {
      const options = { base: baseBelow(framework, mount) }
      const { origin, request } = await start(framework, withCard(), { mount, options })
      const path = mount.replace(':language', 'de')
      for (const page of [path, `${path}/cart?next=/a/b`]) {
        const href = await hrefOf(origin + page)
        expect(href.startsWith(`${path}/_pagewright/card-`)).toBe(true)
        await request.get(href).expect(200, CSS)
      }
    },
  )

  it.each([
    ['keeps the prefix', '/shop/_pagewright/', undefined, '/shop/_pagewright/'],
    ['strips the prefix', '/shop/_pagewright/', undefined, '/_pagewright/'],
    ['strips the prefix of a base with another name', '/shop/static/', undefined, '/static/'],
    ['puts the mount path in its place', '/shop/_pagewright/', '/app', '/app/_pagewright/'],
    ['strips a prefix before the mount path', '/shop/app/static/', '/app', '/app/static/'],
    ['is a CDN that pulls from the mount', 'https://cdn.example/v1/', '/app', '/app/_pagewright/'],
  ])('serves behind a proxy that %s', async (_, base, mount, arrivesAs) => {
    const { origin, request } = await start(framework, withCard(), { mount, options: { base } })
    const href = await hrefOf(origin + (mount ?? ''))
    expect(href.startsWith(`${base}card-`)).toBe(true)
    await request.get(href.replace(base, arrivesAs)).expect(200, CSS)
  })
})

it.each([
  [express4, '*'],
  [express4, '/shop/*'],
  [express5, '/*rest'],
  [express5, /^\/shop\/.*/],
])("serves below Express's wildcard mount %#", async (express, mount) => {
  const app = express().use(mount, pagewright({ root: createProject({ 'a.css': CSS }), minify: true }))
  app.get('/shop/cart', (_, res) => res.assets.addStyleSheet('a', 'a.css') && res.send(DOCUMENT))
  const origin = await serve(app)
  expect((await rawRequest(origin + (await hrefOf(`${origin}/shop/cart`)))).text).toContain(CSS)
})

it('serves the files of two Fastify plugins that have a root each', async () => {
  const app = fastify()
  for (const name of ['shop', 'blog']) {
    await app.register(async function part(scope) {
      await scope.register(forFastify.pagewright, { root: createProject({ 'a.css': `.${name}{top:0}` }) })
      scope.get(
        `/${name}`,
        (_, reply) => reply.assets.addStyleSheet('a', 'a.css') && reply.type('text/html').send(DOCUMENT),
      )
    })
  }
  for (const name of ['shop', 'blog']) {
    const [href] = assetsIn((await app.inject(`/${name}`)).body).head
    expect((await app.inject(href)).body).toContain(`.${name}`)
  }
})
