import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { expect, it } from 'vitest'

const OPTIONAL_LAYERS = /^src\/(?:languages|viewhelpers\/fluid|discovery|vite|cms|cli)\//

/** The files and packages that Node loads at once for an entry. */
async function loadedBy(entry) {
  const { metafile } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    write: false,
    metafile: true,
  })
  const loaded = new Set([entry])
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? [])
      if (kind === 'import-statement') loaded.add(path)
  }
  return [...loaded]
}

const ADAPTERS = ['node', 'fetch', 'express', 'fastify', 'koa', 'hono']

it.each(['src/index.ts', ...ADAPTERS.map((name) => `src/adapters/${name}/public.ts`)])(
  '%s loads no optional layer and no heavy package',
  async (entry) => {
    const loaded = await loadedBy(entry)
    expect(loaded).toContain('src/page-renderer/page-renderer.ts')
    expect(loaded.filter((path) => OPTIONAL_LAYERS.test(path))).toEqual([])
    expect(loaded.filter((path) => !/^(?:src\/|node:|\.|hono\/route$)/.test(path))).toEqual(['lru-cache'])
  },
)
