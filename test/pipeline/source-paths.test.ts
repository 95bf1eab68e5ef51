import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { AssetNotFoundError, AssetPathError } from '../../src/base/errors/index.ts'
import { isUrl, SourcePaths } from '../../src/pipeline/index.ts'
import { createProject } from '../support/project.ts'
import { createPipeline, errorOf, manifest, requestFor } from './create-pipeline.ts'

/** The root is `app`, with an extension and other things beside it. */
function createWorkspace(files, links = {}) {
  const top = createProject({
    'app/a.css': '',
    'shop/cart.css': '',
    'secret.css': '',
    'secret.js': '',
    ...files,
  })
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(join(top, link)), { recursive: true })
    symlinkSync(join(top, target), join(top, link))
  }
  const pipeline = createPipeline({}, { root: join(top, 'app'), extensions: { shop: join(top, 'shop') } })
  const locate = (source, kind) => pipeline.paths.locate(requestFor(source, kind)).slice(top.length + 1)
  return { ...pipeline, top, locate }
}

describe('isUrl', () => {
  it.each(['https://a.test/x.js', '//a.test/x', '/x.css', 'data:text/css,', 'blob:x'])(
    'accepts %s',
    (source) => {
      expect(isUrl(source)).toBe(true)
    },
  )

  it.each(['EXT:shop/x.css', './x.js', 'x.js', '@scope/x', 'C:\\x.js'])('rejects %s', (source) => {
    expect(isUrl(source)).toBe(false)
  })
})

describe('locating a source', () => {
  it.each(['ui/card.css', './ui/card.css', 'ui\\card.css', 'ui/../ui/card.css'])('finds %s', (source) => {
    expect(createWorkspace({ 'app/ui/card.css': '' }).locate(source)).toBe('app/ui/card.css')
  })

  it('finds a file in an extension', () => {
    expect(createWorkspace().locate('EXT:shop/cart.css')).toBe('shop/cart.css')
  })

  it('follows exports, browser and style, also in the node_modules of a parent folder', () => {
    const { locate } = createWorkspace({
      'node_modules/a/package.json': manifest({
        exports: { '.': { node: './node.js', browser: './web.js' }, './theme': { style: './theme.css' } },
      }),
      'node_modules/a/web.js': '',
      'node_modules/a/theme.css': '',
      'node_modules/a/dist/unlisted.css': '',
      'node_modules/@s/b/package.json': manifest({ main: 'node.js', browser: 'web.js', style: 'b.css' }),
      'node_modules/@s/b/web.js': '',
      'node_modules/@s/b/b.css': '',
    })
    expect(locate('a')).toBe('node_modules/a/web.js')
    expect(locate('a/theme', 'style')).toBe('node_modules/a/theme.css')
    expect(locate('a/dist/unlisted.css')).toBe('node_modules/a/dist/unlisted.css')
    expect(locate('@s/b')).toBe('node_modules/@s/b/web.js')
    expect(locate('@s/b', 'style')).toBe('node_modules/@s/b/b.css')
  })

  it('names the identifier, the template and the nearest file when nothing is there', () => {
    const { paths } = createWorkspace({ 'app/components/card.css': '' })
    const error = errorOf(() =>
      paths.locate({ ...requestFor('components/crad.css'), declaredIn: 'views/home.ejs' }),
    )
    expect(error).toBeInstanceOf(AssetNotFoundError)
    expect(error.message).toBe(
      'Stylesheet "card" not found: components/crad.css (views/home.ejs). Did you mean components/card.css?',
    )
  })

  it('suggests the nearest extension key', () => {
    expect(() => createWorkspace().locate('EXT:shpo/cart.css')).toThrow('Did you mean shop?')
  })

  it.each(['', 'a\0.js', 'a.css/x.css', `${'x'.repeat(5000)}.js`])(
    'does not find impossible name %#',
    (source) => {
      expect(() => createWorkspace().locate(source)).toThrow(AssetNotFoundError)
    },
  )
})

describe('what may be published', () => {
  it.each([
    '../secret.css',
    '..\\secret.css',
    '../absent.css',
    'EXT:shop/../secret.css',
    'pkg/../../secret.css',
    'link.css',
    'linked/secret.css',
    'pkg/link.css',
    '.env',
    'env.css',
    '.hidden/a.css',
    'package.json',
  ])('refuses the entry %s', (source) => {
    const { locate } = createWorkspace(
      { 'app/.env': '', 'app/.hidden/a.css': '', 'app/package.json': '{}', 'app/node_modules/pkg/a.css': '' },
      {
        'app/link.css': 'secret.css',
        'app/linked': '.',
        'app/env.css': 'app/.env',
        'app/node_modules/pkg/link.css': 'secret.css',
      },
    )
    expect(() => locate(source)).toThrow(AssetPathError)
  })

  it.each([
    ['x.js', 'import "../secret.js"'],
    ['x.js', 'import("./link.js")'],
    ['x.js', 'import "pkg/../../../secret.js"'],
    ['x.js', 'import "pkg"'],
    ['x.js', 'import env from "./.env"; console.log(env)'],
    ['x.js', 'new URL("../secret.js", import.meta.url)'],
    ['x.css', '@import "../secret.css";'],
    ['x.css', 'a { background: url(%2e%2e/secret.js) }'],
    ['x.css', 'a { background: url(link.js) }'],
    ['x.css', 'a { background: url(.env) }'],
  ])('refuses %s with %s', (source, code) => {
    const { link } = createWorkspace(
      {
        [`app/${source}`]: code,
        'app/.env': '',
        'app/node_modules/pkg/index.js': 'require("../../../secret.js")',
      },
      { 'app/link.js': 'secret.js' },
    )
    expect(() => link(source)).toThrow(AssetPathError)
  })

  it('builds packages that npm link or pnpm has linked, with their own dependencies', () => {
    const store = 'app/node_modules/.pnpm'
    const { link } = createWorkspace(
      {
        'app/x.js': 'import "ui"; import "a"',
        'packages/ui/index.js': 'import "./lib/part.js"',
        'packages/ui/lib/part.js': 'import "hoisted"',
        'node_modules/hoisted/index.js': 'export {}',
        [`${store}/a@1/node_modules/a/index.js`]: 'import "b"',
        [`${store}/b@1/node_modules/b/index.js`]: 'export {}',
      },
      {
        'app/node_modules/ui': 'packages/ui',
        'app/node_modules/a': `${store}/a@1/node_modules/a`,
        [`${store}/a@1/node_modules/b`]: `${store}/b@1/node_modules/b`,
      },
    )
    expect(link('x.js').preloads).toHaveLength(5)
  })
})

describe('sourceOf', () => {
  it('gives a portable source, and prefers an extension to the root', () => {
    const root = createProject()
    const paths = new SourcePaths(root, { shop: 'ext/shop' })
    expect(paths.sourceOf(join(root, 'ui/a.css'))).toBe('ui/a.css')
    expect(paths.sourceOf(join(root, 'ext/shop/a.css'))).toBe('EXT:shop/a.css')
    expect(paths.sourceOf(join(root, 'ext/shopping/a.css'))).toBe('ext/shopping/a.css')
    expect(paths.sourceOf(join(root, '../a.css'))).toBe('../a.css')
  })
})
