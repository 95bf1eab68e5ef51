// Writes dist: declarations file by file, and the code in a few chunks, which Node loads several times as fast as
// hundreds of small modules.
import { execFileSync } from 'node:child_process'
import { chmodSync, readFileSync, rmSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'rolldown'
import { globSync } from 'tinyglobby'
import { tsImport } from 'tsx/esm/api'
import { fastSpreads } from './fast-spreads.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
const { exports, bin = {} } = JSON.parse(readFileSync('package.json', 'utf8'))
const published = [...Object.values(exports).flatMap((target) => target.default ?? []), ...Object.values(bin)]
const entries = [
  ...published.map((file) => /dist\/(.*)\.js$/.exec(file)[1]),
  ...globSync('**/*.thread.ts', { cwd: 'src' }).map((file) => file.slice(0, -'.ts'.length)),
]

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'], {
  stdio: 'inherit',
})
const { LOADER_VARIANTS, loaderCode } = await tsImport(
  '../src/page-renderer/loader/loader-code.ts',
  import.meta.url,
)
const loaders = Object.fromEntries(LOADER_VARIANTS.map((variant) => [variant, loaderCode(variant)]))
await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`])),
  external: (id, importer) => importer !== undefined && !id.startsWith('.') && !isAbsolute(id),
  platform: 'node',
  plugins: [fastSpreads],
  transform: { target: 'node20.19', define: { BUILT_LOADERS: JSON.stringify(loaders) } },
  // Rolldown looks through the folders' index files, so a subpath loads only the modules that it uses.
  treeshake: { moduleSideEffects: false },
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name]-[hash].js',
    comments: false,
    // Nearly every subpath needs these small modules, and each file costs Node time.
    codeSplitting: { groups: [{ name: 'base', test: /src[\\/]base[\\/]/ }] },
  },
})
// npm does this only when it installs or links, so a linked checkout would lose its command with each build.
for (const command of Object.values(bin)) chmodSync(command, 0o755)
