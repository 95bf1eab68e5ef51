import { join } from 'node:path'
import ejs from 'ejs'
import express from 'express'
import fc from 'fast-check'
import Handlebars from 'handlebars'
import { Liquid } from 'liquidjs'
import nunjucks from 'nunjucks'
import { createPagewright, runWithPage } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { asset, createAssetHelpers, registerHandlebars, registerLiquid } from 'pagewright/viewhelpers'
import pug from 'pug'
import { describe, expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn } from '../support/tags.ts'

const link = (name) => `<link rel="stylesheet" href="/${name}.css">`
const script = (name) => `<script src="/${name}.js"></script>`
const shell = (head, body) => `<!doctype html><html><head>${head}</head><body>${body}</body></html>`
const between = (css, scripts) => shell(link('a') + css + link('z'), script('a') + scripts + script('z'))
const BETWEEN = { head: ['/a.css', '/ours.css', '/z.css'], body: ['/a.js', '/ours.js', '/z.js'] }

function openPage(files) {
  const warnings = []
  const logger = { warn: (text) => warnings.push(text), error() {} }
  const page = createPagewright({ root: createProject(files), mode: 'development', logger }).createPage()
  const helpers = createAssetHelpers(() => page)
  helpers.css('/ours.css')
  helpers.script('/ours.js')
  return { page, helpers, warnings }
}

