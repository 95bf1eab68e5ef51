import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, it, vi } from 'vitest'
import { loadBrowserslist, loadEsbuild } from '../../src/pipeline/tools/load-tools.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { createPipeline, manifest, requestFor } from './create-pipeline.ts'
import { projectWith } from './installed-packages.ts'

// Still the real one: it only counts its calls.
vi.mock('../../src/pipeline/tools/load-tools.ts', { spy: true })

const PROJECT = {
  'a.ts':
    'import "lib"; import "./util"; import "./a.css"; import("./lazy.js"); class A { x = a?.b }; use(A)',
  'b.js': 'import "lib"',
  'util.ts': 'export const util = 1',
  'lazy.js': 'import url from "./y.png"; use(url)',
  'a.css': '@import "b.css";',
  'b.css': 'b { background: url(x.png) }',
  'x.png': 'x',
  'y.png': 'y',
  'tsconfig.json': '{}',
  'node_modules/lib/package.json': manifest({ main: 'one.js' }),
  'node_modules/lib/one.js': 'export const lib = 1',
  'node_modules/lib/two.js': 'export const lib = 2',
}

function start(sources = PROJECT, options = {}) {
  const first = createPipeline(sources, options)
  const { root, outDir } = first
  const restart = (changed) => {
    // It remembers configs for as long as the process lives.
    loadBrowserslist().clearCaches()
    return createPipeline({}, { ...options, root, outDir, ...changed })
  }
  return { ...first, restart }
}

function withoutEsbuild(action) {
  vi.mocked(loadEsbuild).mockClear()
  const result = action()
  expect(loadEsbuild).not.toHaveBeenCalled()
  return result
}

