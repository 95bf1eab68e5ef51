// Writes dist: declarations file by file, and the code in a few chunks, which Node loads several times as fast as
// hundreds of small modules.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { tsImport } from 'tsx/esm/api'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
const { exports, bin = {} } = JSON.parse(readFileSync('package.json', 'utf8'))
const published = [...Object.values(exports).flatMap((target) => target.default ?? []), ...Object.values(bin)]

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
})
const { loaderCode } = await tsImport('../src/page-renderer/loader/loader-code.ts', import.meta.url)
await build({
  entryPoints: published.map((file) => file.replace('dist/', 'src/').replace(/\.js$/, '.ts')),
  outbase: 'src',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  define: { BUILT_LOADER: JSON.stringify(loaderCode()) },
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
})
