import type { Framework, ServerJob } from './http-server.ts'
import { compareServers, sendRequests, startServer } from './load.ts'
import { type Benchmark, type Goal, printFigures } from './measure.ts'

const FRAMEWORKS: readonly Framework[] = ['Express', 'Fastify', 'Koa', 'Hono', 'fetch', 'node:http']
const MEGABYTE = 1e6

/** Each adapter against its bare framework, in the server's CPU time. */
export function adapters(page: ServerJob['page'], { bundle = false } = {}): Benchmark {
  const setups = [
    'bare',
    'Pagewright',
    ...(page === 'finished' ? (['Maps and a splice'] as const) : []),
  ] as const
  return async () => {
    const goals: Goal[] = []
    for (const framework of FRAMEWORKS) {
      const measured = await shareOfBare({ framework, page, bundle }, setups)
      goals.push({
        name: `${framework}, ${page} page${bundle ? ' with bundle' : ''}, share of bare`,
        measured,
        atLeast: 0.85,
      })
    }
    return goals
  }
}

export const pageCache: Benchmark = async () => {
  const measured = await shareOfBare({ framework: 'Express', page: 'finished' }, ['bare', 'page cache'])
  return [{ name: 'page-cache hit, share of bare', measured, atLeast: 0.9 }]
}

/** Prints every server's figures, and gives the share of the second. */
async function shareOfBare(...[work, setups]: Parameters<typeof compareServers>): Promise<number> {
  const costs = await compareServers(work, setups)
  const figures = costs.map(({ setup, cpu, share }) => [`${setup} (${share.toFixed(2)})`, cpu])
  printFigures(
    `${work.framework}: server CPU for the ${work.page} 50 KB page${work.bundle ? ' with bundle' : ''}`,
    Object.fromEntries(figures),
    'µs',
  )
  return costs[1]?.share ?? Number.NaN
}

export const heap: Benchmark = async () => {
  const server = await startServer({ framework: 'Express', page: 'finished', setup: 'Pagewright' })
  await sendRequests(server, 10_000)
  const before = (await server.ask('heap')) / MEGABYTE
  await sendRequests(server, 100_000)
  const after = (await server.ask('heap')) / MEGABYTE
  server.stop()
  printFigures(
    'Heap of a server with the middleware',
    { 'warmed up': before, '100,000 requests later': after },
    'MB',
  )
  return [{ name: 'heap growth over 100,000 requests, in MB', measured: after - before, atMost: 1 }]
}