describe('asset.place()', () => {
  const handlebars = Handlebars.create()
  registerHandlebars(handlebars)
  const liquid = new Liquid()
  registerLiquid(liquid)

  it.each([
    ['EJS', (name) => `<%- asset.place('${name}') %>`, (text) => ejs.render(text, { asset })],
    ['EJS, escaped', (name) => `<%= asset.place('${name}') %>`, (text) => ejs.render(text, { asset })],
    ['Pug', (name) => `#{asset.place('${name}')}`, (text) => pug.render(text, { asset })],
    ['Handlebars', (name) => `{{asset.place "${name}"}}`, (text) => handlebars.compile(text)({})],
    ['Nunjucks', (name) => `{{ asset.place('${name}') }}`, (text) => nunjucks.renderString(text, { asset })],
    ['Liquid', (name) => `{% asset_place '${name}' %}`, (text) => liquid.parseAndRender(text)],
    ['Fluid', (name) => `<f:asset.place name="${name}" />`, (text) => createFluid({}).renderString(text)],
  ])('puts the tags among those written by hand in %s', async (_, marker, render) => {
    const { page, warnings } = openPage()
    const html = page.inject(await runWithPage(page, () => render(between(marker('css'), marker('scripts')))))
    expect(assetsIn(html)).toEqual(BETWEEN)
    expect([html.includes('pagewright'), warnings]).toEqual([false, []])
  })

  it('keeps scripts with priority in the head: at a marker there, or else at its end', () => {
    const fill = (inHead, inBody) => {
      const { page, helpers } = openPage()
      helpers.script('/early.js', { priority: true })
      const marker = (isThere) => (isThere ? helpers.place('scripts') : '')
      return assetsIn(page.inject(shell(marker(inHead) + script('head'), marker(inBody) + script('body'))))
    }
    expect(fill(false, true)).toEqual({
      head: ['/head.js', '/ours.css', '/early.js'],
      body: ['/ours.js', '/body.js'],
    })
    expect(fill(true, true)).toEqual({
      head: ['/early.js', '/head.js', '/ours.css'],
      body: ['/ours.js', '/body.js'],
    })
    expect(fill(true, false)).toEqual({
      head: ['/early.js', '/ours.js', '/head.js', '/ours.css'],
      body: ['/body.js'],
    })
  })

  it('keeps the import map before modules that go to a marker in the head', () => {
    const { page, helpers } = openPage()
    helpers.module('cart', { source: '/cart.js' })
    const { head } = assetsIn(page.inject(shell(helpers.place('scripts') + script('head'), '')))
    expect(head).toEqual([
      expect.stringContaining('"imports"'),
      '/ours.js',
      '/cart.js',
      '/head.js',
      '/ours.css',
    ])
  })

  it.each([
    ['is not printed', () => ''],
    ['is in a comment', (marker) => `<!-- old: ${marker} -->`],
    ['is in a template', (marker) => `<template>${marker}</template>`],
    ['is in a script', (marker) => `<script type="text/plain">${marker}</script>`],
  ])('loses no tag, and warns, when the marker %s', (_, wrap) => {
    const { page, helpers, warnings } = openPage()
    const html = page.inject(shell(wrap(helpers.place('css')), wrap(helpers.place('scripts'))))
    expect([assetsIn(html).head.at(-1), assetsIn(html).body.at(-1)]).toEqual(['/ours.css', '/ours.js'])
    expect(warnings).toEqual([
      expect.stringContaining("place('css')"),
      expect.stringContaining("place('scripts')"),
    ])
  })

  it("takes another page's marker for text", () => {
    const { page, helpers } = openPage()
    const foreign = openPage().helpers.place('css')
    const html = page.inject(
      between(helpers.place('css'), helpers.place('scripts')).replace('<head>', `<head>${foreign}`),
    )
    expect(assetsIn(html)).toEqual(BETWEEN)
  })

  it('works in the body of render()', () => {
    const { page, helpers } = openPage()
    const html = page.setBodyContent(helpers.place('scripts') + script('z')).render()
    expect(assetsIn(html)).toEqual({ head: ['/ours.css'], body: ['/ours.js', '/z.js'] })
  })

  it.each([
    [
      false,
      [expect.stringContaining('"/base.css" comes after /a.css'), expect.stringContaining('after /a.js')],
    ],
    [true, []],
  ])(
    'is pointed to when a library lands behind tags written by hand (markers: %s)',
    (hasMarkers, expected) => {
      const { page, helpers, warnings } = openPage({
        'node_modules/library/library.js': 'window.library = {}',
      })
      helpers.css('/base.css', { priority: true })
      helpers.script('library/library.js')
      page.inject(hasMarkers ? between(helpers.place('css'), helpers.place('scripts')) : between('', ''))
      expect(warnings).toEqual(expected)
    },
  )

  it('refuses another name', () => {
    expect(() => openPage().helpers.place('script')).toThrow('Did you mean scripts?')
  })

  it('gives a stream the same page, wherever its pieces end', () => {
    const cases = fc.record({ cuts: fc.array(fc.nat(420), { maxLength: 8 }), isEscaped: fc.boolean() })
    const property = fc.property(cases, ({ cuts, isEscaped }) => {
      const { page, helpers } = openPage()
      const marker = (name) => ejs.render(isEscaped ? '<%= it %>' : '<%- it %>', { it: helpers.place(name) })
      const html = between(marker('css'), `<p>Grüße</p>${marker('scripts')}`)
      const bytes = Buffer.from(html)
      const ends = [...cuts.toSorted((a, b) => a - b), bytes.length]
      const stream = page.createStream()
      const sent = ends.map((end, index) => stream.write(bytes.subarray(ends[index - 1] ?? 0, end)))
      helpers.script('/late.js')
      expect(Buffer.concat([...sent, stream.end()]).toString()).toBe(page.inject(html))
    })
    fc.assert(property, { seed: 15, numRuns: 60 })
  })

  it('holds for a cached page, and for a written one whose scripts are in the head', async () => {
    const root = createProject({
      'home.ejs': `<% asset.css('/ours.css'); asset.script('/ours.js') %>${between("<%- asset.place('css') %>", "<%- asset.place('scripts') %>")}`,
    })
    let renders = 0
    const app = express().use(pagewright({ root }))
    app.get('/', pageCache({ ttl: 60 }), (_, res) => res.render(join(root, 'home.ejs'), { count: ++renders }))
    app.get('/written', (_, res) => {
      res.type('html').write(shell(asset.place('scripts') + script('z'), '<p>').replace('</body></html>', ''))
      setImmediate(() => res.end(`${asset.script('/late.js')}</body></html>`))
    })
    const origin = await serve(app)
    const get = async (path) => assetsIn(await (await fetch(origin + path)).text())
    expect([await get('/'), await get('/'), renders]).toEqual([BETWEEN, BETWEEN, 1])
    expect(await get('/written')).toEqual({ head: ['/late.js', '/z.js'], body: [] })
  })
})

it('keeps the preload of a module behind the import map, which some browsers would else ignore', async () => {
  const pw = createPagewright({ root: createProject({ 'cart.js': 'export const cart = []' }) })
  const html = await pw.renderDocument(() => {
    asset.module('cart', { source: 'cart.js' })
    asset.preload('cart.js')
    return `<!doctype html><html><head>${asset.place('css')}</head><body></body></html>`
  })
  expect(html.match(/importmap|modulepreload/g).slice(0, 2)).toEqual(['importmap', 'modulepreload'])
})
