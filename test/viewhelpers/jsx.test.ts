import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import express from 'express'
import { html } from 'hono/html'
import { createPagewright, runWithPage } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { asset, createAssetHelpers } from 'pagewright/viewhelpers'
import { createElement } from 'react'
import { renderToPipeableStream } from 'react-dom/server'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { assetsIn, DOCUMENT } from '../support/tags.ts'
import { thrownBy } from '../support/thrown-by.ts'
import { buildWithVite, createViteProject } from '../support/vite.ts'

/** Compiles a TSX file with esbuild and runs it, with `import.meta.url` as if it had been written to `at`. */
async function load(root, file, jsxImportSource, at = file) {
  const { outputFiles } = buildSync({
    entryPoints: [join(root, file)],
    jsx: 'automatic',
    jsxImportSource,
    format: 'cjs',
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(root, at)).href) },
    write: false,
  })
  const modules = {
    'pagewright/viewhelpers': { asset },
    react: await import('react'),
    [`${jsxImportSource}/jsx-runtime`]: await import(`${jsxImportSource}/jsx-runtime`),
  }
  const module = { exports: {} }
  new Function('module', 'require', outputFiles[0].text)(module, (name) => modules[name])
  return module.exports
}

const CARD = {
  'ui/card.css': '.card { color: red }',
  'ui/card.ts': 'console.log("card" as string)',
  'ui/Card.tsx': `
    import { asset as a } from 'pagewright/viewhelpers'
    const css = new URL('./card.css', import.meta.url)
    async function Card({ title }: { title: string }) {
      await new Promise(setImmediate)
      a.css(css)
      return <p>It's {title} // 1/2{a.script(new URL('./card.ts', import.meta.url))}</p>
    }
    export const page = () => <html><head></head><body><Card title="a" /><Card title="b" /></body></html>`,
}
const CARD_ASSETS = {
  head: [expect.stringMatching(/\/card[-.].*\.css$/)],
  body: [expect.stringMatching(/\/card[-.].*\.js$/)],
}

async function renderWithHono(pw, component) {
  const page = pw.createPage()
  return page.inject(String(await runWithPage(page, () => component().toString())))
}

describe('a URL as a source', () => {
  function setUp() {
    const [root, shop] = [createProject(), createProject()]
    const page = createPagewright({ root, extensions: { shop } }).createPage()
    const url = (path, folder = root) => pathToFileURL(join(folder, path))
    return { shop, url, page, assets: page.assets, asset: createAssetHelpers(() => page) }
  }

  it('is the same asset as its path, as an object and as text', () => {
    const { asset, assets, url, shop } = setUp()
    asset.css('ui/ü 100%.css')
    asset.css(url('ui/ü 100%.css'))
    asset.css(`${url('ui/ü 100%.css')}?v=1`)
    asset.css(url('cart.css', shop))
    expect([...assets.getStyleSheets().keys()]).toEqual(['ui/ü 100%.css', 'EXT:shop/cart.css'])
  })

  it("may be a module's specifier or its source", () => {
    const { asset, assets, url } = setUp()
    asset.module(url('ui/a.ts'))
    asset.module('b', { source: url('ui/b.ts') })
    expect([...assets.getJavaScripts()].map(([name, { source }]) => [name, source])).toEqual([
      ['ui/a.ts', 'ui/a.ts'],
      ['b', 'ui/b.ts'],
    ])
  })

  it('may be preloaded', () => {
    const { asset, page, url, shop } = setUp()
    writeFiles(shop, { 'a.woff2': 'font' })
    asset.preload(url('a.woff2', shop))
    expect(page.inject(DOCUMENT)).toMatch(/href="\/_pagewright\/a[-.]\w+\.woff2"/)
  })

  it('stays as written when it is remote or external', () => {
    const { asset, assets } = setUp()
    asset.css(new URL('https://cdn.example/a.css?v=1'))
    asset.css('file:///print/a.css', { external: true })
    expect([...assets.getStyleSheets().keys()]).toEqual([
      'https://cdn.example/a.css?v=1',
      'file:///print/a.css',
    ])
  })

  it('is error 2005 outside the root and the extensions, or when it is no path', () => {
    const { asset, url } = setUp()
    for (const source of [url('../a.css'), `${url('a')}%2Fb.css`]) {
      const error = thrownBy(() => asset.css(source))
      expect(error).toMatchObject({ name: 'AssetPathError', code: 2005 })
      expect(error.message).toContain(`${source} is not a file under the root`)
    }
  })
})

