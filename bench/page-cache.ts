import { measureServers } from './load.ts'
import { type Benchmark, printFigures } from './measure.ts'

export const pageCache: Benchmark = async () => {
  const rates = await measureServers(['bare', 'page cache'])
  printFigures('The finished 50 KB page, from the page cache in memory', rates, 'requests/s')
  return [{ name: 'page-cache hit, share of bare', measured: rates['page cache'] / rates.bare, atLeast: 0.9 }]
}
