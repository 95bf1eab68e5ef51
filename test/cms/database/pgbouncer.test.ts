import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import pg from 'pg'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { isServerInstalled, startServer } from '../../support/database-servers.ts'
import { createOnServer } from '../../support/databases.ts'
import { describeWith } from '../../support/describe-with.ts'
import { createProject } from '../../support/project.ts'
import { BARE_PAGE } from '../../support/site.ts'

const isInstalled = isServerInstalled('pgbouncer') && isServerInstalled('postgres')

for (const mode of ['session', 'transaction']) {
  describeWith('PgBouncer', isInstalled, `PgBouncer in ${mode} mode on PostgreSQL`, () => {
    let [bouncer, direct, url] = []
    beforeAll(async () => {
      direct = await createOnServer('postgres')
      bouncer = await startServer('pgbouncer', { upstream: direct, mode })
      url = bouncer.url + new URL(direct).pathname
      const databases = [createDatabase({ url }), createDatabase({ url })]
      await Promise.all(databases.map((database) => database.migrate().finally(() => database.close())))
    })
    afterAll(() => bouncer.stop())

    function open(options) {
      const database = createDatabase({ url, ...options })
      onTestFinished(() => database.close())
      return { database, connection: database.getConnectionForTable('pages') }
    }

    async function openPlain(to) {
      const client = new pg.Client(to).on('error', () => {})
      await client.connect()
      onTestFinished(() => client.end())
      return client
    }

    it('takes records from several writers, and renders them', async () => {
      const { database } = open()
      const text = `${BARE_PAGE}page.10 = CONTENT\npage.10.table = tt_content\ntt_content = TEXT\ntt_content.field = header`
      const site = createSite({ root: createProject(), database, setup: { text } })
      const send = (via, data) =>
        createRecordSync({ database: via }).run(parseOperations('PATCH', {}, { data }), { admin: true })
      await send(database, { pages: { home: { pid: 0, title: 'Home', hidden: 0 } } })
      const headers = ['a', 'b', 'c', 'd']
      await Promise.all(
        headers.map((header) => send(open().database, { tt_content: { [header]: { pid: 'home', header } } })),
      )
      expect([...(await site.render('/')).body].sort()).toEqual(headers)
    })

    it('gives up on a lock in and outside a transaction', async () => {
      const { database, connection } = open({ lockTimeout: 300 })
      const holder = await openPlain(direct)
      await holder.query(
        "BEGIN; LOCK TABLE pages; SELECT pg_advisory_xact_lock(hashtext('pagewright.write'))",
      )
      const outcomes = await Promise.allSettled([
        database.transaction(() => database.lockForWriting()),
        connection.update('pages', { title: 'Late' }, { uid: 1 }),
        connection.count('*', 'pages'),
      ])
      expect(outcomes.map(({ reason }) => reason?.details.reason)).toEqual(['busy', 'busy', 'busy'])
      await holder.query('ROLLBACK')
      expect(await connection.count('*', 'pages', { title: 'Late' })).toBe(0)
    })

    it('leaves no setting, lock or statement to other clients', async () => {
      const { database, connection } = open({ lockTimeout: 1234 })
      await database.transaction(() => database.lockForWriting())
      await connection.count('*', 'pages', { uid: 1 })
      const { rows } = await (await openPlain(url)).query(`
        SELECT current_setting('lock_timeout') AS timeout, (SELECT count(*) FROM pg_prepared_statements) AS statements,
        (SELECT count(*) FROM pg_locks JOIN pg_database d ON d.oid = database
          WHERE locktype = 'advisory' AND datname = current_database()) AS locks`)
      expect(rows).toEqual([{ timeout: '0', statements: '0', locks: '0' }])
    })

    it('runs statements that refuse a transaction', async () => {
      const { connection } = open()
      await connection.executeStatement('VACUUM pages')
      await connection.executeStatement('CREATE INDEX CONCURRENTLY by_title ON pages (title)')
      const found = await connection.executeQuery(
        "SELECT count(*) FROM pg_indexes WHERE indexname = 'by_title'",
      )
      expect(found.fetchOne()).toBe(1)
    })

    it('reports a server connection that has ended, and recovers', async () => {
      const { connection } = open({ poolSize: 1 })
      await expect(
        connection.executeQuery('SELECT pg_terminate_backend(pg_backend_pid())'),
      ).rejects.toMatchObject({
        details: { reason: 'connection' },
      })
      expect((await connection.executeQuery('SELECT 1')).fetchOne()).toBe(1)
    })
  })
}
