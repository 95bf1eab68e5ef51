import { posix } from 'node:path'
import { expect, it } from 'vitest'
import knownCircles from './known-circles.json' with { type: 'json' }
import { sourceFiles } from './support/source-files.ts'

/** A folder may import those before it. `.` is the files directly in src. */
const LAYERS = [
  'base/errors',
  'base/text',
  'base/html',
  'base/configuration',
  'base/overrides',
  'base/waiting',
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
  'bundler',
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

const allImports = sourceFiles.flatMap(({ path, text }) =>
  [...text.matchAll(/(?:^(?:import|export|\})[^'\n]*|\bimport\()'(\.[^']*\.ts)'/gm)].map(([, specifier]) => ({
    from: path,
    to: posix.join(posix.dirname(path), specifier),
  })),
)
const imports = allImports.filter(({ from, to }) => layerOf(from) !== layerOf(to))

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

/** The sets of files that import each other in a circle, types included. */
function findCircles() {
  const imported = new Map(sourceFiles.map(({ path }) => [path, []]))
  for (const { from, to } of allImports) imported.get(from).push(to)
  const reached = new Map(
    [...imported].map(([path, direct]) => {
      const found = new Set(direct)
      for (const next of found) for (const further of imported.get(next) ?? []) found.add(further)
      return [path, found]
    }),
  )
  const circleOf = (path) => [...reached.get(path)].filter((other) => reached.get(other)?.has(path))
  const circles = new Set([...imported.keys()].map((path) => circleOf(path).sort().join(' ')))
  return [...circles].filter(Boolean).map((circle) => circle.split(' '))
}

it('has no files that import each other in a circle, but for those in known-circles.json', () => {
  expect(findCircles().sort()).toEqual(knownCircles.toSorted())
})

// V8 makes such a function in its old generation, where it keeps the request and its page until the next full collection.
it("assigns no function literal to a property on a request's way", () => {
  const perRequest = sourceFiles.filter(({ path }) =>
    /^(?:adapters|page-renderer|http(?!\/vite))\//.test(path),
  )
  const literal = /\.[#\w]+ = \(*(?:async )?(?:function|\([^)]*\)(?:: [^=]*)? =>)/
  expect(perRequest.filter(({ text }) => literal.test(text)).map(({ path }) => path)).toEqual([])
})
