import { gzipSync } from 'node:zlib'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { loaderCode } from '../../src/page-renderer/loader/loader-code.ts'
import { createPage } from '../support/create-page.ts'
import { rawRequest } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { documentOf } from './loader-app.ts'

const FROM_LOADER = { headers: { pagewright: '1' } }
const hasLoader = (html) => html.includes(' data-plan=')

async function serveRoute(route) {
  const app = express().use(pagewright({ root: createProject() }))
  return serve(app.use((_, res) => route(res.locals.asset, res)))
}

describe('the loader', () => {
  it.each([
    ['turbo', 3.5],
    ['htmx', 4],
    ['all', 4.5],
  ])('for %s is under %d KB gzipped', (variant, limit) => {
    expect(gzipSync(loaderCode(variant)).length).toBeLessThan(limit * 1024)
  })

  it.each([
    [['/htmx.js'], 'htmx'],
    [['/turbo.js'], 'turbo'],
    [['/turbo.js', '/htmx.js'], 'all'],
  ])('of a page with %j has the part for %s', (sources, variant) => {
    const { page } = createPage()
    for (const source of sources) page.addJsFile(source)
    expect(page.inject(documentOf(''))).toContain(loaderCode(variant))
  })

  it.each([
    ['is asked for', (page) => page.enableLoader(), true],
    ['has a lazy script', (page) => page.assets.addJavaScript('a', '/a.js', {}, { load: 'idle' }), true],
    ['names htmx in a source', (page) => page.addJsLibrary('a', '/htmx.min.js'), true],
    ['names Turbo in an identifier', (page) => page.assets.addJavaScript('turbo', '/app.js'), true],
    ['has an ordinary script', (page) => page.assets.addJavaScript('a', '/turbocharger.js'), false],
  ])('and a page that %s', (_, declare, expected) => {
    const { page } = createPage()
    declare(page)
    expect(hasLoader(page.inject(documentOf('')))).toBe(expected)
    expect(hasLoader(page.inject('<p>A fragment never has it.</p>'))).toBe(false)
  })

  it('goes to a document that has htmx in its head, not to one that only talks of it', () => {
    const inject = (html) => createPage().page.inject(html)
    expect(
      hasLoader(inject('<html><head><script src="/htmx.min.js"></script></head><body></body></html>')),
    ).toBe(true)
    expect(hasLoader(inject('<html><head><title>htmx</title></head><body>turbo</body></html>'))).toBe(false)
  })
})

describe('a fragment response', () => {
  const route = (asset, res) =>
    res.send(`${asset.css('/a.css')}${asset.script('/a.js', { load: 'idle' })}<p>Hi</p>`)

  it('carries ordinary tags for a client without the loader', async () => {
    const { text, headers } = await rawRequest(await serveRoute(route))
    expect(text).toBe('<link rel="stylesheet" href="/a.css"><p>Hi</p><script src="/a.js"></script>')
    expect([headers.vary, headers.pagewright]).toEqual(['Pagewright', undefined])
  })

  it('carries a plan for the loader, the same each time, so that caches can revalidate it', async () => {
    const origin = await serveRoute(route)
    const { text, headers } = await rawRequest(origin, FROM_LOADER)
    expect(text.startsWith(`<p>Hi</p><!--${headers.pagewright}[`)).toBe(true)
    expect(headers.vary).toBe('Pagewright')
    const again = await rawRequest(origin, { headers: { pagewright: '1', 'if-none-match': headers.etag } })
    expect([again.status, again.headers.pagewright]).toEqual([304, headers.pagewright])
  })

  it('keeps its header short with 200 assets, also when it is written in pieces', async () => {
    const origin = await serveRoute((asset, res) => {
      res.type('html').vary('Cookie').write('<html><head></head><body>')
      for (let index = 0; index < 200; index++) asset.script(`/${index}.js`)
      setTimeout(() => res.end('</body></html>'), 10)
    })
    const { text, headers } = await rawRequest(origin, FROM_LOADER)
    expect(JSON.parse(text.split(headers.pagewright)[1])[1]).toHaveLength(200)
    expect([headers.pagewright.length, headers.vary]).toEqual([22, 'Cookie, Pagewright'])
  })
})

describe('the load option', () => {
  it('refuses an unknown value, a stylesheet and a selector that is no text', () => {
    const { assets } = createPage().page
    expect(() => assets.addJavaScript('a', 'a.js', {}, { load: 'visble' })).toThrow(
      /Script "a".*"visble".*visible/,
    )
    expect(() => assets.addStyleSheet('a', 'a.css', {}, { load: 'idle' })).toThrow('only scripts')
    expect(() => assets.addJavaScript('a', 'a.js', {}, { load: 'idle', watch: 1 })).toThrow('CSS selector')
  })

  it('is an argument in Fluid, as the loader is a tag', async () => {
    const fluid = createFluid()
    const render = async (source) => {
      const origin = await serveRoute(async (_, res) =>
        res.send(documentOf(await fluid.renderString(source))),
      )
      return (await rawRequest(origin)).text
    }
    expect(await render('<f:asset.script src="/a.js" load="visible" watch="#a" />')).toContain(
      '["visible","#a",',
    )
    expect(hasLoader(await render('<f:asset.loader />'))).toBe(true)
  })
})
