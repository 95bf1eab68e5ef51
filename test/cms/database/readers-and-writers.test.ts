import { once } from 'node:events'
import { setImmediate } from 'node:timers/promises'
import { createDatabase } from 'pagewright/database'
import { expect, it, onTestFinished } from 'vitest'
import { DataHandler } from '../../../src/cms/data-handler/index.ts'
import { createSite } from '../../../src/cms/site/index.ts'
import { describeEachDatabase } from '../../support/databases.ts'
import { useMigratedDatabase } from '../../support/migrated-database.ts'

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const save = (database, data) => new DataHandler(database, { user: { admin: true } }).run({ data })
const titlesIn = async (database) =>
  (await database.getConnectionForTable('pages').select(['title'], 'pages')).fetchFirstColumn()

describeEachDatabase('readers beside writers', (newUrl, dialect) => {
  const used = useMigratedDatabase(newUrl)

  function connectAgain(options) {
    const database = createDatabase({ url: used.url, ...options })
    onTestFinished(() => database.close())
    return database
  }

  /** Renames the home page and keeps the lock. Gives the page's uid, and the function that commits. */
  async function beginImport(database) {
    const { NEW: home } = await save(database, { pages: { NEW: { pid: 0, title: 'Home', hidden: 0 } } })
    const signals = new EventTarget()
    const ended = database.transaction(async () => {
      await save(database, { pages: { [home]: { title: 'Uncommitted' } } })
      signals.dispatchEvent(new Event('written'))
      await once(signals, 'commit')
    })
    await once(signals, 'written')
    const commit = () => {
      signals.dispatchEvent(new Event('commit'))
      return ended
    }
    onTestFinished(commit)
    return { home, commit }
  }

  it('renders what was committed while this process writes', async () => {
    const site = createSite({
      database: used.database,
      setup: { text: 'page = PAGE\npage.10 = TEXT\npage.10.field = title\npage.10.wrap = [|]' },
    })
    const { commit } = await beginImport(used.database)
    expect((await site.render('/')).body).toContain('[Home]')
    await commit()
    expect(await titlesIn(used.database)).toEqual(['Uncommitted'])
  })

  it.each([
    ['DataHandler', (database, uid) => save(database, { pages: { [uid]: { subtitle: 'Later' } } })],
    ['a transaction', (database) => database.transaction(() => database.lockForWriting())],
    [
      'a statement',
      (database, uid) => database.getConnectionForTable('pages').update('pages', { hidden: 0 }, { uid }),
    ],
  ])('reads while more writers than connections wait in %s', async (_, write) => {
    const database = connectAgain({ poolSize: 2 })
    const { home, commit } = await beginImport(used.database)
    let written = 0
    const writers = times(6, () => write(database, home).then(() => written++))
    await setImmediate()
    expect(await titlesIn(database)).toEqual(['Home'])
    expect(await database.kysely.selectFrom('pages').select('title').execute()).toEqual([{ title: 'Home' }])
    expect(written).toBe(0)
    await Promise.all([commit(), ...writers])
    expect(written).toBe(6)
  })

  it('tells all waiting writers that the lock is busy, and lets the next one in', async () => {
    const database = connectAgain({ lockTimeout: 200 })
    const { home, commit } = await beginImport(used.database)
    const rename = () => save(database, { pages: { [home]: { title: 'Renamed' } } })
    const errors = await Promise.all(times(3, () => rename().catch((error) => error)))
    expect(errors).toMatchObject(times(3, () => ({ name: 'DatabaseError', details: { reason: 'busy' } })))
    await commit()
    await rename()
    expect(await titlesIn(database)).toEqual(['Renamed'])
  })

  it('reads while a migration waits for a writer', async () => {
    const database = connectAgain({ tables: { pages: { columns: { teaser: { type: 'input' } } } } })
    const { home, commit } = await beginImport(used.database)
    const isWaiting = new Promise((resolve) =>
      database.onQuery(({ sql }) => /begin immediate|alter table|pagewright\.write/.test(sql) && resolve()),
    )
    const migrating = database.migrate()
    await isWaiting
    // The second comes after the server has got the migration's statement.
    expect([await titlesIn(database), await titlesIn(database)]).toEqual([['Home'], ['Home']])
    await Promise.all([commit(), migrating])
    await save(connectAgain({ lockTimeout: 1000 }), { pages: { [home]: { title: 'After' } } })
    const teasers = await database.getConnectionForTable('pages').select(['title', 'teaser'], 'pages')
    expect(teasers.fetchAllNumeric()).toEqual([['After', '']])
  })

  it('lets a callback after the commit write again', async () => {
    const database = connectAgain({ poolSize: 1 })
    const page = { pages: { NEW: { pid: 0, title: 'Second', hidden: 0 } } }
    await database.writeExclusively(() => database.afterCommit(() => save(database, page)))
    expect(await titlesIn(database)).toEqual(['Second'])
  })

  it.runIf(dialect === 'mysql')('splits history by size, and names a row that cannot fit', async () => {
    const { database } = used
    const { NEW: pid } = await save(database, { pages: { NEW: { pid: 0, title: 'Home' } } })
    const elements = times(18, (index) => [`NEW${index}`, { pid, bodytext: 'ü'.repeat(500_000) }])
    await save(database, { tt_content: Object.fromEntries(elements) })
    expect(await used.connection.count('*', 'sys_history', { tablename: 'tt_content' })).toBe(18)

    // The text fits. Its history, in which each of these takes six bytes, does not.
    const tooLarge = save(database, { tt_content: { NEW: { pid, bodytext: '\x01'.repeat(3_000_000) } } })
    await expect(tooLarge).rejects.toThrow(/max_allowed_packet\.\ninsert into "sys_history"/)
    expect(await used.connection.count('*', 'tt_content')).toBe(18)
  })
})
