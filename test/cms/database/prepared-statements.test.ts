import { createConnection } from 'mysql2/promise'
import { createDatabase } from 'pagewright/database'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { isServerInstalled, startServer } from '../../support/database-servers.ts'
import { describeWith } from '../../support/describe-with.ts'

// The limits hold for a whole server, so this suite has one of its own.
describeWith('MariaDB', isServerInstalled('mysql'), 'prepared statements on MariaDB', () => {
  let [server, admin] = []
  beforeAll(async () => {
    server = await startServer('mysql')
    admin = await createConnection(server.url)
    await admin.query('SET GLOBAL max_prepared_stmt_count = 200, max_connections = 20')
  })
  afterAll(() => admin.end().finally(server.stop))

  function open(poolSize) {
    const database = createDatabase({ url: `${server.url}/mysql`, poolSize })
    onTestFinished(() => database.close())
    const connection = database.getConnectionForTable('pages')
    return async (number) => (await connection.executeQuery(`SELECT ? + ${number}`, [1])).fetchOne()
  }

  const countPrepared = async () =>
    Number((await admin.query("SHOW STATUS LIKE 'Prepared_stmt_count'"))[0][0].Value)

  it('leaves half of them to others, however many connections the apps take', async () => {
    const apps = [open(6), open(6), open(6)]
    for (let number = 0; number < 30; number++) {
      const sums = await Promise.all(apps.flatMap((add) => Array.from({ length: 6 }, () => add(number))))
      expect(sums).toEqual(Array(18).fill(number + 1))
    }
    expect(await countPrepared()).toBe(18 * 5)
  })

  it('gives up its own when others have taken the rest', async () => {
    const add = open(1)
    await add(1)
    await expect.poll(countPrepared).toBe(1)
    for (let number = 1; number < 200; number++) await admin.prepare(`SELECT ${number}`)
    expect([await add(2), await add(3)]).toEqual([3, 4])
  })
})