describe('after a restart in production', () => {
  it.each([
    ['link', requestFor('a.ts')],
    ['link', { ...requestFor('util.ts'), preferClassic: true }],
    ['embed', requestFor('a.ts')],
  ])('%s of %o gives the same without esbuild', (method, request) => {
    const { resolver, restart } = start(PROJECT, { integrity: true })
    const built = resolver[method](request)
    expect(loadEsbuild).toHaveBeenCalled()
    expect(withoutEsbuild(() => restart().resolver[method](request))).toEqual(built)
  })

  it('reuses a copy at another path, which may be read-only', () => {
    const { link, root, outDir, restart } = start()
    const built = link('a.ts')
    const copy = { root: createProject(), outDir: createProject() }
    cpSync(root, copy.root, { recursive: true })
    cpSync(outDir, copy.outDir, { recursive: true })
    chmodSync(copy.outDir, 0o555)
    try {
      expect(withoutEsbuild(() => restart(copy).link('a.ts'))).toEqual(built)
    } finally {
      chmodSync(copy.outDir, 0o755)
    }
  })

  it.each([
    { 'util.ts': 'export const util = 2' },
    { 'util.js': 'export const comesFirst = 1' },
    { 'b.css': 'i { top: 0 }' },
    { 'x.png': 'z' },
    { 'y.png': 'z' },
    { 'node_modules/lib/package.json': manifest({ main: 'two.js' }) },
    { 'tsconfig.json': '{ "compilerOptions": { "useDefineForClassFields": false } }' },
    { '.browserslistrc': 'chrome 70' },
  ])('shows the change %o', (change) => {
    const { link, root, restart } = start()
    // The library is then compiled for an earlier build than the one that is checked.
    link('b.js')
    const before = link('a.ts')
    writeFiles(root, change)
    const after = restart().link('a.ts')
    expect(after).not.toEqual(before)
    expect(after).toEqual(createPipeline({}, { root }).link('a.ts'))
  })

  it.each([{ base: '/static/' }, { minify: false }, { integrity: true }])(
    'follows the option %o',
    (option) => {
      const { link, root, restart } = start()
      link('a.ts')
      expect(restart(option).link('a.ts')).toEqual(createPipeline({}, { root, ...option }).link('a.ts'))
    },
  )

  it.each([
    ['is cut short', (text) => text.slice(0, 100)],
    ['has a wrong value', (text) => text.replace('"module":true', '"module":false')],
    ['is of another shape', () => 'null'],
  ])('builds again when the record %s', (_, damage) => {
    const { link, outDir, restart } = start()
    const built = link('a.ts')
    const record = join(outDir, '.records', readdirSync(join(outDir, '.records'))[0])
    writeFileSync(record, damage(readFileSync(record, 'utf8')))
    expect(restart().link('a.ts')).toEqual(built)
    withoutEsbuild(() => restart().link('a.ts'))
  })

  it.each(['lazy-', 'x-', 'y-'])('builds again when the file %s… is gone', (stem) => {
    const { link, outDir, built, restart } = start()
    link('a.ts')
    const names = built()
    rmSync(
      join(
        outDir,
        names.find((name) => name.startsWith(stem)),
      ),
    )
    restart().link('a.ts')
    expect(built()).toEqual(names)
  })

  it('writes reused files again when the folder is deleted, and into a mirror', () => {
    const { link, outDir, built, restart } = start()
    const { url } = link('a.ts')
    const names = built()
    const [second, mirror] = [restart(), createPipeline({})]
    second.files.mirrorInto(mirror.files)
    withoutEsbuild(() => second.link('a.ts'))
    expect(mirror.built()).toEqual(names)
    rmSync(outDir, { recursive: true })
    second.files.find(basename(url))
    expect(built()).toEqual(names)
  })

  it('shows a change to the tsconfig.json that another extends', () => {
    const { link, root, restart } = start({
      ...PROJECT,
      'tsconfig.json': '{ "extends": "./base.json" }',
      'base.json': '{}',
    })
    const before = link('a.ts')
    writeFiles(root, { 'base.json': '{ "compilerOptions": { "useDefineForClassFields": false } }' })
    expect(restart().link('a.ts').url).not.toBe(before.url)
  })

  it('follows Sass partials, load paths and a new PostCSS config', { timeout: 60_000 }, () => {
    const root = projectWith(['sass'], {
      'a.scss': '@use "gap"; a { top: gap.$size }',
      'one/_gap.scss': '$size: 1px;',
      'two/_gap.scss': '$size: 2px;',
    })
    const { restart } = start({}, { root })
    const codeWith = (folder) => restart({ loadPaths: [join(root, folder)] }).embed('a.scss').code
    expect([codeWith('one'), codeWith('two')]).toEqual(['a{top:1px}', 'a{top:2px}'])
    writeFiles(root, { 'one/_gap.scss': '$size: 3px;' })
    expect(codeWith('one')).toBe('a{top:3px}')
    const plugin = '(css) => css.walkDecls((declaration) => { declaration.prop = "left" })'
    writeFiles(root, { 'postcss.config.cjs': `module.exports = { plugins: [${plugin}] }` })
    expect(codeWith('one')).toBe('a{left:3px}')
  })

  it('still leaves an import to the import map, until the package is installed', () => {
    const { link, root, restart } = start({ 'a.js': '\nimport "mapped"' })
    link('a.js')
    const second = restart()
    const { unresolved } = withoutEsbuild(() => second.link('a.js'))
    expect(unresolved.get('mapped').details).toMatchObject({ file: 'a.js', line: 2 })
    writeFiles(root, { 'node_modules/mapped/index.js': 'export {}' })
    expect(second.link('a.js').unresolved).toBeUndefined()
  })

  it("repeats the build's warnings", () => {
    const { link, logged, restart } = start({ 'a.js': 'import "./b.cjs"', 'b.cjs': 'require("absent")' })
    link('a.js')
    const second = restart()
    withoutEsbuild(() => second.link('a.js'))
    expect(logged).toHaveLength(1)
    expect(second.logged).toEqual(logged)
  })
})

describe('a library that a reused and a new build import', () => {
  it('has one URL', () => {
    const { link, restart } = start()
    link('a.ts')
    const second = restart()
    expect(second.link('a.ts').preloads[0]).toEqual(second.link('b.js').preloads[0])
  })

  it('has one URL again after it changed between the two', () => {
    const { link, root, restart } = start()
    link('a.ts')
    const second = restart()
    second.link('a.ts')
    const version = second.resolver.buildVersion()
    writeFiles(root, { 'node_modules/lib/one.js': 'export const lib = 3' })
    expect(second.link('b.js').preloads[0]).toEqual(second.link('a.ts').preloads[0])
    expect(second.resolver.buildVersion()).not.toBe(version)
  })

  it('keeps its URL when a newer process records another', () => {
    const { link, root, restart } = start()
    const [library] = link('b.js').preloads
    writeFiles(root, { 'node_modules/lib/one.js': 'export const lib = 3' })
    restart().link('a.ts')
    expect(link('a.ts').preloads[0]).toEqual(library)
  })
})

it('keeps no records in development', () => {
  const { link, outDir } = start(PROJECT, { mode: 'development' })
  link('a.ts')
  expect(existsSync(join(outDir, '.records'))).toBe(false)
})
