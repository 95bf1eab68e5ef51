import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { brotliDecompressSync } from 'node:zlib'
import { expect, it, vi } from 'vitest'
import { describeInBrowser, openTab } from '../../support/browser.ts'
import { rawRequest } from '../../support/express-app.ts'
import { createProject, writeFiles } from '../../support/project.ts'
import { describeMatrix } from '../../support/slow.ts'
import { VITE_VERSIONS, viteConfig } from '../../support/vite.ts'
import { builtText, IMAGE, production, render, serveSite, sharedBuild } from './built-site.ts'

const SOURCES = {
  'src/a.ts': "import { mid } from './mid.ts'; import './a.css'; const n: number = mid(); globalThis.a = n",
  'src/b.ts': "import { mid } from './mid.ts'; globalThis.b = mid()",
  'src/c.ts': "import { deep } from './deep.ts'; globalThis.c = deep()",
  'src/mid.ts': "import { deep } from './deep.ts'; import './mid.css'; export const mid = () => deep() + 1",
  'src/deep.ts': "import './deep.css'; let calls = 0; export const deep = () => ++calls",
  'src/a.css': '.a{order:1}',
  'src/mid.css': '.mid{order:1}',
  'src/deep.css': '.deep{order:1}',
  'src/themed.ts': "import './theme.css'; import './own.css'; globalThis.themed = true",
  'src/theme.css': '.theme{order:1}',
  'src/own.css': '.own{order:1}',
  'src/ping.js':
    "import { pong } from './pong.js'; export function ping() { return pong }; globalThis.ping = ping",
  'src/pong.js':
    "import { ping } from './ping.js'; export function pong() { return ping }; globalThis.pong = pong",
  'src/loads.js': `import { deep } from './deep.ts'; import image from './image.svg'
    globalThis.runs = (globalThis.runs ?? 0) + 1
    export const count = deep()
    import('./lazy.js').then(async ({ lazy }) => { globalThis.loaded = [lazy, (await fetch(image)).status] })`,
  'src/lazy.js': "import './lazy.css'; export const lazy = 'lazy'",
  'src/lazy.css': 'p{order:7}',
  'src/library.js': 'export const answer = 42',
  'src/umd.js': `(function (root, make) {
    if (typeof module === 'object') module.exports = make(); else root.Umd = make()
  })(this, function () { return 'umd' })`,
  'src/globals.ts':
    "var release: string = __RELEASE__; function greet(name?: string) { return name ?? 'hi' }",
  'src/classic-loads.js': "import('./lazy.js').then(({ lazy }) => { window.fromClassic = lazy })",
  'src/card.scss': '$gap: 3px; .card { .title { margin: $gap * 2 } }',
  'src/picture.css': 'p{background:url(./image.svg)}',
  'src/twin-1.css': '.twin{order:1}',
  'src/twin-2.css': '.twin{order:1}',
  'src/empty.css': '',
  'src/old.css': '.old{*zoom:1;order:1}',
  'src/grüne wiese.css': '.wiese{order:1}',
  'src/large.css': Array.from({ length: 200 }, (_, n) => `.n${n}{order:${n}}`).join(''),
  'src/image.svg': IMAGE,
  'src/computed/red.css': '.red{order:1}',
}
const SCRIPTS =
  'a.ts b.ts c.ts themed.ts ping.js pong.js library.js umd.js globals.ts classic-loads.js'.split(' ')
const STYLES = [
  ...'card.scss picture.css theme.css twin-1.css twin-2.css empty.css old.css large.css link.css'.split(' '),
  'grüne wiese.css',
]
const FILES = {
  ...SOURCES,
  'views/page.ejs': [
    ...SCRIPTS.map((name) => `<% asset.script('src/${name}') %>`),
    ...STYLES.map((name) => `<% asset.css('src/${name}') %>`),
    "<% asset.script('src/loads.js', { inline: true }) %>",
  ].join('\n'),
  'server.js': "res.page.setFavIcon('src/image.svg')",
  'public/robots.txt': 'User-agent: *',
  'vite.config.js': viteConfig({
    options: "{ templates: ['views/**', 'server.js'], entries: 'src/computed/*.css' }",
    rest: `define: { __RELEASE__: '"1.2"' }, build: { target: 'es2019' }`,
  }),
}

