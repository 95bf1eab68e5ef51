import { GCProfiler, getHeapStatistics } from 'node:v8'
import { createPagewright } from 'pagewright'
import { createFluid } from 'pagewright/fluid'
import { type Benchmark, type Goal, measure, printFigures } from './measure.ts'
import { registerUses, samplePage } from './sample-page.ts'

const CALLS = 200
const WARM_UP_MS = 5000
/** Ten would be exactly in step. A larger page also leaves the processor's caches. */
const AT_MOST = 13

function injecting(pageScale: number, assetScale: number): () => number {
  const { html } = samplePage(pageScale)
  const { root, uses } = samplePage(assetScale)
  const pw = createPagewright({ root, mode: 'production' })
  return () => {
    const page = pw.createPage()
    registerUses(page.assets, uses)
    return Buffer.byteLength(page.inject(html))
  }
}

/** What any code pays for making a string of this size. */
function splicing(scale: number): () => number {
  const { html } = samplePage(scale)
  return () => Buffer.byteLength(`${html.slice(0, 100)}<link>${html.slice(100)}`)
}

function rendering(scale: number): () => string {
  const part = (n: number): string =>
    `<f:for each="{items}" as="item"><f:if condition="{item.price} > ${n}"><p id="p${n}">{item.name}</p></f:if></f:for>`
  const template = createFluid().compile(Array.from({ length: 50 * scale }, (_, n) => part(n)).join('\n'))
  const items = Array.from({ length: 10 }, (_, n) => ({ name: `Bowl & cup ${n}`, price: 1000 }))
  const render = (): string => template({ items }) as string
  // V8 optimises the parts of a long template one by one.
  for (const start = performance.now(); performance.now() - start < WARM_UP_MS; ) render()
  return render
}

/** Kilobytes that one call allocates on the heap: its growth, plus what the collector freed meanwhile. */
function allocationOf(work: () => unknown): number {
  const profiler = new GCProfiler()
  profiler.start()
  const before = getHeapStatistics().used_heap_size
  for (let call = 0; call < CALLS; call++) work()
  const growth = getHeapStatistics().used_heap_size - before
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    )
  return freed.reduce((sum, bytes) => sum + bytes, growth) / CALLS / 1000
}

function compare(subject: string, usual: () => unknown, larger: () => unknown): Goal[] {
  const times = measure({ usual, 'ten times': larger })
  const memory = { usual: allocationOf(usual), 'ten times': allocationOf(larger) }
  printFigures(`${subject}: time`, times, 'µs')
  printFigures(`${subject}: allocated`, memory, 'KB')
  return Object.entries({ time: times, memory }).map(([what, figures]) => ({
    name: `${what} at ten times the ${subject.toLowerCase()}, as a multiple`,
    measured: figures['ten times'] / figures.usual,
    atMost: AT_MOST,
  }))
}

function compareTemplates(usual: () => string, larger: () => string): Goal[] {
  const joined = (render: () => string) => () => Buffer.byteLength(render())
  return [
    ...compare('Template size', joined(usual), joined(larger)),
    ...compare('Template size, before the output is joined', usual, larger),
  ]
}

export const scaling: Benchmark = async () => [
  ...compare('Page size', injecting(1, 1), injecting(10, 1)),
  ...compare('Page size of a bare splice', splicing(1), splicing(10)),
  // V8 maps fresh memory for each string above 128 KB. Here both pages are beyond that step.
  ...compare('Page size, from 500 KB', injecting(10, 1), injecting(100, 1)),
  ...compare('Asset count', injecting(1, 1), injecting(1, 10)),
  ...compareTemplates(rendering(1), rendering(10)),
]
