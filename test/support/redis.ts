import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { Redis } from 'ioredis'
import { onTestFinished } from 'vitest'
import { describeWith } from './describe-with.ts'
import { createProject } from './project.ts'

const isInstalled = spawnSync('redis-server', ['--version']).status === 0

export function describeWithRedis(name, suite) {
  describeWith('redis-server', isInstalled, name, suite)
}

/** A Redis on loopback, until the test ends. It is empty, unless `dir` has the snapshot of an earlier one. */
export async function startRedis(port = undefined, { dir = createProject(), options = [] } = {}) {
  port ??= await freePort()
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', dir, '--save', '', ...options]
  const server = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] })
  const exited = once(server, 'exit')
  const kill = () => {
    server.kill('SIGKILL')
    return exited
  }
  onTestFinished(kill)
  await new Promise((resolve, reject) => {
    let log = ''
    server.stdout.on('data', (data) => {
      log += data
      if (log.includes('Ready to accept connections')) resolve()
    })
    exited.then(() => reject(new Error(`Redis did not start:\n${log}`)))
  })
  return { url: `redis://127.0.0.1:${port}`, port, dir, kill, freeze: () => server.kill('SIGSTOP') }
}

/** One address for whichever Redis is behind it, as a DNS name is. `undefined` is a broken network. */
export async function startEndpoint(redis) {
  const sockets = new Set()
  const server = createServer((client) => {
    if (redis === undefined) return client.destroy()
    const upstream = connect(redis.port, '127.0.0.1')
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}))
    client.pipe(upstream).pipe(client)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const leadTo = (other) => {
    redis = other
    if (other === undefined) for (const socket of sockets) socket.destroy()
  }
  onTestFinished(() => {
    leadTo(undefined)
    server.close()
  })
  return { url: `redis://127.0.0.1:${server.address().port}`, leadTo }
}

/** Sends one command on a connection of its own. */
export async function tell({ url }, ...command) {
  const client = new Redis(url)
  try {
    return await client.call(...command)
  } finally {
    client.disconnect()
  }
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}
