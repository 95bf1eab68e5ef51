import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { createDatabase } from 'pagewright/database'
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { createOnServer, DATABASES } from '../../support/databases.ts'
import { describeWith } from '../../support/describe-with.ts'

const SQL = {
  postgres: {
    id: 'SELECT pg_backend_pid()',
    sleep: 'SELECT pg_sleep(3)',
    end: (id) => `SELECT pg_terminate_backend(${id})`,
  },
  mysql: { id: 'SELECT CONNECTION_ID()', sleep: 'SELECT SLEEP(3)', end: (id) => `KILL ${id}` },
}
const LOST = { name: 'DatabaseError', details: { reason: 'connection' } }

/** A way to the server whose connections can be cut. */
async function startRelay(target) {
  const url = new URL(target)
  const serverPort = Number(url.port)
  const sockets = []
  const relay = createServer((near) => {
    const far = connect(serverPort, '127.0.0.1').on('error', () => near.destroy())
    sockets.push(near)
    near.on('error', () => {}).on('close', () => far.destroy())
    near.pipe(far).pipe(near)
  })
  await once(relay.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void relay.close())
  url.port = relay.address().port
  return { url: url.href, sockets }
}

for (const { name, dialect, isInstalled } of DATABASES.filter(({ dialect }) => dialect in SQL)) {
  describeWith(name, isInstalled, `a lost connection on ${name}`, () => {
    let url
    beforeAll(async () => {
      url = await createOnServer(dialect)
      const database = createDatabase({ url })
      await database.migrate().finally(() => database.close())
    })

    describe.each(['is ended by the server', 'is closed', 'is reset'])('that %s', (way) => {
      async function open() {
        const relay = await startRelay(url)
        const [database, admin] = [createDatabase({ url: relay.url, poolSize: 1 }), createDatabase({ url })]
        onTestFinished(() => Promise.all([database.close(), admin.close()]))
        const connection = database.getConnectionForTable('pages')
        const id = (await connection.executeQuery(SQL[dialect].id)).fetchOne()
        async function cut() {
          if (way === 'is closed') relay.sockets[0].end()
          else if (way === 'is reset') relay.sockets[0].resetAndDestroy()
          else await admin.getConnectionForTable('pages').executeQuery(SQL[dialect].end(id))
          await sleep(50)
        }
        return { database, connection, cut, add: () => connection.insert('pages', { title: 'Lost' }) }
      }

      it('fails the running query, and not the one that waits behind it', async () => {
        const { connection, cut } = await open()
        const running = connection.executeQuery(SQL[dialect].sleep).catch((error) => error)
        const waiting = connection.count('*', 'pages', { pid: 0 })
        await sleep(50).then(cut)
        expect(await running).toMatchObject(LOST)
        expect((await running).message).toContain('The connection to the database was lost')
        expect(await waiting).toBe(0)
      })

      it.each([
        ['at the next statement', ({ add }) => add()],
        ['at its commit', () => {}],
        ['after the error was caught', ({ add }) => add().catch(() => {})],
        ['after an inner one failed', ({ database, add }) => database.transaction(add).catch(add)],
      ])('fails a transaction %s', async (_, carryOn) => {
        const used = await open()
        const { database, connection, add, cut } = used
        const writing = database.transaction(async () => {
          await database.lockForWriting()
          await add()
          await cut()
          await carryOn(used)
        })
        await expect(writing).rejects.toMatchObject(LOST)
        await database.transaction(() => database.lockForWriting())
        expect(await connection.count('*', 'pages')).toBe(0)
      })
    })
  })
}
