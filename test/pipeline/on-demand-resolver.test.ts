import { createHash } from 'node:crypto'
import { readFileSync, rmSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { AssetBuildError, AssetNotFoundError } from '../../src/base/errors/index.ts'
import { writeFiles } from '../support/project.ts'
import { createPipeline, errorOf, manifest } from './create-pipeline.ts'

const stems = (files) => files.map(({ url }) => /([^/]+)-\w+\.\w+$/.exec(url)[1])

describe('scripts', () => {
  it.each([
    ['a.js', 'var a = 1', false],
    ['a.ts', 'function a(b: number) {}', false],
    ['a.js', 'typeof exports === "object" ? (module.exports = 1) : (this.a = 1)', false],
    ['a.js', 'import("https://a.test/x.js")', false],
    ['a.js', 'export {}', true],
    ['a.js', 'await 1', true],
    ['a.js', 'console.log(import.meta.url)', true],
    ['a.ts', 'import type { A } from "./types"; let a: A', true],
    ['a.tsx', 'console.log(<b />)', true],
    ['a.mjs', 'var a', true],
  ])('%s with %s is a module: %s', (source, code, module) => {
    expect(createPipeline({ [source]: code }).link(source).module).toBe(module)
  })

  it('takes the JSX runtime from tsconfig.json', () => {
    const { link } = createPipeline({
      'a.tsx': 'console.log(<b />)',
      'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "tiny" } }',
      'node_modules/tiny/jsx-runtime.js': 'export const jsx = () => {}',
    })
    expect(stems(link('a.tsx').preloads)).toEqual(['jsx-runtime'])
  })

  it('reports stylesheets in cascade order, under the URL they have when registered', () => {
    const { link } = createPipeline({
      'a.js': 'import("./lazy.js"); import "./mid.js"; import "./a.css"',
      'mid.js': 'import "./deep.js"; import "./mid.css"',
      'deep.js': 'import "./deep.css"',
      'lazy.js': 'import "./lazy.css"',
      ...Object.fromEntries(
        ['a', 'mid', 'deep', 'lazy'].map((name) => [`${name}.css`, `.${name} { top: 0 }`]),
      ),
    })
    const { styles, preloads } = link('a.js')
    expect(stems(styles)).toEqual(['deep', 'mid', 'a', 'lazy'])
    expect(stems(preloads)).toEqual(['mid', 'deep'])
    expect(styles[0].url).toBe(link('deep.css').url)
  })

  it('leaves URL imports and unknown packages as written, and reports the latter', () => {
    const { link, read } = createPipeline({ 'a.js': 'import "https://a.test/x.js"\nimport "mapped"' })
    const linked = link('a.js')
    expect(read(linked)).toBe('import"https://a.test/x.js";import"mapped";\n')
    expect([...linked.unresolved.keys()]).toEqual(['mapped'])
    expect(linked.unresolved.get('mapped').details).toMatchObject({ file: 'a.js', line: 2 })
  })

  it('loads only the used part of a barrel without side effects', () => {
    const barrel = (name, fields) => ({
      [`node_modules/${name}/package.json`]: manifest(fields),
      [`node_modules/${name}/index.js`]:
        'export { default as a } from "./a.js"; export * from "./b.js"; export * from "./c.js"',
      [`node_modules/${name}/a.js`]: 'export default 1',
      [`node_modules/${name}/b.js`]: 'export const b = 2',
      [`node_modules/${name}/c.js`]: 'export const c = 3',
      [`${name}.js`]: `import { a, c } from "${name}"; console.log(a, c)`,
    })
    const { link } = createPipeline({ ...barrel('pure', { sideEffects: false }), ...barrel('impure') })
    expect(stems(link('pure.js').preloads)).toEqual(['a', 'c'])
    expect(stems(link('impure.js').preloads)).toEqual(['index', 'a', 'b', 'c'])
  })

  it('preloads at most 32 modules', () => {
    const chain = Array.from({ length: 40 }, (_, n) => [`m${n}.js`, `import "./m${(n + 1) % 40}.js"`])
    expect(createPipeline(Object.fromEntries(chain)).link('m0.js').preloads).toHaveLength(32)
  })

  it('embeds a module with the full URLs of its imports', () => {
    const { embed, link } = createPipeline({ 'a.js': 'import "./b.js"', 'b.js': 'export {}' })
    expect(embed('a.js')).toMatchObject({ code: `import"${link('b.js').url}";\n`, module: true })
  })

  it('names identifier, file and line of a syntax error and of a missing import', () => {
    const { link } = createPipeline({
      'a.js': 'import "./ui/b.js"',
      'ui/b.ts': '\n\nlet = = 1',
      'c.ts': 'type A = 1\n\nimport "./absent.js"',
    })
    const broken = errorOf(() => link('a.js'))
    expect(broken).toBeInstanceOf(AssetBuildError)
    expect(broken.message).toMatch(/^Script "card" cannot be built \(ui\/b\.ts:3:/)
    const missing = errorOf(() => link('c.ts'))
    expect(missing).toBeInstanceOf(AssetNotFoundError)
    expect(missing.details).toMatchObject({ identifier: 'card', file: 'c.ts', line: 3 })
  })

  it.each(['import s from "./b.css"; use(s)', 'import "./b.css?inline"', 'export * from "./b.cjs"'])(
    'says that %s needs Vite',
    (code) => {
      const { link } = createPipeline({ 'a.js': code, 'b.css': '', 'b.cjs': 'exports.b = 1' })
      expect(() => link('a.js')).toThrow(/or use Vite/)
    },
  )
})

describe('output', () => {
  const project = {
    'a.js': 'import "./b.js"; import "lib"; import "./a.css"',
    'b.js': 'import "./a.js"',
    'a.css': 'a { background: url(x.png) }',
    'x.png': 'image',
    'node_modules/lib/index.js': 'exports.lib = 1',
  }
  const contentsOf = ({ outDir, built }) =>
    built().map((name) => [name, readFileSync(join(outDir, name), 'latin1')])

  it.each(['production', 'development'])('in %s is the same in any folder and order of use', (mode) => {
    const [first, second] = [createPipeline(project, { mode }), createPipeline(project, { mode })]
    for (const source of ['a.js', 'b.js']) first.link(source)
    for (const source of ['a.css', 'b.js', 'a.js']) second.link(source)
    expect(contentsOf(first)).toEqual(contentsOf(second))
  })

  it('has the integrity and size of the served bytes', () => {
    const { link, read, resolver } = createPipeline(project, { integrity: true })
    const linked = link('a.js')
    for (const file of [
      linked,
      ...linked.styles,
      ...linked.preloads,
      resolver.publish('style', 'ü', 'ü{}'),
    ]) {
      expect(file.integrity).toBe(`sha384-${createHash('sha384').update(read(file)).digest('base64')}`)
      expect(file.size).toBe(Buffer.byteLength(read(file)))
    }
  })

  it('has no source maps in production', () => {
    const pipeline = createPipeline(project)
    pipeline.link('a.js')
    expect(contentsOf(pipeline).join()).not.toMatch(/sourceMappingURL|\.map/)
  })

  it.each([false, true])('maps to the source in development, with minify %s', (minify) => {
    const { link, read } = createPipeline(
      {
        'a.ts': 'import {\n  lib,\n} from "lib"\ntype A = 1\nneedle(lib)',
        'node_modules/lib/index.js': 'exports.lib = 1',
        'a.css': '@import "b.css" print;\n\nneedle { top: 0 }',
        'b.css': 'b { top: 0 }',
      },
      { mode: 'development', minify },
    )
    for (const [source, originalLine] of [
      ['a.ts', 4],
      ['a.css', 2],
    ]) {
      const code = read(link(source))
      const map = new SourceMap(JSON.parse(read({ url: /sourceMappingURL=(\S+)/.exec(code)[1] })))
      const before = code.slice(0, code.indexOf('needle')).split('\n')
      const entry = map.findEntry(before.length - 1, before.at(-1).length)
      expect(entry).toMatchObject({ originalSource: source, originalLine })
    }
  })
})

describe('changes', () => {
  const project = {
    'a.js': 'import "./b.js"; import "./a.css"',
    'b.js': 'import "./c.js"',
    'c.js': 'export const c = 1',
    'a.css': '@import "b.css";',
    'b.css': 'b { background: url(x.png) }',
    'x.png': '1',
  }

  it.each([
    ['a.js', { 'c.js': 'export const c = 2' }],
    ['a.js', { 'x.png': '2' }],
    ['a.css', { 'b.css': 'i { background: url(x.png) }' }],
  ])('in development, %s shows the change %o at the next call', (source, change) => {
    const { link, root } = createPipeline(project, { mode: 'development' })
    const before = link(source)
    expect(link(source)).toBe(before)
    writeFiles(root, change)
    expect(link(source)).not.toEqual(before)
  })

  it('in production, a repeated call does not need the sources', () => {
    const { link, root } = createPipeline(project)
    const before = link('a.js')
    rmSync(root, { recursive: true })
    expect(link('a.js')).toBe(before)
  })

  it.each(['production', 'development'])('in %s, a failure ends when any file involved is mended', (mode) => {
    const { link, root } = createPipeline({ 'a.js': 'import "./b.js"', 'b.js': 'let = =' }, { mode })
    expect(() => link('a.js')).toThrow(AssetBuildError)
    writeFiles(root, { 'a.js': 'import "later"' })
    expect(link('a.js').unresolved.size).toBe(1)
    writeFiles(root, { 'node_modules/later/index.js': 'export {}' })
    expect(link('a.js').unresolved).toBeUndefined()
  })
})

describe('files as people save them', () => {
  it.each([
    ['utf8', true],
    ['utf16le', true],
    ['utf16be', true],
    ['windows-1252', false],
  ])('reads %s with CRLF, under names with spaces and umlauts', (encoding, addBOM) => {
    const save = (text) => iconv.encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM })
    const { link, read } = createPipeline({
      'mein Menü.css': save('@import "grün 2.css";\na { content: "ä" }\n'),
      'grün 2.css': save('b {\n content: "€" }'),
      'mein Menü.js': save('import "./grün 2"\n'),
      'grün 2.ts': save('export const price = `5\n€`'),
    })
    expect(link('mein Menü.css').url).toMatch(/^\/_pagewright\/mein-Menu-\w+\.css$/)
    expect(read(link('mein Menü.css'))).toBe('b{content:"€"}\na{content:"ä"}')
    expect(read(link('mein Menü.js').preloads[0])).toContain('5\n€')
  })
})
