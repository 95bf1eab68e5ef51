import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import { describe, expect, it, onTestFinished } from 'vitest'
import { serve } from '../support/serve.ts'
import { SLOW } from '../support/slow.ts'

function start(PORT, PAGEWRIGHT_API_TOKEN = '') {
  const env = { ...process.env, PORT, PAGEWRIGHT_API_TOKEN }
  const server = spawn(process.execPath, ['--import', 'tsx', 'playground/server.ts'], { env })
  onTestFinished(() => server.kill())
  return server
}

async function printedAddress(server) {
  const [line] = await once(server.stdout, 'data')
  return /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]
}

describe('the playground server', () => {
  it('prints an address that works, and takes another port when started again', SLOW, async () => {
    const first = await printedAddress(start(''))
    const second = await printedAddress(start(''))
    expect(second).not.toBe(first)
    for (const address of [first, second])
      expect(await (await fetch(address)).text()).toContain('slow mornings')
  })

  it('prints a request that works, and never the token, when PAGEWRIGHT_API_TOKEN is set', async () => {
    let output = ''
    for await (const chunk of start('0', 'test-token').stdout) {
      output += chunk
      if (output.includes(' -d ')) break
    }
    const [, url, body] = /curl -X PATCH (\S+).* -d '(.*)'/s.exec(output)
    await fetch(url, { method: 'PATCH', headers: { authorization: 'Bearer test-token' }, body })
    expect(await (await fetch(new URL('/journal', url))).text()).toContain('<h1>Fresh from the kiln</h1>')
    expect(output).not.toContain('test-token')
  })

  it('fails when the port in PORT is taken', SLOW, async () => {
    const { port } = new URL(await serve(() => {}))
    expect(await text(start(port).stderr)).toContain('EADDRINUSE')
  })
})
