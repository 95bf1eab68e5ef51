import type { Framework, ServerJob } from './http-server.ts'
import { compareServers, sendRequests, startServer } from './load.ts'
import { type Benchmark, type Goal, printFigures } from './measure.ts'

const FRAMEWORKS: readonly Framework[] = ['Express', 'Fastify', 'Koa', 'Hono', 'fetch', 'node:http']
const MEGABYTE = 1e6

/** Each adapter against its bare framework, in the server's CPU time. */
export function adapters(page: ServerJob['page']): Benchmark {
  return async () => {
    const figures: Record<string, number> = {}
    const goals: Goal[] = []
    for (const framework of FRAMEWORKS.filter((name) => process.env.FRAMEWORK?.includes(name) ?? true)) {
      const { bare, other, share } = await compareServers({ framework, page, setup: 'Pagewright' })
      Object.assign(figures, { [framework]: bare, [`${framework} with Pagewright`]: other })
      goals.push({ name: `${framework}, ${page} page, share of bare`, measured: share, atLeast: 0.85 })
    }
    printFigures(`Server CPU for the ${page} 50 KB page`, figures, 'µs')
    return goals
  }
}

export const pageCache: Benchmark = async () => {
  const { bare, other, share } = await compareServers({
    framework: 'Express',
    page: 'finished',
    setup: 'page cache',
  })
  printFigures(
    'Server CPU for the finished 50 KB page',
    { Express: bare, 'a page-cache hit in memory': other },
    'µs',
  )
  return [{ name: 'page-cache hit, share of bare', measured: share, atLeast: 0.9 }]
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
