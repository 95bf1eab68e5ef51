import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { onTestFinished } from 'vitest'
import { describeWith } from './describe-with.ts'
import { createProject } from './project.ts'

const isInstalled = spawnSync('redis-server', ['--version']).status === 0

export function describeWithRedis(name, suite) {
  describeWith('redis-server', isInstalled, name, suite)
}

/** An empty Redis on loopback, until the test ends. */
export async function startRedis(port = undefined) {
  port ??= await freePort()
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--dir', createProject(), '--save', '']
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
  return { url: `redis://127.0.0.1:${port}`, port, kill, freeze: () => server.kill('SIGSTOP') }
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}
