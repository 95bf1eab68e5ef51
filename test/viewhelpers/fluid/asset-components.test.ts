import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { createPagewright, runWithPage } from 'pagewright'
import { createFluid } from 'pagewright/fluid'
import { createAssetHelpers } from 'pagewright/viewhelpers'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../../support/project.ts'
import { assetsIn, DOCUMENT, parseTags } from '../../support/tags.ts'
import { buildWithVite, createViteProject } from '../../support/vite.ts'
import { builtText } from '../../vite/build/built-site.ts'

const CARD = {
  'ui/Card/Card.html': '<p><f:slot /></p>',
  'ui/Card/Card.css': '.card { top: 0 }',
  'ui/Card/Card.ts': 'export const card: number = 1; console.log("card")',
}

function appAt(root, options = {}) {
  const pw = createPagewright({ root, ...options })
  const fluid = createFluid({ components: { my: join(root, 'ui') } })
  const render = async (template, page = pw.createPage()) => {
    await runWithPage(page, () => fluid.renderString(template))
    const names = [...page.assets.getStyleSheets().keys(), ...page.assets.getJavaScripts().keys()]
    return { names, html: () => page.inject(DOCUMENT) }
  }
  return { pw, fluid, render }
}

describe("a component's own files", () => {
  it('are registered once, and only when it renders', async () => {
    const { render } = appAt(createProject(CARD))
    expect((await render('<my:card /><my:card />')).names).toEqual(['ui/Card/Card.css', 'ui/Card/Card.ts'])
    expect((await render('<f:if condition="0"><my:card /></f:if>')).names).toEqual([])
  })

  it('come before those of the components inside it, with .css before .scss and .ts before .js', async () => {
    const { render } = appAt(
      createProject({
        ...CARD,
        'ui/Card/Card.scss': '',
        'ui/Card/Card.js': '',
        'ui/Atom/Tag/Tag.html': '',
        'ui/Atom/Tag/Tag.scss': '',
        'ui/Atom/Tag/Tag.js': '',
      }),
    )
    expect((await render('<my:card><my:atom.tag /></my:card>')).names).toEqual([
      'ui/Card/Card.css',
      'ui/Atom/Tag/Tag.scss',
      'ui/Card/Card.ts',
      'ui/Atom/Tag/Tag.js',
    ])
  })

  it('are the assets that other engines name by their paths, and take options from a tag', async () => {
    const files = { ...CARD, 'ui/Card/Card.html': '<f:asset.script src="./Card.ts" priority="1" />' }
    const { pw, render } = appAt(createProject(files))
    const page = pw.createPage()
    createAssetHelpers(() => page).css('./ui/Card/Card.css', { media: 'print' })
    const { head, body } = parseTags((await render('<my:card /><my:card />', page)).html())
    expect(head.map(({ tag, attributes }) => [tag, attributes.media])).toEqual([
      ['link', 'print'],
      ['script', undefined],
    ])
    expect(body).toEqual([])
  })

  it('give way to a source that the app has put under their identifier', async () => {
    const { pw, render } = appAt(createProject(CARD))
    const page = pw.createPage()
    page.assets.addStyleSheet('ui/Card/Card.css', '/theme.css')
    expect(assetsIn((await render('<my:card />', page)).html()).head).toEqual(['/theme.css'])
  })

  it('are found in an extension', async () => {
    const { render } = appAt(createProject(CARD), { extensions: { kit: 'ui' } })
    expect((await render('<my:card />')).names).toEqual(['EXT:kit/Card/Card.css', 'EXT:kit/Card/Card.ts'])
  })

  it('are an error outside the folders that may be published', async () => {
    const root = createProject({ ...CARD, 'app/server.js': '' })
    const { html } = await appAt(root, { root: join(root, 'app') }).render('<my:card />')
    expect(html).toThrow(/outside the folders.*Card\.css/)
  })

  it('are left out where there is no page', async () => {
    expect(await appAt(createProject(CARD)).fluid.renderString('<my:card>Hi</my:card>')).toBe('<p>Hi</p>')
  })

  it.each([
    ['development', ['ui/Card/Card.css']],
    ['production', []],
  ])('are looked for again in development only: %s', async (mode, names) => {
    const root = createProject({ 'ui/Card/Card.html': '' })
    const { render } = appAt(root, { mode })
    expect((await render('<my:card />')).names).toEqual([])
    writeFiles(root, { 'ui/Card/Card.css': '' })
    expect((await render('<my:card />')).names).toEqual(names)
  })

  it('are built by Vite, and found in its build once the sources are gone', async () => {
    const sources = {
      'ui/Card/Card.ts': CARD['ui/Card/Card.ts'],
      'ui/Card/Card.scss': '$gap: 7px; .card { top: $gap }',
      'ui/Card/print.css': '.print { top: 0 }',
    }
    const template = '<f:asset.css href="./print.css" />'
    const root = createViteProject(8, { ...sources, 'ui/Card/Card.html': template, 'ui/Bare/Bare.html': '' })
    await buildWithVite(root)
    for (const source of Object.keys(sources)) rmSync(join(root, source))

    const { render } = appAt(root, { mode: 'production', vite: true })
    const { head, body } = assetsIn((await render('<my:card /><my:bare />')).html())
    expect([...head, ...body].map((url) => builtText(root, url))).toEqual([
      expect.stringContaining('top:7px'),
      expect.stringContaining('.print'),
      expect.stringContaining('console.log'),
    ])
  })
})
