import { rmSync } from 'node:fs'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { pagewright } from 'pagewright/express'
import { defineViewHelper } from 'pagewright/fluid'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS } from '../../support/express-app.ts'
import { writeFiles } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { createEngine } from './create-engine.ts'

describe('root paths', () => {
  const files = {
    'base/A.html': 'base A',
    'base/B.html': 'base B',
    'base/B.txt': 'text B',
    'theme/parts/A.html': 'theme A',
  }
  const both = '<f:render partial="A"/>, <f:render partial="b"/>'

  it('let the last win and fall back to earlier ones, in extensions too', async () => {
    const options = { partialRootPaths: ['base', 'EXT:theme/parts/'], extensions: { theme: 'theme' } }
    expect(await createEngine(files, {}, options).fluid.renderString(both)).toBe('theme A, base B')
  })

  it('do the same for components', async () => {
    const { fluid } = createEngine(files, {}, { components: { my: ['base', 'theme/parts'] } })
    expect(await fluid.renderString('<my:a/>, <my:b/>')).toBe('theme A, base B')
  })

  it('can be replaced for one rendering, which reuses what is compiled', async () => {
    let reads = 0
    const counted = defineViewHelper({ declare: () => reads++, render: () => '' })
    const { fluid } = createEngine({ ...files, 'Templates/T.html': `<x:counted/>${both}` }, { counted })
    expect(await fluid.render('T', {}, { partialRootPaths: 'base' })).toBe('base A, base B')
    expect(await fluid.render('T', {}, { partialRootPaths: ['base', 'theme/parts'] })).toBe('theme A, base B')
    expect(reads).toBe(1)
    expect(await fluid.render('B', {}, { templateRootPaths: 'base', format: 'txt' })).toBe('text B')
  })
})

describe('a changed file', () => {
  const files = {
    'Partials/P.html': 'one',
    'Components/C/C.html': '<f:argument name="on" type="string"/>{on}',
  }
  const source = '<f:render partial="P"/> <my:c on="1 == 2"/> <f:render partial="New" optional="1"/>'

  it('shows in development, as do new and removed ones', () => {
    const { root, fluid } = createEngine(files, {}, { mode: 'development' })
    const render = fluid.compile(source)
    expect(render()).toBe('one 1 == 2 ')
    writeFiles(root, { 'Components/C/C.html': '<f:argument name="on" type="bool"/>[{on}]' })
    expect(render()).toBe('one [] ')
    writeFiles(root, { 'Partials/New.html': 'new' })
    expect(render()).toBe('one [] new')
    rmSync(join(root, 'Partials/New.html'))
    expect(render()).toBe('one [] ')
  })

  it('is not read again in production', () => {
    const { root, fluid } = createEngine(files, {}, { mode: 'production' })
    const render = fluid.compile(source)
    render()
    writeFiles(root, { 'Partials/P.html': 'second' })
    expect(render()).toBe('one 1 == 2 ')
  })
})

it.each([
  ['utf8', true],
  ['utf-16le', true],
  ['utf-16be', false],
  ['windows-1252', false],
])('reads a template saved as %s', async (encoding, addBOM) => {
  const bytes = iconv.encode('<f:if\r\n condition="{a} == \'é\'">Grüße €\r\n</f:if>', encoding, { addBOM })
  const { fluid } = createEngine({ 'Templates/T.html': bytes })
  expect(await fluid.render('T', { a: 'é' })).toBe('Grüße €\r\n')
})

it.each(EXPRESS_VERSIONS)(
  'is a view engine of %s that knows the page of the response',
  async (_, express) => {
    const title = defineViewHelper({ render: (_, { page }) => void page.setTitle('From Fluid') })
    const { fluid } = createEngine({}, { title })
    const { app, root } = createApp(express, {
      'views/home.html': '<html><head></head><body>{who -> x:later()}<x:title/></body></html>',
      'views/broken.html': '<f:nope/>',
    })
    app.engine('html', fluid.express).use(pagewright({ root }))
    app.get('/:view', (req, res) => res.render(`${req.params.view}.html`, { who: 'Mira' }))
    const url = await serve(app)
    expect(await (await fetch(`${url}/home`)).text()).toMatch(/<title>From Fluid<\/title>.*Mira/s)
    expect((await fetch(`${url}/broken`)).status).toBe(500)
  },
)