describe("Hono's JSX", () => {
  it('gives the page the assets of its asynchronous components once', async () => {
    const root = createProject(CARD)
    const { page } = await load(root, 'ui/Card.tsx', 'hono/jsx')
    const document = await renderWithHono(createPagewright({ root }), page)
    expect(assetsIn(document)).toEqual(CARD_ASSETS)
    expect(document).toContain('<p>It&#39;s a // 1/2</p>')
  })

  it('says what to do when the server is compiled to another folder', async () => {
    const root = createProject(CARD)
    const { page } = await load(root, 'ui/Card.tsx', 'hono/jsx', 'dist/ui/Card.js')
    await expect(renderWithHono(createPagewright({ root }), page)).rejects.toThrow(
      /not found: dist\/ui\/card.css. If the server is compiled .* write its path from the root/,
    )
  })

  it('runs from a Vite build without the sources, also when it is compiled to the root of the app', async () => {
    const root = createViteProject(8, CARD)
    await buildWithVite(root)
    const inPlace = await load(root, 'ui/Card.tsx', 'hono/jsx')
    const compiled = await load(root, 'ui/Card.tsx', 'hono/jsx', 'server/ui/Card.js')
    rmSync(join(root, 'ui'), { recursive: true })
    writeFiles(root, { 'server/index.js': '' })

    const app = (folder) =>
      createPagewright({ root: folder, mode: 'production', vite: { outDir: join(root, 'dist') } })
    expect(assetsIn(await renderWithHono(app(root), inPlace.page))).toEqual(CARD_ASSETS)
    expect(assetsIn(await renderWithHono(app(join(root, 'server')), compiled.page))).toEqual(CARD_ASSETS)
  })
})

it('prints nothing for a call in a tagged template', () => {
  const page = createPagewright({ root: createProject() }).createPage()
  expect(String(runWithPage(page, () => html`<p>${asset.css('/a.css')}</p>`))).toBe('<p></p>')
  expect([...page.assets.getStyleSheets().keys()]).toEqual(['/a.css'])
})

it("gives each of React's streams its own assets, late ones before their markup", async () => {
  const root = createProject({
    ...Object.fromEntries(['shell', 'tea', 'cake'].map((name) => [`ui/${name}.css`, `.${name} { top: 0 }`])),
    'ui/App.tsx': `
      import { Suspense, use } from 'react'
      import { asset } from 'pagewright/viewhelpers'
      type Props = { name: string; data: Promise<void> }
      function Late({ name, data }: Props) {
        use(data)
        return <p id="late">{asset.css(new URL(name + '.css', import.meta.url))}</p>
      }
      export function App(props: Props) {
        asset.css(new URL('./shell.css', import.meta.url))
        return <html><head></head><body><main><Suspense fallback="…"><Late {...props} /></Suspense></main></body></html>
      }`,
  })
  const { App } = await load(root, 'ui/App.tsx', 'react')
  let release
  const data = new Promise((resolve) => {
    release = resolve
  })
  const app = express().use(pagewright({ root }))
  app.get('/:name', (req, res) => {
    const stream = renderToPipeableStream(createElement(App, { name: req.params.name, data }), {
      onShellReady: () => stream.pipe(res.type('html')),
    })
  })
  const origin = await serve(app)

  // Both heads have left before either component gets its data.
  const responses = await Promise.all([fetch(`${origin}/tea`), fetch(`${origin}/cake`)])
  release()
  const pages = await Promise.all(responses.map((response) => response.text()))
  expect(pages.map((page) => page.match(/(?:shell|tea|cake)(?=[-.]\w+\.css)|<\/head>|id="late"/g))).toEqual([
    ['shell', '</head>', 'tea', 'id="late"'],
    ['shell', '</head>', 'cake', 'id="late"'],
  ])
})
