import { fork } from 'node:child_process'
import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { type Benchmark, median, printFigures } from '../measure.ts'
import { heavyApp } from './heavy-app.ts'

const ROUNDS = 5
const PAUSE_MS = 5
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
    const read = (path: string): Promise<string> => textAt(`http://127.0.0.1:${port}${path}`, signal)
    const loading = loadPage(read)
    const [times, healthChecks] = await Promise.all([loading, pollUntil(loading, () => read('/health'))])
    return { ...times, healthChecks }
  } finally {
    server.kill()
    await exited
  }
}

/** Not `fetch`, whose first call takes long enough to be mistaken for a slow answer. */
async function textAt(url: string, signal: AbortSignal): Promise<string> {
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    get(url, { signal }, resolve).on('error', reject),
  )
  const body = await text(response)
  if (response.statusCode !== 200) throw new Error(`${url} gave ${response.statusCode}: ${body}`)
  return body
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

/** Gives how long each check took. */
async function pollUntil(work: Promise<unknown>, check: () => Promise<unknown>): Promise<number[]> {
  const ended = work.then(() => true)
  const times: number[] = []
  do {
    const start = performance.now()
    await check()
    times.push(performance.now() - start)
  } while (!(await Promise.race([ended, setTimeout(PAUSE_MS, false)])))
  return times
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
