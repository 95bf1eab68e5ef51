import { cpus } from 'node:os'
import { dataHandler } from './data-handler.ts'
import { express, heap } from './express.ts'
import { fluid } from './fluid.ts'
import { importTime } from './import-time.ts'
import { inject } from './inject.ts'
import type { Benchmark, Goal } from './measure.ts'
import { pageCache } from './page-cache.ts'
import { scaling } from './scaling.ts'
import { select } from './select.ts'
import { site } from './site.ts'
import { sync } from './sync.ts'
import { visitor } from './visitor.ts'
import { viteBuild } from './vite-build.ts'

const BENCHMARKS: Readonly<Record<string, Benchmark>> = {
  inject,
  express,
  'page-cache': pageCache,
  heap,
  import: importTime,
  scaling,
  visitor,
  fluid,
  'vite-build': viteBuild,
  select,
  'data-handler': dataHandler,
  site,
  sync,
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS)
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`)

const goals: Goal[] = []
for (const name of names) {
  const benchmark = BENCHMARKS[name]
  if (benchmark === undefined)
    throw new Error(`No benchmark "${name}". There are: ${Object.keys(BENCHMARKS)}.`)
  goals.push(...(await benchmark()))
}

console.log('\nGoals')
for (const { name, measured, atLeast = -Infinity, atMost = Infinity } of goals) {
  const verdict = measured >= atLeast && measured <= atMost ? 'met   ' : 'MISSED'
  const goal = Number.isFinite(atLeast) ? `at least ${atLeast}` : `at most ${atMost}`
  console.log(`  ${verdict} ${name}: ${measured.toFixed(2)} (${goal})`)
}