describeMatrix(VITE_VERSIONS)('a build by Vite %i, with the sources deleted', (version) => {
  const project = sharedBuild(version, FILES, {
    prepare: (root) => symlinkSync(join(root, 'src/computed/red.css'), join(root, 'src/link.css')),
    finish(root) {
      rmSync(join(root, 'src'), { recursive: true })
      writeFiles(root, { 'dist/server.js': 'secret', 'dist/assets/server-AbCd1234.js': 'secret' })
    },
  })
  const page = (declare, options) => render(production(project.root, options), declare)
  const scripts = (...names) =>
    page((assets) => {
      for (const name of names) assets.addJavaScript(name, `src/${name}`)
    })
  const styleUrl = (source) => page((assets) => assets.addStyleSheet('x', source)).styles[0]
  const textOf = (url) => builtText(project.root, url).trim()
  const copyOfBuild = (folder = 'dist') => {
    const root = createProject()
    cpSync(join(project.root, 'dist'), join(root, folder), { recursive: true })
    return root
  }

  it('links the CSS of imports before that of the importer', () => {
    expect(scripts('a.ts').styles.map(textOf)).toEqual(['.deep{order:1}', '.mid{order:1}', '.a{order:1}'])
  })

  it('keeps that order when the imported stylesheet is an entry too', () => {
    const { styles } = scripts('themed.ts')
    expect(styles.map(textOf)).toEqual(['.theme{order:1}', '.own{order:1}'])
    expect(styles[0]).toBe(styleUrl('src/theme.css'))
  })

  it('preloads a shared chunk once, and no dynamic import', () => {
    const { preloads, styles } = scripts('a.ts', 'b.ts', 'loads.js')
    expect(preloads.filter((url) => /\/(mid|deep)-/.test(url))).toHaveLength(2)
    expect(styles).toHaveLength(3)
    expect(preloads.join()).not.toContain('lazy')
  })

  it('names each file once when chunks import each other', () => {
    const { scripts: urls, preloads } = scripts('ping.js', 'pong.js')
    expect(urls).toHaveLength(2)
    expect(new Set([...urls, ...preloads]).size).toBe(urls.length + preloads.length)
    expect(urls.join()).not.toContain('?')
  })

  it('links Sass as a stylesheet', () => {
    const { styles, scripts } = page((assets) => assets.addStyleSheet('card', 'src/card.scss'))
    expect(styles.map(textOf)).toEqual(['.card .title{margin:6px}'])
    expect(scripts).toEqual([])
  })

  it.each([
    ['src\\twin-1.css', '.twin{order:1}'],
    ['./src/twin-2.css', '.twin{order:1}'],
    ['src/link.css', '.red{order:1}'],
    ['src/computed/red.css', '.red{order:1}'],
    ['src/grüne wiese.css', '.wiese{order:1}'],
    ['src/old.css', expect.stringContaining('order:1')],
    ['src/empty.css', ''],
  ])('serves %s', async (source, css) => {
    const { status, text } = await rawRequest((await serveSite(production(project.root))) + styleUrl(source))
    expect([status, text.trim()]).toEqual([200, css])
  })

  it('publishes an icon', () => {
    const { head } = page((_, page) => page.setFavIcon('src/image.svg'))
    expect(textOf(head.find(({ tag }) => tag === 'link').attributes.href)).toBe(IMAGE)
  })

  it('honours priority, attributes and after', () => {
    const { head, body } = page((assets) => {
      assets.addJavaScript('umd', 'src/umd.js', {}, { after: 'b' })
      assets.addJavaScript('b', 'src/b.ts', { 'data-zoom': 4 })
      assets.addJavaScript('c', 'src/c.ts', {}, { priority: true })
    })
    expect(head.find(({ tag }) => tag === 'script').attributes.src).toContain('/c-')
    expect(body.filter(({ tag }) => tag === 'script').map(({ attributes }) => attributes)).toEqual([
      { src: expect.stringContaining('/b-'), type: 'module', 'data-zoom': '4' },
      { src: expect.stringContaining('/umd-'), defer: '' },
    ])
  })

  it('gives the hashes of the files on disk as their integrity', () => {
    const { tags } = page((assets) => assets.addJavaScript('x', 'src/loads.js'), { integrity: true })
    const fetched = tags.map(({ attributes }) => attributes).filter(({ src, href }) => src ?? href)
    expect(fetched.length).toBeGreaterThan(2)
    for (const { src, href, integrity } of fetched) {
      const hash = createHash('sha384').update(builtText(project.root, src ?? href))
      expect(integrity).toBe(`sha384-${hash.digest('base64')}`)
    }
  })

  it('uses a CDN that only the middleware knows, also in inline CSS', () => {
    const { scripts, tags } = page(
      (assets) => {
        assets.addJavaScript('c', 'src/c.ts')
        assets.addStyleSheet('picture', 'src/picture.css', {}, { inline: true })
      },
      { base: 'https://cdn.example/v1/' },
    )
    expect(scripts[0]).toMatch(/^https:\/\/cdn\.example\/v1\/assets\/c-/)
    expect(tags.find(({ tag }) => tag === 'style').text).toContain(
      'url("https://cdn.example/v1/assets/image-',
    )
  })

  it('lowers a classic script for the target', () => {
    expect(textOf(scripts('globals.ts').scripts[0])).not.toContain('??')
  })

  it('names the entries option and the nearest source when one was not built', () => {
    expect(() => styleUrl('src/computed/rde.css')).toThrow(
      /Did you mean src\/computed\/red\.css\?.*"templates".*"entries"/,
    )
  })

  it("writes Vite's manifest beside ours, without this machine's paths or a placeholder", () => {
    const read = (name) => readFileSync(join(project.root, 'dist/.vite', name), 'utf8')
    expect(JSON.parse(read('manifest.json'))).toHaveProperty(['src/a.ts', 'file'])
    expect(read('pagewright.json')).not.toContain(project.root)
    expect(readdirSync(join(project.root, 'dist/assets')).join()).not.toContain('no-input')
  })

  it('serves hashed files immutable and compressed, and public files for revalidation', async () => {
    const origin = await serveSite(production(project.root))
    const url = styleUrl('src/large.css')
    const { headers, bytes } = await rawRequest(origin + url, { headers: { 'accept-encoding': 'gzip, br' } })
    expect(headers['cache-control']).toContain('immutable')
    expect(brotliDecompressSync(bytes).toString()).toBe(builtText(project.root, url))
    expect(await rawRequest(`${origin}/robots.txt`)).toMatchObject({
      text: 'User-agent: *',
      headers: { 'cache-control': 'public, max-age=0' },
    })
  })

  it.each([
    ['/_pagewright/assets/gone-AbCd1234.js', 404],
    ['/_pagewright/assets/server-AbCd1234.js', 404],
    ['/assets/server-AbCd1234.js', 418],
    ['/_pagewright/server.js', 404],
    ['/_pagewright/.vite/pagewright.json', 404],
    ['/.vite/manifest.json', 418],
    ['/server.js', 418],
    ['/assets/logo-1200x630.png', 418],
  ])('serves nothing of the folder at %s', async (url, expected) => {
    const { status, headers } = await rawRequest((await serveSite(production(project.root))) + url)
    expect([status, headers['cache-control']]).toEqual([expected, expected === 404 ? 'no-store' : undefined])
  })

  it("leaves the app its routes when base is '/'", async () => {
    const origin = await serveSite(production(project.root, { base: '/' }))
    expect((await rawRequest(`${origin}/deep/page`)).status).toBe(200)
  })

  it.each([
    ['public/build', {}],
    ['a/b/c', { outDir: 'a/b/c' }],
    ['a/b/c', { vite: { outDir: 'a/b/c' } }],
  ])('finds the build in %s with the options %j', (folder, options) => {
    const pw = production(copyOfBuild(folder), options)
    expect(render(pw, (assets) => assets.addStyleSheet('x', 'src/theme.css')).styles).toHaveLength(1)
  })

  it('keeps the last good build while the manifest is half written or gone', async () => {
    const root = copyOfBuild()
    const logger = { warn: vi.fn(), error: vi.fn() }
    const pw = production(root, { logger })
    const styles = () => render(pw, (assets) => assets.addStyleSheet('x', 'src/theme.css')).styles
    const before = styles()

    writeFiles(root, { 'dist/.vite/pagewright.json': '{"version":1,"sour' })
    await expect.poll(() => styles() && logger.warn.mock.calls.length, { timeout: 10_000 }).toBe(1)
    expect(styles()).toEqual(before)

    rmSync(join(root, 'dist/.vite'), { recursive: true })
    const origin = await serveSite(pw)
    expect((await rawRequest(`${origin}/_pagewright/assets/gone-AbCd1234.js`)).status).toBe(404)
    expect((await rawRequest(origin + styles()[0])).status).toBe(200)
  })

  it('runs in a process that has only the build and never loads Vite', () => {
    const url = (path) => JSON.stringify(pathToFileURL(path).href)
    const root = copyOfBuild()
    writeFiles(root, {
      'without-vite.mjs': `export function resolve(name, context, next) {
        if (/^(vite|rolldown|rollup)(\\/|$)/.test(name)) throw new Error(name + ' is not installed')
        return next(name, context)
      }`,
      'server.mjs': `import { register } from 'node:module'
        register('./without-vite.mjs', import.meta.url)
        await import(${url('src/adapters/express/public.ts')})
        const { createPagewright } = await import(${url('src/index.ts')})
        const page = createPagewright({ root: import.meta.dirname, mode: 'production', vite: true }).createPage()
        page.assets.addJavaScript('a', 'src/a.ts')
        console.log(page.render())`,
    })
    const html = execFileSync(process.execPath, ['--import', 'tsx', join(root, 'server.mjs')]).toString()
    expect(html).toContain(scripts('a.ts').scripts[0])
  })

  describeInBrowser('in a browser', () => {
    const visit = async (declare, mount = '') => {
      const pw = production(project.root, { integrity: true })
      const origin = await serveSite(pw, declare, { mount: mount || '/', body: '<p>text</p>' })
      const opened = await openTab()
      await opened.tab.goto(`${origin}${mount}/deep/page`)
      return opened
    }
    const ORDER = "getComputedStyle(document.querySelector('p')).order"

    it.each([false, true])(
      'loads imports, images and lazy CSS below a mount path (inline: %s)',
      async (inline) => {
        const { tab, problems } = await visit((assets) => {
          assets.addJavaScript('loads', 'src/loads.js', {}, { inline })
          assets.addStyleSheet('picture', 'src/picture.css', {}, { inline })
        }, '/shop')
        await tab.waitForFunction('globalThis.loaded')
        expect(await tab.evaluate(`[loaded, runs, ${ORDER}]`)).toEqual([['lazy', 200], 1, '7'])
        const background = await tab.evaluate("getComputedStyle(document.querySelector('p')).backgroundImage")
        expect(background).toContain('/shop/_pagewright/assets/image-')
        expect(problems).toEqual([])
      },
    )

    it.each([false, true])('runs classic scripts before the code after them (inline: %s)', async (inline) => {
      const { tab, problems } = await visit((assets) => {
        for (const name of ['umd.js', 'globals.ts', 'classic-loads.js']) {
          assets.addJavaScript(name, `src/${name}`, {}, { inline })
        }
        assets.addInlineJavaScript('use', 'window.seen = [Umd, release, greet()]')
      })
      await tab.waitForFunction('window.fromClassic')
      expect(await tab.evaluate(`[seen, ${ORDER}]`)).toEqual([['umd', '1.2', 'hi'], '7'])
      expect(problems).toEqual([])
    })

    it('keeps the exports of a module in the import map', async () => {
      const { tab } = await visit((assets) => {
        assets.addImportMapEntry('library', 'src/library.js')
        assets.addJavaScript('c', 'src/c.ts')
      })
      expect(await tab.evaluate("import('library').then((library) => library.answer)")).toBe(42)
    })
  })
})
