import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../support/project.ts'
import { createPipeline, errorOf, manifest } from './create-pipeline.ts'

async function run(pipeline, source = 'main.js') {
  const { url } = pipeline.link(source)
  writeFiles(pipeline.outDir, { 'package.json': '{"type":"module"}' })
  return (await import(pathToFileURL(join(pipeline.outDir, basename(url))).href)).default
}

const tsconfig = (compilerOptions) => JSON.stringify({ compilerOptions })
const importing = (name) => ({
  'main.js': `export { default } from '${name}'`,
  'lib/word.ts': `export default 'own'`,
})
const PATHS = { paths: { '@/*': ['./gone/*', './lib/*'] } }
const WORD_PACKAGE = { 'node_modules/word/index.js': `export default 'package'` }

describe('paths in tsconfig.json', () => {
  it.each([
    ['paths', '@/word', { 'tsconfig.json': tsconfig(PATHS) }],
    ['a .js ending for a .ts file', '@/word.js', { 'tsconfig.json': tsconfig(PATHS) }],
    ['baseUrl', 'lib/word', { 'tsconfig.json': tsconfig({ baseUrl: '.' }) }],
    ['jsconfig.json', '~/word', { 'jsconfig.json': tsconfig({ baseUrl: 'lib', paths: { '~/*': ['*'] } }) }],
    [
      'comments and a byte-order mark',
      'w',
      { 'tsconfig.json': '\ufeff{ // Why\n"compilerOptions": { "paths": { "w": ["./lib/word.ts"], }, }, }' },
    ],
    [
      'extends',
      '@/word',
      {
        'tsconfig.json': '{ "extends": "./lib/base" }',
        'lib/base.json': tsconfig({ paths: { '@/*': ['./*'] } }),
      },
    ],
    [
      'a base that is not installed',
      '@/word',
      {
        'tsconfig.json': JSON.stringify({ extends: '@tsconfig/gone/tsconfig.json', compilerOptions: PATHS }),
      },
    ],
    [
      'a name that a package has too',
      'word',
      { 'tsconfig.json': tsconfig({ baseUrl: 'lib' }), ...WORD_PACKAGE },
    ],
  ])('work with %s', async (_, name, files) => {
    expect(await run(createPipeline({ ...importing(name), ...files }))).toBe('own')
  })

  it.each([
    ['a declaration file', './types/word.d.ts'],
    ['the importer', './main.js'],
    ['sources outside the root', '../word/source.js'],
  ])('give way to the package where they lead to %s', async (_, target) => {
    const root = join(createProject({ 'word/source.js': '' }), 'app')
    const config = tsconfig({ paths: { word: [target] } })
    writeFiles(root, {
      ...importing('word'),
      ...WORD_PACKAGE,
      'types/word.d.ts': '',
      'tsconfig.json': config,
    })
    expect(await run(createPipeline({}, { root }))).toBe('package')
  })

  it('do not apply inside packages', async () => {
    const files = { ...importing('outer'), ...WORD_PACKAGE, 'tsconfig.json': tsconfig({ baseUrl: 'lib' }) }
    const outer = { 'node_modules/outer/index.js': `export { default } from 'word'` }
    expect(await run(createPipeline({ ...files, ...outer }))).toBe('package')
  })

  it('do not open the way out of the root', () => {
    const root = join(createProject({ 'secret.js': '' }), 'app')
    writeFiles(root, { ...importing('@/secret'), 'tsconfig.json': tsconfig({ paths: { '@/*': ['../*'] } }) })
    expect(errorOf(() => createPipeline({}, { root }).link('main.js')).code).toBe(2004)
  })

  it('work in stylesheets', () => {
    const { embed } = createPipeline({
      'tsconfig.json': tsconfig(PATHS),
      'ui/a.scss': '@use "@/sizes"; @import "@/b.css"; a { top: sizes.$top; left: url("@/c.png") }',
      'lib/_sizes.scss': '$top: 1px;',
      'lib/b.css': 'b { top: 0 }',
      'lib/c.png': '',
    })
    expect(embed('ui/a.scss').code).toMatch(/^b\{top:0\}\s*a\{top:1px;left:url\("?\/_pagewright\/c-/)
  })

  it('follow a change to the extended config in development', async () => {
    const files = {
      ...importing('@/word'),
      'new/word.js': `export default 'new'`,
      'base.json': tsconfig(PATHS),
    }
    const pipeline = createPipeline(
      { ...files, 'tsconfig.json': '{ "extends": "./base.json" }' },
      { mode: 'development' },
    )
    expect(await run(pipeline)).toBe('own')
    writeFiles(pipeline.root, { 'base.json': tsconfig({ paths: { '@/*': ['./new/*'] } }) })
    expect(await run(pipeline)).toBe('new')
  })

  it('are named when an import is not found', () => {
    const { link } = createPipeline(
      { 'a.css': '@import "@/gone.css";', 'tsconfig.json': '{}' },
      { mode: 'development' },
    )
    expect(() => link('a.css')).toThrow('be in the paths of tsconfig.json')
  })
})

it('takes up JSX options from a changed base config in development', () => {
  const files = { 'a.tsx': 'document.title = <p />', 'tsconfig.json': '{ "extends": "./base.json" }' }
  const withFactory = (jsxFactory) => ({ 'base.json': tsconfig({ jsx: 'react', jsxFactory }) })
  const { root, embed } = createPipeline({ ...files, ...withFactory('first') }, { mode: 'development' })
  expect(embed('a.tsx').code).toContain('first("p"')
  writeFiles(root, withFactory('second'))
  expect(embed('a.tsx').code).toContain('second("p"')
})

describe('a package that is imported and required', () => {
  const library = (fields) => ({
    'main.js': `import library from 'library'; import 'plugin'; export default library`,
    'alone.js': `export { default } from 'library'`,
    'node_modules/plugin/index.js': `const library = require('library'); (library.default ?? library).plugged = true`,
    'node_modules/library/package.json': manifest(fields),
    'node_modules/library/module.js': `export default { file: 'module' }`,
    'node_modules/library/main.js': `module.exports = { file: 'main' }`,
  })

  it('gives both its module condition', async () => {
    const pipeline = createPipeline(library({ exports: { module: './module.js', default: './main.js' } }))
    expect(await run(pipeline)).toEqual({ file: 'module', plugged: true })
  })

  it('gives both its main field, while an entry that only imports it gets the module field', async () => {
    const files = library({ main: 'main.js', module: 'module.js' })
    const pipeline = createPipeline({
      ...files,
      'main.js': `import 'plugin'; export { default } from './alone.js'`,
    })
    expect(await run(pipeline)).toEqual({ file: 'main', plugged: true })
    expect(await run(pipeline, 'alone.js')).toEqual({ file: 'module' })
    expect(await run(pipeline)).toEqual({ file: 'main', plugged: true })
  })

  it('gives both its module field if it has no main', async () => {
    expect(await run(createPipeline(library({ module: 'module.js' })))).toEqual({
      file: 'module',
      plugged: true,
    })
  })
})
