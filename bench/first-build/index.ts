import { fork } from 'node:child_process'
import { once } from 'node:events'
import { type Benchmark, median, printFigures } from '../measure.ts'
import { pollUntil, textAt } from '../poll.ts'
import { heavyApp } from './heavy-app.ts'

const ROUNDS = 5
const GIVE_UP_MS = 120_000
const BUILT_URL = /(?<=")\/_pagewright\/[^"]+/g

/** Milliseconds. The page's are counted from the moment that the server listens. */
interface Start {
  readonly page: number
  readonly pageWithFiles: number
  readonly healthChecks: readonly number[]
}

/** Whether a server with `bundle` stays responsive while it builds, and what a restart saves. */
export const firstBuild: Benchmark = async () => {
  const firstStarts: Start[] = []
  const restarts: Start[] = []
  for (let round = 0; round < ROUNDS; round++) {
    const root = heavyApp()
    firstStarts.push(await timeStart(root))
    restarts.push(await timeStart(root))
  }
  printStarts('First start, with an empty outDir', firstStarts)
  printStarts('Restart', restarts)
  const measured = Math.max(...firstStarts.flatMap(({ healthChecks }) => healthChecks))
  return [{ name: 'slowest health check during any first build, in ms', measured, atMost: 100 }]
}

async function timeStart(root: string): Promise<Start> {
  const signal = AbortSignal.timeout(GIVE_UP_MS)
  const env = { ...process.env, NODE_ENV: 'production' }
  const server = fork('server.js', { cwd: root, env, execArgv: [] })
  const exited = once(server, 'exit')
  try {
    const [port] = await once(server, 'message', { signal })
    const read = (path: string): Promise<string> => textAt(`http://127.0.0.1:${port}${path}`, { signal })
    const loading = loadPage(read)
    const [times, healthChecks] = await Promise.all([loading, pollUntil(loading, () => read('/health'))])
    return { ...times, healthChecks }
  } finally {
    server.kill()
    await exited
  }
}

/** The page names built files, so its answer shows that the build has ended. */
async function loadPage(read: (path: string) => Promise<string>): Promise<Omit<Start, 'healthChecks'>> {
  const start = performance.now()
  const urls = (await read('/')).match(BUILT_URL)
  const page = performance.now() - start
  if (urls === null) throw new Error('The page has no built files.')
  await Promise.all([...new Set(urls)].map(read))
  return { page, pageWithFiles: performance.now() - start }
}

function printStarts(title: string, starts: readonly Start[]): void {
  const all = starts.flatMap(({ healthChecks }) => healthChecks)
  const figures = {
    'first page': median(starts.map(({ page }) => page)),
    'first page and the files that it names': median(starts.map(({ pageWithFiles }) => pageWithFiles)),
    [`health check, median of ${all.length}`]: median(all),
    'slowest of a start, median': median(starts.map(({ healthChecks }) => Math.max(...healthChecks))),
    'slowest of all': Math.max(...all),
  }
  printFigures(title, figures, 'ms')
}
