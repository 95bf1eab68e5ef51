import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

const PATIENCE_MS = 120_000

/**
 * Runs a server that prints "Listening on <address>", for as long as `visit` takes. That gets a function which
 * fetches a URL of the app and insists on a 200.
 */
export async function visitApp({ cwd, entry, env }, visit) {
  const server = spawn(process.execPath, [entry].flat(), {
    cwd,
    env: { ...process.env, ...env, HOST: '127.0.0.1', PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: PATIENCE_MS,
  })
  const exited = once(server, 'exit')
  try {
    const address = await addressOf(server)
    await visit((url, accept = '*/*') => get(new URL(url, address), accept))
  } catch (cause) {
    throw new Error(`The app in ${cwd} failed with ${JSON.stringify(env)}.`, { cause })
  } finally {
    server.kill()
    await exited
  }
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    if (line.startsWith('Listening on ')) return line.split(' ').at(-1)
  }
  throw new Error('The server ended before it listened.')
}

async function get(url, accept) {
  const response = await fetch(url, { headers: { accept } })
  const body = await response.text()
  assert.equal(response.status, 200, `${url}: ${body}`)
  return { body, headers: response.headers }
}
