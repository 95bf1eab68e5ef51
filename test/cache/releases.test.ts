import express from 'express'
import { BeforeStylesheetsRenderingEvent, createPagewright } from 'pagewright'
import { MemoryStore } from 'pagewright/cache'
import { pageCache, pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { DOCUMENT } from '../support/tags.ts'

/** Two releases of an app that share a store. The second has renamed its files. */
function releases() {
  const store = new MemoryStore()
  return ['old', 'new'].map((name) => {
    const root = createProject({
      [`${name}.css`]: 'a{top:0}',
      [`${name}.mjs`]: 'f()',
      [`${name}.svg`]: '<svg/>',
    })
    return { name, pw: createPagewright({ root, mode: 'production', cache: { store } }) }
  })
}

describe('an entry that names a file of an earlier release', () => {
  it.each([
    ['a stylesheet', (page, name) => page.assets.addStyleSheet('a', `${name}.css`)],
    ['an inlined one', (page, name) => page.assets.addStyleSheet('a', `${name}.css`, {}, { inline: true })],
    ["the page's own file", (page, name) => page.addJsFile(`${name}.mjs`)],
    ['an import map entry', (page, name) => page.assets.addImportMapEntry('a', `${name}.mjs`)],
    ['a preload', (page, name) => page.addPreload(`${name}.svg`)],
    ['the icon', (page, name) => page.setFavIcon(`${name}.svg`)],
  ])('is rendered again, and then cached: %s', async (_, declare) => {
    const renders = []
    for (const { name, pw } of releases().flatMap((release) => [release, release])) {
      const page = pw.createPage()
      const html = await page.cached('teaser', {}, (fragment) => {
        renders.push(name)
        declare(fragment, name)
        return `<p>${name}</p>`
      })
      expect(page.inject(DOCUMENT.replace('<body>', `<body>${html}`))).toContain(`<p>${name}</p>`)
    }
    expect(renders).toEqual(['old', 'new'])
  })

  it('is a miss in the page cache too', async () => {
    const running = releases().map(({ name, pw }) =>
      express().use(pagewright(pw), pageCache(), (_req, res) => {
        res.assets.addStyleSheet('a', `${name}.css`)
        res.send(DOCUMENT)
      }),
    )
    const origin = await serve(express().use((req, res, next) => running[0](req, res, next)))
    expect(await (await fetch(origin)).text()).toMatch(/\/old[.-]/)
    running.shift()
    expect(await (await fetch(origin)).text()).toMatch(/\/new[.-]/)
  })
})

it('caches a source that only a listener gives a file', async () => {
  const [{ pw }] = releases()
  pw.events.on(BeforeStylesheetsRenderingEvent, (event) =>
    event.getAssetCollector().addStyleSheet('a', 'old.css'),
  )
  let renders = 0
  const render = (fragment) => `${fragment.assets.addStyleSheet('a', 'theme') && ++renders}`
  for (const page of [pw.createPage(), pw.createPage()]) expect(await page.cached('a', {}, render)).toBe('1')
})

it('renders an entry with a removed file again though the app has listeners', async () => {
  const renders = []
  for (const { name, pw } of releases().flatMap((release) => [release, release])) {
    pw.events.on(BeforeStylesheetsRenderingEvent, () => {})
    const page = pw.createPage()
    await page.cached('a', {}, (fragment) => `${fragment.addCssFile(`${name}.css`) && renders.push(name)}`)
    await page.cached(
      'b',
      {},
      ({ assets }) => `${assets.addStyleSheet('b', `${name}.css`) && renders.push(name)}`,
    )
    expect(page.inject(DOCUMENT)).toContain(`/${name}-`)
  }
  expect(renders).toEqual(['old', 'old', 'new', 'new'])
})
