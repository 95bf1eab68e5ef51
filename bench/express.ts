import { measureServers, sendRequests, startServer } from './load.ts'
import { type Benchmark, printFigures } from './measure.ts'

const MEGABYTE = 1e6

export const express: Benchmark = async () => {
  const rates = await measureServers(['bare', 'middleware'])
  printFigures('Express, sending the finished 50 KB page', rates, 'requests/s')
  return [
    {
      name: 'Express with the middleware, share of bare',
      measured: rates.middleware / rates.bare,
      atLeast: 0.9,
    },
  ]
}

export const heap: Benchmark = async () => {
  const server = await startServer('middleware')
  await sendRequests(server, 10_000)
  const before = (await server.heapUsed()) / MEGABYTE
  await sendRequests(server, 100_000)
  const after = (await server.heapUsed()) / MEGABYTE
  server.stop()
  printFigures(
    'Heap of a server with the middleware',
    { 'warmed up': before, '100,000 requests later': after },
    'MB',
  )
  return [{ name: 'heap growth over 100,000 requests, in MB', measured: after - before, atMost: 1 }]
}
