import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pagewright } from 'pagewright/vite'
import { describe, expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../../support/browser.ts'
import { rawRequest } from '../../support/express-app.ts'
import { createProject, writeFiles } from '../../support/project.ts'
import { describeMatrix, SLOW } from '../../support/slow.ts'
import { buildWithVite, createViteProject, VITE_VERSIONS, viteConfig } from '../../support/vite.ts'
import { builtText, IMAGE, production, render, serveSite, sharedBuild } from './built-site.ts'

const FILES = {
  'views/page.ejs': "<% asset.css('card.css') %><% asset.script('card.js') %><% asset.css('other.css') %>",
  'other.css': '.other{order:2}',
  'card.css': '.card{background:url(./image.svg)}',
  'card.js': "import './imported.css'; import('./lazy.js'); export {}",
  'imported.css': '.imported{order:1}',
  'lazy.js': "import './lazy.css'; console.log('lazy')",
  'lazy.css': '.lazy{order:1}',
  'image.svg': IMAGE,
  'own.js': "console.log('own')",
}

function card(assets) {
  assets.addStyleSheet('card', 'card.css')
  assets.addJavaScript('card', 'card.js')
}

describe.each(VITE_VERSIONS)('the config of Vite %i', SLOW, (version) => {
  const project = (rest, files) =>
    createViteProject(version, { ...FILES, 'vite.config.js': viteConfig({ rest }), ...files })
  const viteManifest = (root) => JSON.parse(readFileSync(join(root, 'dist/.vite/manifest.json'), 'utf8'))

  it('can have a CDN as base, and a list as input', async () => {
    const base = 'https://cdn.example/app/'
    const root = await buildWithVite(
      project(`base: '${base}', build: { rollupOptions: { input: ['own.js'] } }`),
    )
    const { styles, scripts, preloads } = render(production(root), card)
    for (const url of [...styles, ...scripts, ...preloads]) expect(url).toContain(`${base}assets/`)
    expect(styles.map((url) => builtText(root, url)).join()).toContain(`url(${base}assets/image-`)
    expect([...scripts, ...preloads].map((url) => builtText(root, url)).join()).toContain(base)
    expect(viteManifest(root)).toHaveProperty(['own.js', 'isEntry'], true)
  })

  it('gives a build whose pages are all the same under a hash policy, and share a nonce under the other', async () => {
    const root = await buildWithVite(project(''))
    const visitor = async (csp) => {
      const origin = await serveSite(production(root, { csp }), card)
      return async () => {
        const response = await fetch(`${origin}/deep/page`)
        return { policy: response.headers.get('content-security-policy'), html: await response.text() }
      }
    }
    const visit = await visitor('hash')
    const first = await visit()
    expect(first.policy + first.html).not.toContain('nonce')
    expect(await visit()).toEqual(first)

    const { policy, html } = await (await visitor('nonce'))()
    expect(html).toContain(`<meta property="csp-nonce" nonce="${/'nonce-(.+?)'/.exec(policy)[1]}">`)
  })

  const STAMP = `{ name: 'stamp', writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle)) if (/\\.(js|css)$/.test(name)) appendFileSync(dir + '/' + name, '/*!*/')
  } }`

  it.each([
    ['source maps', { rest: 'build: { sourcemap: true }' }],
    ['inline source maps', { rest: "build: { sourcemap: 'inline' }" }],
    ['a plugin that edits the written files', { plugins: STAMP }],
    [
      "an environment's plugin that does",
      { plugins: `{ name: 'each', applyToEnvironment: () => (${STAMP}) }` },
    ],
    ['an output plugin that does', { rest: `build: { rollupOptions: { output: { plugins: [${STAMP}] } } }` }],
  ])('can have %s, and the manifest describes the files on disk', async (_, config) => {
    const imports = "import { appendFileSync } from 'node:fs'"
    const changed = {
      'vite.config.js': viteConfig({ imports, ...config }),
      'lazy.js': "console.log('größe')",
    }
    const root = await buildWithVite(project('', changed))
    const { files } = JSON.parse(readFileSync(join(root, 'dist/.vite/pagewright.json'), 'utf8'))
    const code = Object.keys(files).filter((name) => /\.(js|css)$/.test(name))
    expect(code.length).toBeGreaterThan(3)
    for (const name of code) {
      const bytes = readFileSync(join(root, 'dist', name))
      const integrity = `sha384-${createHash('sha384').update(bytes).digest('base64')}`
      expect(files[name]).toMatchObject({ size: bytes.length, integrity })
    }
  })

  it('can have one stylesheet for all, a path as base, and an object as input', async () => {
    const build = "{ cssCodeSplit: false, rollupOptions: { input: { own: 'own.js' } } }"
    const root = await buildWithVite(project(`base: '/static/', build: ${build}`))
    const pw = production(root)
    const { styles } = render(pw, card)
    expect(styles).toEqual([expect.stringMatching(/^\/static\/assets\//)])
    expect(render(pw, (assets) => assets.addJavaScript('card', 'card.js')).styles).toEqual(styles)
    expect(render(pw, (assets) => card(assets.addStyleSheet('other', 'other.css'))).styles).toEqual(styles)
    const origin = await serveSite(pw)
    const unknown = await rawRequest(`${origin}/static/assets/gone-AbCd1234.js`)
    expect([unknown.status, unknown.headers['cache-control']]).toEqual([404, 'no-store'])
    const { text } = await rawRequest(origin + styles[0])
    for (const name of ['.card', '.imported', '.lazy']) expect(text).toContain(name)
    expect(viteManifest(root)).toHaveProperty(['own.js', 'isEntry'], true)
  })

  it('can have a relative base, and names without a hash, which are not immutable', async () => {
    const output = "{ chunkFileNames: '[name].js', assetFileNames: '[name][extname]' }"
    const pw = production(
      await buildWithVite(project(`base: './', build: { rollupOptions: { output: ${output} } }`)),
    )
    const { styles, scripts } = render(pw, card)
    const origin = await serveSite(pw)
    for (const url of [styles[0], scripts[0]]) {
      const { status, headers } = await rawRequest(origin + url)
      expect([status, headers['cache-control']]).toEqual([200, 'public, max-age=0'])
    }
  })

  it('can keep old files, which are served on while a running server moves to the new build', async () => {
    const root = await buildWithVite(project('build: { emptyOutDir: false }'))
    const running = production(root)
    const urlFrom = (pw) => render(pw, (assets) => assets.addStyleSheet('card', 'card.css')).styles[0]
    const before = urlFrom(running)
    writeFiles(root, { 'card.css': '.new{order:1}' })
    await buildWithVite(root)
    await expect.poll(() => builtText(root, urlFrom(running)), { timeout: 10_000 }).toContain('.new')
    for (const pw of [running, production(root)]) {
      expect((await rawRequest((await serveSite(pw)) + before)).text).toContain('.card')
    }
  })

  it('can be for a server build, which is left alone', async () => {
    const root = await buildWithVite(project(''), '--ssr', 'own.js')
    expect([existsSync(join(root, 'dist/own.js')), existsSync(join(root, 'dist/.vite'))]).toEqual([
      true,
      false,
    ])
  })

  it('fails with template and line for a source that does not exist', async () => {
    const root = project('', { 'views/broken.ejs': "<p>\n<% asset.css('crad.css') %>" })
    await expect(buildWithVite(root)).rejects.toThrow(/views\/broken\.ejs:2: .*crad\.css/)
  })

  describeInBrowser('with the plugins for React, Vue and Tailwind', () => {
    const built = sharedBuild(version, {
      'views/page.ejs': `<% asset.css('site.css') %><% asset.script('island.tsx') %><% asset.script('mount.js') %>
        <p class="p-4">`,
      'site.css': '@import "tailwindcss" source("./views");',
      'island.tsx': `import { createRoot } from 'react-dom/client'
        createRoot(document.getElementById('react')!).render(<b>React</b>)`,
      'mount.js':
        "import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#vue')",
      'App.vue': '<template><i>Vue</i></template><style scoped>i { order: 5 }</style>',
      'vite.config.js': viteConfig({
        imports: `import react from '@vitejs/plugin-react'; import vue from '@vitejs/plugin-vue'
          import tailwind from '@tailwindcss/vite'`,
        plugins: 'react(), vue(), tailwind()',
      }),
    })

    it('gives a page on which all three work', async () => {
      const declare = (assets) => {
        assets.addStyleSheet('site', 'site.css')
        assets.addJavaScript('react', 'island.tsx')
        assets.addJavaScript('vue', 'mount.js')
      }
      const body = '<p class="p-4"></p><div id="react"></div><div id="vue"></div>'
      const { tab, problems } = await openTab()
      await tab.goto(`${await serveSite(production(built.root), declare, { body })}/deep/page`)
      const styleOf = (selector, name) =>
        tab.locator(selector).evaluate((node, key) => getComputedStyle(node)[key], name)
      expect(await tab.textContent('b')).toBe('React')
      expect([await styleOf('i', 'order'), await styleOf('p', 'paddingTop')]).toEqual(['5', '16px'])
      expect(problems).toEqual([])
    })
  })
})

describe('a server without a usable build', () => {
  it('says to run the build, once a page needs it', () => {
    const pw = production(createProject())
    expect(render(pw, () => {}).styles).toEqual([])
    expect(() => render(pw, card)).toThrow('Run "vite build"')
  })

  it('says so when the format is of another version', () => {
    const root = createProject({ 'dist/.vite/pagewright.json': '{"version":2}' })
    expect(() => render(production(root), card)).toThrow('has format version 2')
  })
})

describe("the plugin's options", () => {
  it('are checked', () => {
    expect(() => pagewright({ template: 'views/**' })).toThrow('Did you mean templates?')
    expect(() => pagewright({ entries: [1] })).toThrow('"entries" must be a glob or a list of globs')
  })
})

describeMatrix(VITE_VERSIONS)('the import map of a build with Vite %s', (version) => {
  it('is one, before every module and preload, though a module was registered first', async () => {
    const files = {
      'views/page.ejs':
        "<% asset.script('a.js'); asset.module('b', { source: 'b.js' }); asset.module('c.js') %>",
      'a.js': "import './shared.js'; console.log('a')",
      'b.js': "import './shared.js'; export const b = 1",
      'c.js': 'export const c = 1',
      'shared.js': 'console.log(1); export {}',
      'vite.config.js': viteConfig(),
    }
    const { head } = render(production(await buildWithVite(createViteProject(version, files))), (assets) => {
      assets.addJavaScript('a', 'a.js', {}, { priority: true })
      assets.addJavaScriptModule('b', 'b.js').addImportMapEntry('c', 'c.js')
    })
    expect(head.map(({ attributes }) => attributes.type ?? attributes.rel)).toEqual([
      'importmap',
      'module',
      'modulepreload',
    ])
    expect(Object.keys(JSON.parse(head[0].text).imports)).toEqual(['b', 'c'])
  })
})
