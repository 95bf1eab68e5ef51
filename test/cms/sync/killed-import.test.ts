import { fork } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { expect, it, onTestFinished } from 'vitest'
import { createRecordSync } from '../../../src/cms/sync/index.ts'
import { describeEachDatabase, openDatabase } from '../../support/databases.ts'
import { SLOW } from '../../support/slow.ts'
import { createCatalogue, expectedOf, readCatalogue, shuffled } from './catalogue.ts'

const TOKEN = randomUUID()

async function startServer(url, killAfter = 0) {
  const child = fork(new URL('catalogue-server.ts', import.meta.url), [url, String(killAfter)], {
    execArgv: ['--import', 'tsx'],
    env: { ...process.env, TOKEN },
  })
  onTestFinished(() => void child.kill())
  const exit = once(child, 'exit')
  const [port] = await Promise.race([once(child, 'message'), exit])
  return { origin: `http://127.0.0.1:${port}`, exit }
}

async function send(origin, entries) {
  for (let start = 0; start < entries.length; start += 250) {
    const data = {}
    for (const { table, remoteId, language, data: fields } of entries.slice(start, start + 250)) {
      data[table] ??= {}
      data[table][language ? `${remoteId}|||l1` : remoteId] = fields
    }
    const response = await fetch(origin, {
      method: 'PATCH',
      headers: { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify({ data }),
    })
    expect(await response.json()).toMatchObject({ success: true })
  }
}

describeEachDatabase('an import of 5,000 shuffled records', (newUrl, dialect) => {
  it.skipIf(dialect === 'mysql')(
    'ends right when the server is killed midway and everything is sent again',
    { ...SLOW, timeout: 480_000 },
    async () => {
      const url = await newUrl()
      const database = await openDatabase(url)
      const sync = createRecordSync({ database })
      const catalogue = createCatalogue(5000)

      const doomed = await startServer(url, 2500)
      await expect(send(doomed.origin, shuffled(catalogue, 1))).rejects.toThrow('fetch failed')
      expect(await doomed.exit).toEqual([null, 'SIGKILL'])
      expect(await sync.findWaiting()).not.toEqual([])

      await send((await startServer(url)).origin, shuffled(catalogue, 2))
      expect(await readCatalogue(database)).toEqual(expectedOf(catalogue))
      expect(await sync.findWaiting()).toEqual([])
    },
  )
})
