import { type ChildProcess, fork } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { createPagewright } from 'pagewright'
import type { Contestant, ServerJob } from './express-server.ts'
import { median } from './measure.ts'
import { registerUses, samplePage } from './sample-page.ts'

const CONNECTIONS = 10
const ROUNDS = 41
const REQUESTS_A_ROUND = 1000
const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n')

export interface Server {
  readonly port: number
  heapUsed(): Promise<number>
  stop(): void
}

/** Starts a contestant on loopback, and checks that it sends the finished sample page. */
export async function startServer(name: Contestant): Promise<Server> {
  const sample = samplePage()
  const page = createPagewright({ root: sample.root, mode: 'production' }).createPage()
  registerUses(page.assets, sample.uses)
  const job: ServerJob = { ...sample, finished: page.inject(sample.html) }
  const jobFile = join(sample.root, 'job.json')
  writeFileSync(jobFile, JSON.stringify(job))

  const execArgv = [...process.execArgv, '--expose-gc']
  const child = fork(new URL('express-server.ts', import.meta.url), [name, jobFile], { execArgv })
  const port = await answerOf(child)
  const sent = await (await fetch(`http://127.0.0.1:${port}/`)).text()
  if (sent !== job.finished) throw new Error(`"${name}" sends another page than the others.`)
  const heapUsed = (): Promise<number> => {
    child.send('heap')
    return answerOf(child)
  }
  return { port, heapUsed, stop: () => child.kill() }
}

async function answerOf(child: ChildProcess): Promise<number> {
  return (await once(child, 'message'))[0]
}

/** Requests a second, as the median of rounds in which the servers take turns. */
export async function measureServers<Name extends Contestant>(
  names: readonly Name[],
): Promise<Record<Name, number>> {
  const runs = await Promise.all(
    names.map(async (name) => ({ name, server: await startServer(name), rates: [] as number[] })),
  )
  for (const { server } of runs) await sendRequests(server, REQUESTS_A_ROUND * 10)
  for (let round = 0; round < ROUNDS; round++) {
    for (const { server, rates } of runs) rates.push(await sendRequests(server, REQUESTS_A_ROUND))
  }
  for (const { server } of runs) server.stop()
  return Object.fromEntries(runs.map(({ name, rates }) => [name, median(rates)])) as Record<Name, number>
}

/** Gives the requests a second. The client only counts bytes, so that the server is what limits the rate. */
export async function sendRequests({ port }: Server, count: number): Promise<number> {
  const start = performance.now()
  await Promise.all(Array.from({ length: CONNECTIONS }, () => sendOnOneConnection(port, count / CONNECTIONS)))
  return count / ((performance.now() - start) / 1000)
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
