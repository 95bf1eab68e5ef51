import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import type { ServerJob } from './http-server.ts'
import { buildWith } from './installed-project.ts'
import { median } from './measure.ts'
import { registerUses, samplePage } from './sample-page.ts'
import { writeTemplates } from './sample-templates.ts'

const CONNECTIONS = 10
const ROUNDS = 21
const REQUESTS_A_ROUND = 400
const REQUESTS_TO_WARM_UP = 10_000
const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')

type Contestant = Pick<ServerJob, 'framework' | 'setup' | 'page' | 'bundle'>

export interface Server {
  readonly port: number
  /** The bytes in use, or the microseconds of CPU so far, with those of the system and of all threads. */
  ask(question: 'heap' | 'cpu'): Promise<number>
  stop(): void
}

/** Starts a contestant on loopback, and checks that it sends the finished sample page. */
export async function startServer(contestant: Contestant): Promise<Server> {
  const sample = samplePage()
  const { bundle } = contestant
  if (bundle) {
    writeTemplates(sample)
    await buildWith('pagewright', sample.root)
  }
  const page = createPagewright({ root: sample.root, mode: 'production', bundle }).createPage()
  registerUses(page.assets, sample.uses)
  const job: ServerJob = { ...sample, ...contestant, finished: page.inject(sample.html) }
  if (bundle && job.finished.split('<script').length !== 2) throw new Error('The scripts were not joined.')
  const jobFile = join(sample.root, 'job.json')
  writeFileSync(jobFile, JSON.stringify(job))

  const execArgv = [...process.execArgv, '--expose-gc']
  const child = fork(new URL('http-server.ts', import.meta.url), [jobFile], { execArgv })
  const port = await answerOf(child)
  const sent = await (await fetch(`http://127.0.0.1:${port}/`)).text()
  if (sent !== job.finished)
    throw new Error(`${JSON.stringify(contestant)} sends another page than the others.`)
  const ask: Server['ask'] = (question) => {
    child.send(question)
    return answerOf(child)
  }
  return { port, ask, stop: () => child.kill() }
}

async function answerOf(child: ChildProcess): Promise<number> {
  return (await once(child, 'message'))[0]
}

/** What a server costs: microseconds of CPU a request, and the first server's as a share of that. */
export interface Cost {
  readonly setup: Contestant['setup']
  readonly cpu: number
  readonly share: number
}

/** The servers take turns in rounds. The host's speed drifts, so each round is compared within itself. */
export async function compareServers(
  work: Omit<Contestant, 'setup'>,
  setups: readonly Contestant['setup'][],
): Promise<Cost[]> {
  const runs = await Promise.all(
    setups.map(async (setup) => ({
      setup,
      server: await startServer({ ...work, setup }),
      times: [] as number[],
    })),
  )
  for (const { server } of runs) await sendRequests(server, REQUESTS_TO_WARM_UP)
  for (let round = 0; round < ROUNDS; round++)
    for (const { server, times } of runs) times.push(await cpuOf(server))
  for (const { server } of runs) server.stop()
  return runs.map(({ setup, times }) => ({
    setup,
    cpu: median(times),
    share: median(times.map((time, round) => (runs[0]?.times[round] ?? Number.NaN) / time)),
  }))
}

async function cpuOf(server: Server): Promise<number> {
  const before = await server.ask('cpu')
  await sendRequests(server, REQUESTS_A_ROUND)
  return ((await server.ask('cpu')) - before) / REQUESTS_A_ROUND
}

/** The client only counts bytes, so that it takes little from the server. */
export async function sendRequests({ port }: Server, count: number): Promise<void> {
  await Promise.all(Array.from({ length: CONNECTIONS }, () => sendOnOneConnection(port, count / CONNECTIONS)))
}

function sendOnOneConnection(port: number, count: number): Promise<void> {
  const buffer = Buffer.alloc(256 * 1024)
  let left = count
  let missingBytes = 0
  return new Promise((resolve, reject) => {
    const callback = (length: number): boolean => {
      if (missingBytes === 0) {
        const head = buffer.toString('latin1', 0, buffer.indexOf('\r\n\r\n') + 4)
        if (!head.startsWith('HTTP/1.1 200')) reject(new Error(head))
        missingBytes = head.length + Number(/content-length: (\d+)/i.exec(head)?.[1])
      }
      missingBytes -= length
      if (missingBytes === 0 && --left > 0) socket.write(REQUEST)
      else if (missingBytes === 0) socket.end(resolve)
      return true
    }
    const socket = connect({ port, host: '127.0.0.1', onread: { buffer, callback } }).on('error', reject)
    socket.write(REQUEST)
  })
}
