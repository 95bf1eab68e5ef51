import express from 'express'
import { createPagewright, getPageRenderer, runWithPage } from 'pagewright'
import { MemoryStore } from 'pagewright/cache'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid, defineViewHelper } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'

const FILES = {
  'Page.html': '<f:layout name="Main" /><f:section name="Body">body</f:section>',
  'layouts/Main.html':
    '<f:cache key="a">{run}:<f:render section="Body" />,<f:cache key="b"><f:render partial="Box" /></f:cache><f:render partial="Extra" optional="1" /></f:cache>',
  'partials/Box.html': 'box,<my:card />',
  'components/Card.html': 'card',
}

const CHANGES = [
  ['the template', { 'Page.html': FILES['Page.html'].replace('>body', '>NEW') }],
  ['the layout', { 'layouts/Main.html': FILES['layouts/Main.html'].replace(':<', ':NEW<') }],
  ['a partial', { 'partials/Box.html': 'NEW' }],
  ['a component', { 'components/Card.html': 'NEW' }],
  ['a partial that overrides another', { 'theme/Box.html': 'NEW' }],
  ['a component that overrides another', { 'components/Card/Card.html': 'NEW' }],
  ['an optional partial that was missing', { 'partials/Extra.html': 'NEW' }],
]

function start(files, mode, store = new MemoryStore()) {
  const root = createProject(files)
  const pw = createPagewright({ root, mode, cache: { store } })
  const paths = {
    templateRootPaths: '.',
    layoutRootPaths: 'layouts',
    partialRootPaths: ['partials', 'theme'],
  }
  const fluid = createFluid({ root, mode, ...paths, components: { my: 'components' } })
  const render = (run) => fluid.render('Page', { run }, { page: pw.createPage() })
  return { root, pw, store, fluid, render }
}

describe('f:cache', () => {
  it.each(CHANGES)('shows a change to %s in development', async (_, change) => {
    const { root, render } = start(FILES, 'development')
    expect([await render(1), await render(2)]).toEqual(['1:body,box,card', '1:body,box,card'])
    writeFiles(root, change)
    expect(await render(3)).toMatch(/^3:.*NEW/)
    expect(await render(4)).toMatch(/^3:/)
  })

  it.each(CHANGES)('shows a change to %s after a release into another folder', async (_, change) => {
    const { store, render } = start(FILES, 'production')
    await render(1)
    expect(await start(FILES, 'production', store).render(2)).toBe('1:body,box,card')
    expect(await start({ ...FILES, ...change }, 'production', store).render(3)).toMatch(/^3:.*NEW/)
  })

  it('is not misled by a process that still runs the old text of a file', async () => {
    const old = start(FILES, 'production')
    await old.render(1)
    writeFiles(old.root, { 'partials/Box.html': 'NEW' })
    await old.pw.cache.flush()
    expect(await old.render(2)).toBe('2:body,box,card')
    expect(await start({ ...FILES, 'partials/Box.html': 'NEW' }, 'production', old.store).render(3)).toBe(
      '3:body,NEW',
    )
  })

  it('shows a change to a template string after a release', async () => {
    const store = new MemoryStore()
    const render = (text, run) => {
      const { fluid, pw } = start({}, 'production', store)
      return fluid.renderString(`<f:cache key="a">${text}{run}</f:cache>`, { run }, { page: pw.createPage() })
    }
    expect([await render('a', 1), await render('a', 2), await render('b', 3)]).toEqual(['a1', 'a1', 'b3'])
  })
})

it('renders a whole page again when a partial of a cached fragment in it has changed', async () => {
  const { root, pw, fluid, render } = start(FILES, 'development')
  await render(1)
  const show = async (_req, res) => res.send(await fluid.render('Page', { run: 2 }))
  const origin = await serve(express().use(pagewright(pw), pageCache(), show))
  expect(await (await fetch(origin)).text()).toBe('1:body,box,card')
  writeFiles(root, { 'partials/Box.html': 'NEW' })
  expect(await (await fetch(origin)).text()).toBe('2:body,NEW')
})

it("stores the assets of children that an app's own ViewHelper caches", async () => {
  const root = createProject({
    'Page.html': '<my:cached><f:asset.css identifier="a" href="/a.css" /></my:cached>',
  })
  const cached = defineViewHelper({
    arguments: {},
    async: true,
    render: (_, context) =>
      getPageRenderer().cached('a', {}, async () => `${await context.renderChildren()}`),
  })
  const [pw, fluid] = [createPagewright({ root }), createFluid({ root, namespaces: { my: { cached } } })]
  for (const page of [pw.createPage(), pw.createPage()]) {
    await runWithPage(page, () => fluid.renderFile('Page.html'))
    expect([...page.assets.getStyleSheets().keys()]).toEqual(['a'])
  }
})
