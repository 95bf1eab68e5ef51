import { posix } from 'node:path'
import { expect, it } from 'vitest'
import { sourceFiles } from './support/source-files.ts'

/** A folder may import those before it. `.` is the files directly in src. */
const LAYERS = [
  'base/errors',
  'base/text',
  'base/html',
  'base/configuration',
  'base/overrides',
  'events',
  'asset-collector',
  'pipeline',
  'cache',
  'page-renderer',
  'languages/php',
  'languages/fluid',
  'languages/typoscript',
  'viewhelpers',
  'discovery',
  'vite',
  '.',
  'http',
  'adapters/node',
  'adapters/fetch',
  'adapters/express',
  'adapters/fastify',
  'adapters/koa',
  'adapters/hono',
  'cms/database',
  'cms/data-handler',
  'cms/site',
  'cms/sync',
  'cli',
  'client',
]

const layerOf = (path) => (path.includes('/') ? LAYERS.find((layer) => path.startsWith(`${layer}/`)) : '.')

const imports = sourceFiles.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:^(?:import|export|\})[^'\n]*|\bimport\()'(\.[^']*\.ts)'/gm)]
    .map(([, specifier]) => ({ from: path, to: posix.join(posix.dirname(path), specifier) }))
    .filter(({ from, to }) => layerOf(from) !== layerOf(to)),
)

it('knows every folder', () => {
  expect(sourceFiles.filter(({ path }) => !LAYERS.includes(layerOf(path)))).toEqual([])
})

it('imports only from earlier layers', () => {
  expect(imports.length).toBeGreaterThan(20)
  const rank = (path) => LAYERS.indexOf(layerOf(path))
  expect(imports.filter(({ from, to }) => rank(to) > rank(from) || layerOf(from) === 'client')).toEqual([])
})

it('enters another folder only through its index', () => {
  // Fluid has an index of its own, so that the other engines' helpers do not load it.
  const isEntry = (to) => [`${layerOf(to)}/index.ts`, 'viewhelpers/fluid/index.ts'].includes(to)
  expect(imports.filter(({ to }) => layerOf(to) !== '.' && !isEntry(to))).toEqual([])
})

// Declaring one takes String.prototype off V8's fast path, which halves the speed of string code in the whole app.
it('has no subclass of String', () => {
  expect(sourceFiles.filter(({ text }) => /\bextends String\b/.test(text))).toEqual([])
})
