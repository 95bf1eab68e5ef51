import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { BundleBuild } from '../../src/bundler/bundle-build.ts'
import { bundleJobOf } from '../../src/bundler/bundle-job.ts'
import { checkOptions } from '../../src/options.ts'
import { describeInBrowser } from '../support/browser.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { SLOW } from '../support/slow.ts'
import { documentOf, namingAll, noise, startBundled, use, visit } from './bundled-app.ts'

const LARGE = `self.filler = '${noise(40_000)}';`
const colour = (n) => `p { color: rgb(${n}, ${n}, ${n}) }`
const LOG_COLOUR = `log.push(getComputedStyle(document.querySelector('p')).color)`

function projectOf(files, more) {
  const packages = Object.keys(files).flatMap((name) => name.match(/^node_modules\/[^/]+/) ?? [])
  const manifests = Object.fromEntries(packages.map((folder) => [`${folder}/package.json`, '{}']))
  return createProject(namingAll({ 'package.json': '{ "type": "module" }', ...manifests, ...files }, more))
}

async function buildIn(root, options = {}) {
  const build = new BundleBuild(bundleJobOf(checkOptions({ root, mode: 'production', ...options })))
  const report = await build.run()
  build.writeManifest({ ...report.manifest, aheadOfTime: true })
  return report
}

/** The page must log the same without `bundle` and with it. Gives the page with it. */
async function expectLog(files, route, expected, { more, ...options } = {}) {
  const root = projectOf(files, more)
  const page = (asset) => {
    if (Array.isArray(route)) use(asset, route)
    else route(asset)
    return documentOf('<p>Text</p>', '<script>var log = []</script>')
  }
  const routes = { '/': page, '/remote.js': (_, res) => void res.type('js').send('log.push(self.setting)') }
  const check = async (bundle) => {
    const { origin, messages } = await startBundled({ builder: 'esbuild', root }, routes, {
      bundle,
      ...options,
    })
    const visited = await visit(origin)
    expect(visited.problems, `bundle: ${bundle}`).toEqual([])
    await expect.poll(visited.log, { message: `bundle: ${bundle}`, timeout: 5000 }).toEqual(expected)
    return { ...visited, messages }
  }
  await check(false)
  expect((await buildIn(root, options)).errors).toEqual([])
  const bundled = await check(true)
  expect(bundled.messages).toEqual([])
  return bundled
}

