import { EventEmitter, once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { createDatabase } from 'pagewright/database'
import { expect, it, onTestFinished } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { useMigratedDatabase } from '../../support/migrated-database.ts'

describeEachDatabase('transactions', (newUrl) => {
  const logged = []
  const used = useMigratedDatabase(newUrl, {
    logger: { warn() {}, error: (message) => logged.push(message) },
  })
  const transaction = (work) => used.database.transaction(work)
  const add = (title, uid) =>
    used.database.getConnectionForTable('pages').insert('pages', { title, ...(uid && { uid }) })
  const titles = async () =>
    (await used.connection.select(['title'], 'pages', {}, { orderBy: { title: 'ASC' } })).fetchFirstColumn()
  const addAndFail = (title) =>
    transaction(async () => {
      await add(title)
      throw new Error('no')
    }).catch((error) => error.message)

  function connectAgain(options) {
    const database = createDatabase({ url: used.url, ...options })
    onTestFinished(() => database.close())
    return database
  }

  /** Starts a transaction that holds the write lock, and gives the function that commits it. */
  async function holdLock() {
    let ended
    const finish = await new Promise((started) => {
      ended = transaction(async () => {
        await used.database.lockForWriting()
        await add('held')
        await new Promise(started)
      })
    })
    return () => {
      finish()
      return ended
    }
  }

  it('commits what the work wrote, and nothing of work that throws', async () => {
    expect(await transaction(() => add('kept', 7))).toBe(7)
    expect(await addAndFail('dropped')).toBe('no')
    expect(await titles()).toEqual(['kept'])
  })

  it('rolls back only the inner transaction that fails, even beside others', async () => {
    await transaction(() =>
      Promise.all([transaction(() => add('a')), addAndFail('b'), add('c'), transaction(() => add('d'))]),
    )
    expect(await titles()).toEqual(['a', 'c', 'd'])
  })

  it('keeps other callers out of an open transaction', async () => {
    let opened
    const isOpen = new Promise((resolve) => (opened = resolve))
    const failing = transaction(async () => {
      await add('uncommitted')
      opened()
      await sleep(20)
      throw new Error('no')
    }).catch(() => {})
    await isOpen
    const [seen] = await Promise.all([titles(), add('other'), failing])
    expect(seen).not.toContain('uncommitted')
    expect(await titles()).toEqual(['other'])
  })

  it('refuses the late writes of a transaction that was rolled back', async () => {
    let late
    await transaction(() => {
      late = sleep(10)
        .then(() => add('late'))
        .catch((error) => error)
      throw new Error('no')
    }).catch(() => {})
    expect(await late).toMatchObject({ code: 9033 })
    expect(await titles()).toEqual([])
  })

  it('fails after a statement failed, unless that had a transaction of its own', async () => {
    await add('first', 1)
    await expect(transaction(() => add('twin', 1).catch(() => {}))).rejects.toMatchObject({ code: 9030 })
    await transaction(async () => {
      await expect(transaction(() => add('twin', 1))).rejects.toMatchObject({
        details: { reason: 'duplicate' },
      })
      await add('second')
    })
    expect(await titles()).toEqual(['first', 'second'])
  })

  it('calls back after the outermost commit, except for what was rolled back', async () => {
    const calls = []
    await transaction(async () => {
      await transaction(() => used.database.afterCommit(async () => calls.push(await titles())))
      await transaction(() => {
        used.database.afterCommit(() => calls.push('dropped'))
        throw new Error('no')
      }).catch(() => {})
      await add('a')
      expect(calls).toEqual([])
    })
    expect(calls).toEqual([['a']])
  })

  it('logs a callback that fails, and still resolves', async () => {
    await transaction(() => used.database.afterCommit(() => Promise.reject(new Error('cache is down'))))
    expect(logged).toEqual([expect.stringContaining('cache is down')])
  })

  it('lets 20 writers on separate pools take turns', async () => {
    await add('counter', 1)
    const databases = [used.database, connectAgain(), connectAgain()]
    const increment = (database) =>
      database.transaction(async () => {
        await database.lockForWriting()
        const connection = database.getConnectionForTable('pages')
        const sorting = (await connection.select(['sorting'], 'pages')).fetchOne()
        await connection.update('pages', { sorting: sorting + 1 }, { uid: 1 })
      })
    await Promise.all(Array.from({ length: 20 }, (_, index) => increment(databases[index % 3])))
    expect((await used.connection.select(['sorting'], 'pages')).fetchOne()).toBe(20)
  })

  it('gives up on a lock after lockTimeout, and works again afterwards', async () => {
    const other = connectAgain({ lockTimeout: 300 })
    const lock = () => other.transaction(() => other.lockForWriting())
    await lock()
    const commit = await holdLock()
    await expect(lock()).rejects.toMatchObject({ name: 'DatabaseError', details: { reason: 'busy' } })
    await commit()
    await lock()
    expect(await other.getConnectionForTable('pages').count('*', 'pages')).toBe(1)
  })

  it('takes the lock once for a transaction and those inside it', async () => {
    const other = connectAgain()
    const statements = []
    await other.transaction(async () => {
      await other.lockForWriting()
      other.onQuery(({ sql }) => statements.push(sql))
      await other.transaction(() => other.lockForWriting())
      expect(statements.filter((sql) => sql.startsWith('SELECT'))).toEqual([])
    })
  })

  it('holds a lock that is taken again after an inner transaction failed', async () => {
    const other = connectAgain({ lockTimeout: 300 })
    const [locked, checked] = [new EventEmitter(), new EventEmitter()]
    const holding = transaction(async () => {
      const failing = transaction(() =>
        used.database.lockForWriting().then(() => Promise.reject(new Error('no'))),
      )
      await expect(failing).rejects.toThrow('no')
      await used.database.lockForWriting()
      locked.emit('done')
      await once(checked, 'done')
    })
    await once(locked, 'done')
    const refusal = await other.transaction(() => other.lockForWriting()).catch((error) => error)
    checked.emit('done')
    await holding
    expect(refusal).toMatchObject({ details: { reason: 'busy' } })
  })

  it('refuses calls that are on the wrong side of a transaction', async () => {
    await expect(used.database.lockForWriting()).rejects.toMatchObject({ code: 9031 })
    await expect(transaction(() => used.database.migrate())).rejects.toMatchObject({ code: 9111 })
    await expect(transaction(() => used.database.close())).rejects.toMatchObject({ code: 9112 })
  })

  it('finishes an open transaction before it closes', async () => {
    const other = connectAgain()
    const connection = other.getConnectionForTable('pages')
    const writing = other.transaction(() =>
      sleep(10).then(() => connection.insert('pages', { title: 'last' })),
    )
    await Promise.all([other.close(), writing])
    expect(await titles()).toEqual(['last'])
    await expect(connection.count('*', 'pages')).rejects.toMatchObject({ code: 9020 })
  })
})
