import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import type { Benchmark } from './measure.ts'

const BENCHMARKS: Readonly<Record<string, () => Promise<Benchmark>>> = {
  'page-load': async () => (await import('./page-load/index.ts')).pageLoad,
  'first-build': async () => (await import('./first-build/index.ts')).firstBuild,
  inject: async () => (await import('./inject.ts')).inject,
  helpers: async () => (await import('./inject.ts')).helpers,
  adapters: async () => (await import('./http.ts')).adapters('rendered'),
  'adapters-bundle': async () => (await import('./http.ts')).adapters('rendered', { bundle: true }),
  'adapters-finished': async () => (await import('./http.ts')).adapters('finished'),
  'page-cache': async () => (await import('./http.ts')).pageCache,
  heap: async () => (await import('./http.ts')).heap,
  import: async () => (await import('./import-time.ts')).importTime,
  scaling: async () => (await import('./scaling.ts')).scaling,
  fluid: async () => (await import('./fluid.ts')).fluid,
  'vite-build': async () => (await import('./vite-build.ts')).viteBuild,
  select: async () => (await import('./select.ts')).select,
  'data-handler': async () => (await import('./data-handler.ts')).dataHandler,
  site: async () => (await import('./site/growth.ts')).site,
  'uncached-page': async () => (await import('./site/uncached-page.ts')).uncachedPage,
  sync: async () => (await import('./sync.ts')).sync,
  'first-import': async () => (await import('./imports/first-import.ts')).firstImport,
  'reads-during-import': async () => (await import('./imports/reads-during-import.ts')).readsDuringImport,
}

const ALONE = '--alone'

async function run(name: string): Promise<void> {
  const load = BENCHMARKS[name]
  if (load === undefined) throw new Error(`No benchmark "${name}". There are: ${Object.keys(BENCHMARKS)}.`)
  const benchmark = await load()
  for (const { name, measured, atLeast = -Infinity, atMost = Infinity } of await benchmark()) {
    const verdict = measured >= atLeast && measured <= atMost ? 'met   ' : 'MISSED'
    const goal = Number.isFinite(atLeast) ? `at least ${atLeast}` : `at most ${atMost}`
    console.log(`  => ${verdict} ${name}: ${measured.toFixed(2)} (${goal})`)
  }
}

const [script = '', ...words] = process.argv.slice(1)
if (words[0] === ALONE) {
  await run(words[1] ?? '')
} else {
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`)
  // A process for each: what one benchmark loads can slow another's contestants down, and unevenly.
  for (const name of words.length > 0 ? words : Object.keys(BENCHMARKS)) {
    execFileSync(process.execPath, [...process.execArgv, script, ALONE, name], { stdio: 'inherit' })
  }
}