describeInBrowser('with and without the option bundle', SLOW, () => {
  describe('imports run in the written order', () => {
    const SETTING = { 'lib/setting.js': `self.setting = 'set'` }
    const PLUGIN = 'log.push(self.setting);'

    it.each([
      ['a module', `${PLUGIN} export {}`],
      ['a plain script', PLUGIN],
      ['CommonJS', `${PLUGIN} module.exports = 1`],
      ['large', `${PLUGIN} ${LARGE} export {}`],
    ])('when only the later one is shared, and is %s', async (_, plugin) => {
      const files = {
        ...SETTING,
        'a.js': `import './lib/setting.js'; import 'plugin'`,
        'b.js': `import 'plugin'; log.push('b')`,
        'node_modules/plugin/index.js': plugin,
      }
      await expectLog(files, ['a.js', 'b.js'], ['set', 'b'])
    })

    it('when the shared one is an entry, or is behind a file that only imports', async () => {
      const files = {
        ...SETTING,
        'a.js': `import './lib/setting.js'; import './lib/all.js'; import './c.js'`,
        'b.js': `import './lib/all.js'; import './c.js'`,
        'c.js': `log.push('c ' + self.setting); export {}`,
        'lib/all.js': `import './plugin.js'`,
        'lib/plugin.js': PLUGIN,
      }
      await expectLog(files, ['a.js', 'b.js', 'c.js'], ['set', 'c set'])
    })

    it('when two entries disagree about it', async () => {
      const files = {
        'a.js': `import './lib/x.js'; import './lib/y.js'`,
        'b.js': `import './lib/y.js'; import './lib/x.js'`,
        'lib/x.js': `log.push('x')`,
        'lib/y.js': `log.push('y')`,
      }
      await expectLog(files, ['a.js'], ['x', 'y'])
      await expectLog(files, ['b.js'], ['y', 'x'])
    })

    it('although another shared module has a top-level await', async () => {
      const files = {
        ...SETTING,
        'a.js': `import './lib/setting.js'; import './lib/plugin.js'`,
        'b.js': `import './lib/plugin.js'; import './lib/waits.js'`,
        'c.js': `import './lib/own.js'; import './lib/waits.js'`,
        'lib/own.js': `log.push('own')`,
        'lib/plugin.js': PLUGIN,
        'lib/waits.js': `await 0; log.push('waited')`,
      }
      await expectLog(files, ['a.js'], ['set'])
    })

    it('when the later one is a URL', async () => {
      await expectLog(
        { ...SETTING, 'a.js': `import './lib/setting.js'; import '/remote.js'` },
        ['a.js'],
        ['set'],
      )
    })
  })

  it('entries that build to the same text are all there', async () => {
    const files = {
      'a.js': `import './lib/shared.js'; import './lib/a.css'`,
      'b.js': `import './lib/shared.js'`,
      'c.js': `import './lib/shared.js'`,
      'x/state.js': `log.push('state'); export {}`,
      'y/state.js': `log.push('state'); export {}`,
      'lib/shared.js': `log.push('shared')`,
      'lib/a.css': colour(1),
    }
    await expectLog(files, ['b.js', 'c.js', 'x/state.js', 'y/state.js'], ['shared', 'state', 'state'])
  })

  it.each([true, false])('CommonJS is imported in every way, with minify %s', async (minify) => {
    const files = {
      'a.js': `import greet, { env } from 'old'; import compiled, { named } from 'compiled'; import all from 'unnamed'
        import umd from './lib/umd.js'
        log.push(umd, greet(), env, compiled, named, all.named)
        const [old, later] = [await import('old'), await import('later')]
        log.push(old.default === greet, old.env, later.default, later.named)`,
      'lib/umd.js': `typeof module === 'object' ? (module.exports = 'umd') : (self.umd = 'global')`,
      'node_modules/old/package.json': '{ "browser": { "fs": false } }',
      'node_modules/old/index.js': `require('fs'); try { require('optional') } catch { log.push('optional') }
        module.exports = () => require('./data.json').text; module.exports.env = process.env.NODE_ENV`,
      'node_modules/old/data.json': '{ "text": "hello" }',
      'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = 1; exports.named = 2',
      'node_modules/unnamed/index.js': 'exports.__esModule = true; exports.named = 3',
      'node_modules/later/index.js': 'exports.__esModule = true; exports.default = 4; exports.named = 5',
    }
    const expected = ['optional', 'umd', 'hello', 'production', 1, 2, 3, true, 'production', 4, 5]
    await expectLog(files, ['a.js'], expected, { minify })
  })

  it("esbuild's helpers cost no request", async () => {
    const files = {
      'a.js': `import one from 'one'; log.push(one)`,
      'b.js': `import two from 'two'; log.push(two)`,
      'node_modules/one/index.js': `${LARGE} module.exports = 1`,
      'node_modules/two/index.js': `${LARGE} module.exports = 2`,
    }
    expect((await expectLog(files, ['a.js'], [1])).fetched('.js')).toHaveLength(1)
  })

  it('JSON, images and CSS modules are imported', async () => {
    const files = {
      'a.js': `import data from './lib/data.json'; import typed from './lib/data.json' with { type: 'json' }
        import logo from './lib/logo.svg'
        // import './lib/card.module.css'
        import styles from './lib/card.module.css'
        document.querySelector('p').className = styles.title
        log.push(data.n, typed.n, styles.title === 'title'); ${LOG_COLOUR}
        fetch(logo).then((answer) => answer.text()).then((text) => log.push(text))`,
      'lib/data.json': '{ "n": 1 }',
      'lib/logo.svg': '<svg/>',
      'lib/card.module.css': '.title { color: rgb(1, 1, 1) }',
    }
    await expectLog(files, ['a.js'], [1, 1, false, 'rgb(1, 1, 1)', '<svg/>'])
  })

  it('paths in tsconfig.json and extensions lead to one copy, built by its own tsconfig.json', async () => {
    const shop = createProject({
      'tsconfig.json': '{ "compilerOptions": { "jsx": "react", "jsxFactory": "String" } }',
      'cart.tsx': `import './cart.css'; export const tag = <b />`,
      'cart.css': colour(2),
    })
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
      'a.ts': `import { one } from '@/one'; import { one as same } from './lib/one.js'; import '@/one.css'
        import { tag } from 'EXT:shop/cart'; import both from './lib/both'
        log.push(one === same, tag, both); ${LOG_COLOUR}`,
      'lib/one.ts': 'export const one: object = {}',
      'lib/one.css': colour(1),
      'lib/both.js': `export default 'js'`,
      'lib/both.ts': `export default 'ts'`,
    }
    await expectLog(files, ['a.ts'], [true, 'b', 'js', 'rgb(2, 2, 2)'], { extensions: { shop } })
  })

  it('a classic script loads modules, CommonJS, JSON and CSS with import()', async () => {
    const files = {
      'a.js': `var loaded = Promise.all([import('./lib/later.js'), import('old'), import('./lib/data.json'), import('./lib/a.css')])`,
      'b.js': `loaded.then(([later, old, data]) => { log.push(later.n, old.n, data.default.n); ${LOG_COLOUR} })`,
      'lib/later.js': 'export const n = 1',
      'node_modules/old/index.js': 'exports.n = 2',
      'lib/data.json': '{ "n": 3 }',
      'lib/a.css': colour(1),
    }
    await expectLog(files, ['a.js', 'b.js'], [1, 2, 3, 'rgb(1, 1, 1)'])
  })

  it('a bare name that is in no package is left to the import map', async () => {
    const files = {
      'a.js': `import { word } from 'mapped'; log.push(word)`,
      'b.js': `import('mapped').then(({ word }) => log.push(word))`,
      'lib/mapped.js': `log.push('mapped'); export const word = 'word'`,
    }
    const route = (asset) => {
      asset.module('mapped', { source: 'lib/mapped.js' })
      use(asset, ['a.js', 'b.js'])
    }
    const more = `<% asset.module('mapped', { source: 'lib/mapped.js' }) %>`
    await expectLog(files, route, ['mapped', 'word', 'word'], { more })
  })

  it('a file that only exports is a classic script with type: false', async () => {
    const isClassic = 'log.push(document.currentScript !== null);'
    const files = {
      'a.js': `${isClassic} export class A { static field = 1 }`,
      'b.ts': `${isClassic} export {}`,
    }
    const sources = Object.keys(files).map((source) => [source, { type: false }])
    await expectLog(files, sources, [true, true])
  })

  it('a package without side effects brings the CSS of the parts in use', async () => {
    const files = {
      'a.js': `import { button } from 'kit'; log.push(button()); ${LOG_COLOUR}`,
      'b.js': `import { card } from 'kit'; log.push(card())`,
      'node_modules/kit/package.json': '{ "sideEffects": ["*.css"] }',
      'node_modules/kit/index.js': `export * from './button.js'; export * from './card.js'`,
      'node_modules/kit/button.js': `import './button.css'; export const button = () => 'button'`,
      'node_modules/kit/card.js': `import './card.css'; export const card = () => 'card'`,
      'node_modules/kit/button.css': colour(1),
      'node_modules/kit/card.css': colour(2),
    }
    const flagged = { ...files, 'node_modules/kit/package.json': '{ "sideEffects": false }' }
    await expectLog(flagged, ['a.js'], ['button', 'rgb(1, 1, 1)'])
    const themed = {
      ...files,
      'node_modules/kit/index.js': `import './card.css'; export * from './plain.js'`,
    }
    themed['node_modules/kit/plain.js'] = `export const button = () => 'button', card = () => 'card'`
    await expectLog(themed, ['a.js'], ['button', 'rgb(2, 2, 2)'])
  })

  it('sources are read in any encoding, under names with spaces and umlauts', async () => {
    const save = (text, encoding) => iconv.encode(text, encoding, { addBOM: true })
    const files = {
      'mein Menü.js': save(
        `import a from './lib/grün 2'; import b from './lib/b.json'; log.push(a, b, 'ä')`,
        'utf16le',
      ),
      'classic.js': save(`log.push('ö')`, 'utf16be'),
      'lib/grün 2.ts': save(`export default '€'`, 'windows-1252'),
      'lib/b.json': save('"ü"', 'utf8'),
    }
    await expectLog(files, ['classic.js', 'mein Menü.js'], ['ö', '€', 'ü', 'ä'])
  })

  describe('joined classic scripts', () => {
    it('call the function that a later script has put in the place of theirs', async () => {
      const files = {
        'a.js': `start(); function start() { log.push(hook()) } function hook() { return 'a' } function status() {}`,
        'b.js': `function hook() { return 'b' } start(); log.push(hook.name, typeof status)`,
      }
      const page = await expectLog(files, ['a.js', 'b.js'], ['a', 'b', 'hook', 'function'])
      expect(page.fetched('.js')).toHaveLength(1)
    })

    it('see a constant as soon as it is declared', async () => {
      const files = {
        'a.js': 'function read() { return first }',
        'b.js': 'const first = 1, second = read(); log.push(second)',
      }
      await expectLog(files, ['a.js', 'b.js'], [1])
    })

    it('see a constant that hides a name of the window', async () => {
      const files = {
        'a.js': `const history = ['own']; class Notification { static own = true }`,
        'b.js': 'log.push(history[0], Notification.own, typeof window.history.back)',
      }
      await expectLog(files, ['a.js', 'b.js'], ['own', true, 'function'])
    })
  })
})

