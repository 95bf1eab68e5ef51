import { execFile, fork } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { type Benchmark, type Goal, median, printFigures } from '../measure.ts'
import { pollUntil, textAt } from '../poll.ts'
import { temporaryProject } from '../temporary-project.ts'
import { NAMES, withServer } from './databases.ts'
import { catalogue, inBatchesOf, LANGUAGES, shuffled } from './workloads.ts'

const COMMAND = fileURLToPath(new URL('../../dist/cli/index.js', import.meta.url))
const HOME = 1
const ENTRIES = shuffled(catalogue(5000, HOME), 1)
/** The record API's default limit. */
const LARGEST_BATCH = 2000
const REQUESTS = inBatchesOf(LARGEST_BATCH, ENTRIES).map(({ data }) => JSON.stringify({ data }))
const IDLE_MS = 1500

interface Target {
  readonly root: string
  readonly url: string
  readonly origin: string
  readonly token: string
}

const WAYS: Readonly<Record<string, (target: Target) => Promise<unknown>>> = {
  'the record API': async ({ origin, token }) => {
    const headers = { authorization: `Bearer ${token}` }
    for (const body of REQUESTS) await textAt(`${origin}/api`, { method: 'PATCH', headers }, body)
  },
  'pagewright sync': ({ root, url }) =>
    promisify(execFile)(
      process.execPath,
      [COMMAND, 'sync', 'upsert', '--file', 'all.json', '--database', url],
      {
        cwd: root,
      },
    ),
}

/** Whether a site in another process keeps answering while 5,000 records are imported into its database. */
export const readsDuringImport: Benchmark = async () => {
  const goals: Goal[] = []
  for (const dialect of ['sqlite', 'postgres', 'mysql'] as const) {
    await withServer(dialect, async (newUrl) => {
      for (const [way, start] of Object.entries(WAYS)) {
        const title = `${NAMES[dialect]}, through ${way}`
        const measured = await slowestAnswer(title, await newUrl(), start)
        goals.push({ name: `slowest cached page on ${title}, in ms`, measured, atMost: 100 })
      }
    })
  }
  return goals
}

async function slowestAnswer(
  title: string,
  url: string,
  start: (target: Target) => Promise<unknown>,
): Promise<number> {
  const root = temporaryProject([
    ['all.json', JSON.stringify({ data: inBatchesOf(ENTRIES.length, ENTRIES)[0]?.data })],
    ['pagewright.config.mjs', `export const sync = ${JSON.stringify({ languages: LANGUAGES })}`],
  ])
  const token = randomUUID()
  const env = { ...process.env, NODE_ENV: 'production' }
  const server = fork(new URL('site-process.ts', import.meta.url), [root, url, token], { env })
  const exited = once(server, 'exit')
  try {
    const [port] = await Promise.race([once(server, 'message'), exited])
    const origin = `http://127.0.0.1:${port}`
    const readPage = async (): Promise<void> => {
      if (!(await textAt(origin)).includes('Welcome')) throw new Error('The page lacks its content.')
    }
    await readPage()
    const idle = await pollUntil(setTimeout(IDLE_MS), readPage)
    const begin = performance.now()
    const times = await pollUntil(start({ root, url, origin, token }), readPage)
    const figures = {
      'the import': performance.now() - begin,
      'slowest page before it': Math.max(...idle),
      [`page during it, median of ${times.length}`]: median(times),
      'slowest page during it': Math.max(...times),
    }
    printFigures(`5,000 records into ${title}`, figures, 'ms')
    return Math.max(...times)
  } finally {
    server.kill()
    await exited
  }
}