describe('a build', () => {
  const GOOD = {
    'a.js': `import './lib/shared.js'`,
    'z.js': `import './lib/shared.js'`,
    'lib/shared.js': 'run()',
  }

  it.each([
    ['a syntax error', { 'm.js': `import './lib/b.js'`, 'lib/b.ts': '\n\nlet = = 1' }, 'lib/b.ts:3'],
    ['a syntax error in a classic script', { 'm.js': '\nvar = 1' }, 'm.js:2'],
    ['a missing file', { 'm.js': `\n\nimport './lib/shard.js'` }, /m\.js:3.*Did you mean/],
    ['a missing file behind import()', { 'm.js': `\nimport('./absent.js')` }, 'm.js:2'],
    [
      'a missing export',
      { 'm.js': `\nimport { b } from './lib/b.js'; b()`, 'lib/b.js': 'export const c = 1' },
      'm.js:2',
    ],
    ['a query', { 'm.js': `\nimport './lib/b.css?inline'`, 'lib/b.css': '' }, /m\.js:2.*or use Vite/],
    [
      'names from CSS',
      { 'm.js': `\nimport s from './lib/b.css'; s()`, 'lib/b.css': '' },
      /m\.js:2.*or use Vite/,
    ],
    ['a hidden file', { 'm.js': `\nimport './.secret.json'`, '.secret.json': '1' }, /hidden file.*m\.js:2/],
    [
      'a hidden file that a package names',
      { 'm.js': `import 'p'`, 'node_modules/p/index.js': `import '../../.s.json'`, '.s.json': '1' },
      'hidden file',
    ],
  ])('leaves out an entry with %s, and says where it is', async (_, files, where) => {
    const { manifest, errors } = await buildIn(projectOf({ ...GOOD, ...files }))
    expect(Object.keys(manifest.sources.script)).toEqual(['a.js', 'z.js'])
    expect(errors).toEqual([expect.stringMatching(/^Script "m\.js"/)])
    expect(errors[0]).toMatch(where)
  })

  it.each([
    `import '../secret.js'`,
    `import './link.mjs'`,
    `import '../other/node_modules/p/index.js'`,
    `new URL('../secret.js', import.meta.url)`,
    `import('../secret.js')`,
  ])('refuses a file outside the root: %s', async (code) => {
    const parent = createProject({ 'secret.js': 'secret()', 'other/node_modules/p/index.js': 'secret()' })
    const root = join(parent, 'app')
    writeFiles(root, namingAll({ 'm.js': `\n${code}` }))
    symlinkSync(join(parent, 'secret.js'), join(root, 'link.mjs'))
    expect((await buildIn(root)).errors).toEqual([expect.stringMatching(/leads outside.*m\.js:2/)])
  })

  it('notes for each entry the bare names that need an import map', async () => {
    const { manifest } = await buildIn(
      projectOf({ ...GOOD, 'm.js': `\nimport 'one'; import('two')`, 'n.js': `\n\nimport('three')` }),
    )
    const { 'm.js': module, 'n.js': classic } = manifest.sources.script
    expect(module.unresolved).toEqual({
      one: expect.stringMatching(/^Script "m\.js".*m\.js:2/),
      two: expect.stringMatching(/m\.js:2/),
    })
    expect(classic.unresolved).toEqual({ three: expect.stringMatching(/n\.js:3/) })
  })

  it('gives the same files at any path, wherever packages and extensions are', async () => {
    const shop = createProject({
      'cart.js': `import './cart.css'; export const cart = []`,
      'cart.css': colour(1),
    })
    const linked = createProject({ 'node_modules/old/index.js': 'exports.n = Math.random()' })
    const buildAt = async (folder) => {
      const root = join(createProject(), folder)
      const files = {
        'a.js': `import { n } from 'old'; import { cart } from 'EXT:shop/cart.js'; cart.push(n); import('./b.js')`,
        'b.js': `import { n } from 'old'; import logo from './logo.svg'; log(n, logo)`,
        'logo.svg': '<svg/>',
      }
      writeFiles(root, namingAll(files))
      mkdirSync(join(root, 'node_modules'))
      symlinkSync(join(linked, 'node_modules/old'), join(root, 'node_modules/old'), 'junction')
      const { manifest, errors } = await buildIn(root, { extensions: { shop } })
      expect(errors).toEqual([])
      return [manifest.files, manifest.joinIndex]
    }
    expect(await buildAt('deep/down/app')).toEqual(await buildAt('app'))
  })
})
