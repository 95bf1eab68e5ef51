import { describe, expect, it, onTestFinished } from 'vitest'
import { rebuildReferenceIndex } from '../../../src/cms/data-handler/index.ts'
import { createDatabase } from '../../../src/cms/database/index.ts'
import {
  BeforeRecordOperationEventException,
  createRecordSync,
  parseOperations,
  RecordOperationInvocationEvent,
  RecordOperationSetupEvent,
  StopRecordOperationException,
} from '../../../src/cms/sync/index.ts'
import { describeEachDatabase } from '../../support/databases.ts'
import { createCatalogue, expectedOf, readCatalogue, shuffled } from './catalogue.ts'
import { ADMIN, openSync, refusal } from './open-sync.ts'

const HOME = { pid: 0, title: 'Home' }

function operationsFor(entries) {
  return entries.flatMap(({ data, ...address }) => parseOperations('POST', address, { data }))
}

async function referenceIndexOf(database) {
  const rows = await database.kysely.selectFrom('sys_refindex').selectAll().execute()
  return rows.map((row) => JSON.stringify(row)).sort()
}

describeEachDatabase('record sync', (newUrl) => {
  it('ends with the same catalogue in any order, and leaves it alone the second time', {
    timeout: 60_000,
  }, async () => {
    const { database, sync } = await openSync({ url: await newUrl() })
    const catalogue = createCatalogue(100)
    const operations = () => operationsFor(shuffled(catalogue, 3))
    for (const operation of operations()) await sync.run([operation], ADMIN)
    expect(await readCatalogue(database)).toEqual(expectedOf(catalogue))
    expect(await sync.findWaiting()).toEqual([])
    expect(await sync.mappings.findAllTouchedSince(0)).toHaveLength(100)
    const again = await sync.run(operations(), ADMIN)
    expect(again.map(({ outcome }) => outcome)).toEqual(Array(100).fill('unchanged'))
  })

  it('ends with the same catalogue and a complete reference index from shuffled batches', async () => {
    const { database, sync } = await openSync({ url: await newUrl() })
    const catalogue = createCatalogue(150)
    const operations = operationsFor(shuffled(catalogue, 4))
    while (operations.length > 0) await sync.run(operations.splice(0, 40), ADMIN)
    expect(await readCatalogue(database)).toEqual(expectedOf(catalogue))
    expect(await sync.findWaiting()).toEqual([])

    const index = await referenceIndexOf(database)
    await rebuildReferenceIndex(database)
    expect(index).not.toEqual([])
    expect(index).toEqual(await referenceIndexOf(database))
  })
})

describe('a batch', () => {
  const contents = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`c${index}`, { pid: 'home' }]))

  it('takes one statement for a new content element, and none for an unchanged one', async () => {
    const { database, send } = await openSync()
    await send('POST pages/home', HOME)
    let statements = 0
    database.onQuery(() => statements++)
    await send('PATCH tt_content', contents(100))
    expect(statements).toBeLessThan(130)
    statements = 0
    await send('PATCH tt_content', contents(100))
    expect(statements).toBeLessThan(10)
  })

  it('sees its own earlier operations on the same remote ID', async () => {
    const { sync, rows } = await openSync()
    const operations = [
      ['POST', 'a', { pid: 'home', title: 'First' }],
      ['PUT', 'a', { subtitle: 'Merged' }],
      ['POST', 'home', HOME],
      ['DELETE', 'home', {}],
      ['POST', 'home', HOME],
      ['PUT', 'home', { title: 'Again' }],
    ].flatMap(([method, remoteId, data]) => parseOperations(method, { table: 'pages', remoteId }, { data }))
    const outcomes = (await sync.run(operations, ADMIN)).map(({ outcome }) => outcome)
    expect(outcomes).toEqual(['deferred', 'created', 'created', 'deleted', 'created', 'updated'])
    expect(await rows('pages')).toMatchObject([{ title: 'Again' }])
  })

  it('leaves nothing behind that hides what another process writes later', async () => {
    const { database, send } = await openSync()
    const pages = { a: HOME, b: HOME, c: HOME }
    await expect(send('POST pages', { bad: {}, ...pages })).rejects.toMatchObject(refusal('invalid'))
    await createRecordSync({ database }).run(
      parseOperations('POST', { table: 'pages' }, { data: pages }),
      ADMIN,
    )
    expect(await send('POST pages/a', HOME)).toBe('unchanged')
  })

  it("lets an operation's DataHandler keep the reference index after the run", async () => {
    const { database, sync } = await openSync()
    const [operation] = parseOperations('POST', { table: 'pages', remoteId: 'home' }, { data: HOME })
    await sync.run([operation], ADMIN)
    await operation.getDataHandler().run({ data: { pages: { NEW: { ...HOME, shortcut: 1 } } } })
    expect(await referenceIndexOf(database)).toHaveLength(1)
  })

  it('deletes a deferred page together with the deferred records on it', async () => {
    const { send, sync } = await openSync()
    await send('POST', { pages: { shop: { pid: 'home' } }, tt_content: { a: { pid: 'shop' } } })
    expect(await send('DELETE', { pages: ['shop'], tt_content: ['a'] })).toBe('deleted,unchanged')
    expect(await sync.findWaiting()).toEqual([])
  })
})

describe('operations', () => {
  it('creates, updates, moves and deletes by remote ID', async () => {
    const { send, rows } = await openSync()
    expect(await send('POST pages', { home: HOME, shop: { pid: 'home', title: 'Shop' } })).toBe(
      'created,created',
    )
    await send('POST tt_content/a', { pid: 1, header: 'A' })
    expect(await send('PUT tt_content/a', { pid: 'shop', sorting: 7 })).toBe('updated')
    expect(await rows('tt_content')).toMatchObject([{ pid: 2, header: 'A', sorting: 7 }])
    expect(await send('DELETE tt_content/a')).toBe('deleted')
    expect(await rows('tt_content')).toEqual([])
  })

  it.each([
    ['POST pages/home', { title: 'Other' }, 'conflict'],
    ['PATCH tt_content/home', { pid: 1 }, 'conflict'],
    ['PUT pages/none', HOME, 'missing'],
    ['DELETE pages/none', {}, 'missing'],
    ['POST sync_mapping/a', {}, 'unknown'],
    ['POST pages/a', { pid: 'later', titel: 'A' }, 'unknown'],
    ['POST pages/a/fr', HOME, 'unknown'],
    ['POST pages/a', { title: 'No page' }, 'invalid'],
    ['POST pages/a', { pid: 'a', title: 'Inside itself' }, 'invalid'],
    ['POST tt_content/a', { pid: 1, categories: ['home'] }, 'invalid'],
    ['POST tt_content/a', { pid: 1, categories: [{}] }, 'invalid'],
    ['POST pages/a\0', HOME, 'invalid'],
    ['POST pages', ['a'], 'invalid'],
  ])('refuses %j with %j as %s', async (request, data, reason) => {
    const { send } = await openSync()
    await send('POST pages/home', HOME)
    await expect(send(request, data)).rejects.toMatchObject(refusal(reason))
  })

  it('writes nothing of a run with a bad operation, even one that was deferred within it', async () => {
    const { send, rows, sync } = await openSync()
    const run = send('PATCH pages', { bad: { pid: 'home', title: '' }, home: HOME })
    await expect(run).rejects.toMatchObject(refusal('invalid', { remoteId: 'bad', field: 'title' }))
    expect([await rows('pages'), await sync.findWaiting()]).toEqual([[], []])
  })

  it('refuses an unchanged operation of a user without the right', async () => {
    const { send } = await openSync()
    await send('PATCH pages/home', HOME)
    for (const user of [
      { tables: [], pages: [0] },
      { tables: ['pages'], pages: [9] },
    ]) {
      await expect(send('PATCH pages/home', HOME, user)).rejects.toMatchObject(refusal('forbidden'))
    }
    expect(await send('PATCH pages/home', HOME, { tables: ['pages'], pages: [1] })).toBe('unchanged')
  })

  it('creates again what was deleted with its page, and mends relations to it', async () => {
    const { send, rows } = await openSync()
    const all = {
      pages: { home: HOME, shop: HOME },
      tt_content: { a: { pid: 'home', records: ['b'] }, b: { pid: 'shop' } },
    }
    await send('PATCH', all)
    await send('DELETE pages/shop')
    expect(await send('PATCH', all)).toBe('unchanged,created,unchanged,created')
    expect(await rows('tt_content')).toMatchObject([{ records: '3' }, { uid: 3 }])
  })
})

describe('what waits', () => {
  it('merges an update into a deferred operation, and lets a create replace it', async () => {
    const { send, rows } = await openSync()
    await send('POST tt_content', { a: { pid: 'home', header: 'A' }, b: { pid: 'home', header: 'B' } })
    expect(await send('PUT tt_content/a', { subheader: 'More' })).toBe('deferred')
    await send('POST tt_content/b', { pid: 'home', subheader: 'Only' })
    await send('POST pages/home', HOME)
    expect(await rows('tt_content')).toMatchObject([
      { header: 'A', subheader: 'More' },
      { header: '', subheader: 'Only' },
    ])
  })

  it('reports the final outcome when the target comes in the same run', async () => {
    const { send } = await openSync()
    expect(await send('POST pages', { shop: { pid: 'home', title: 'Shop' }, home: HOME })).toBe(
      'created,created',
    )
  })

  it('deletes a deferred record with what waits on it', async () => {
    const { send, sync } = await openSync()
    await send('POST', {
      pages: { shop: { pid: 'home', title: 'Shop' } },
      tt_content: { a: { pid: 'shop' } },
    })
    expect(await send('DELETE pages/shop')).toBe('deleted')
    expect(await sync.findWaiting()).toEqual([])
  })

  it('runs as its sender, and on failure is kept and logged without blocking the target', async () => {
    const { send, sync, rows, logged } = await openSync()
    await send('POST tt_content/a', { pid: 'home' }, { tables: ['tt_content'], pages: [9] })
    expect(await send('POST pages/home', HOME)).toBe('created')
    expect(await rows('tt_content')).toEqual([])
    expect(await sync.findWaiting()).toEqual([
      { remoteId: 'a', waitsFor: 'home', error: expect.stringContaining('outside') },
    ])
    expect(logged).toHaveLength(1)
    expect(await send('PUT tt_content/a', { header: 'A' })).toBe('created')
    expect(await sync.findWaiting()).toEqual([])
  })

  it('keeps a deferred operation from a user with fewer rights', async () => {
    const { send } = await openSync()
    await send('POST tt_content/a', { pid: 'home' })
    const limited = { tables: ['tt_content'], pages: [9] }
    await expect(send('DELETE tt_content/a', {}, limited)).rejects.toMatchObject(refusal('forbidden'))
  })

  it('forgets a pending item that a later list leaves out, and reports one of the wrong table', async () => {
    const { send, sync, rows } = await openSync()
    await send('POST pages/home', { ...HOME, categories: ['old'] })
    await send('PUT pages/home', { categories: ['shop'] })
    await send('POST', { sys_category: { old: { title: 'Old' } }, pages: { shop: HOME } })
    expect((await rows('pages'))[0].categories).toBe(0)
    expect(await sync.findWaiting()).toMatchObject([
      { field: 'categories', error: expect.stringContaining('sys_category') },
    ])
  })
})

describe('listeners and TypoScript', () => {
  it('lets listeners change, stop and refuse operations, and pass messages on', async () => {
    const { send, sync, rows } = await openSync()
    const heard = []
    sync.events.on(RecordOperationSetupEvent, (event) => {
      const operation = event.getRecordOperation()
      if (operation.getRemoteId() === 'skip') throw new StopRecordOperationException()
      if (operation.getRemoteId() === 'bad') throw new BeforeRecordOperationEventException('Not today.')
      operation.setDataFieldForDataHandler('subtitle', 'Set')
      operation.dispatchMessage(new Error('Note'))
    })
    sync.events.on(RecordOperationInvocationEvent, (event) => {
      const operation = event.getRecordOperation()
      heard.push(
        operation.getUid(),
        operation.isSuccessful(),
        operation.retrieveMessage(Error).message,
        operation.retrieveMessage(Error),
      )
    })
    expect(await send('POST pages', { skip: HOME, home: HOME })).toBe('stopped,created')
    await expect(send('POST pages/bad', HOME)).rejects.toThrow('pages "bad": Not today.')
    expect(heard).toEqual([1, true, 'Note', null])
    expect(await rows('pages')).toMatchObject([{ subtitle: 'Set' }])
  })

  it('finds the storage page and transforms fields with stdWrap, once, also when deferred', async () => {
    const text = `
      persistence.storagePid.data = field:metaData|shop
      transformations.tt_content.header.case = upper
      transformations.tt_content.header.dataWrap = {field:remoteId}:|`
    const { send, rows } = await openSync({ setup: { text } })
    await send('POST tt_content/a', { header: 'lamp' }, ADMIN, { shop: 'home' })
    await send('POST pages/home', HOME)
    expect(await rows('tt_content')).toMatchObject([{ pid: 1, header: 'a:LAMP' }])
  })
})

describeEachDatabase('adding a mapping', (newUrl) => {
  it('gives the remote ID to one of several callers, and the others a conflict', async () => {
    const { sync, send } = await openSync({ url: await newUrl() })
    await send('POST pages/home', HOME)
    const attempts = await Promise.allSettled([1, 2, 3].map(() => sync.mappings.add('own', 'pages', 1)))
    const refusals = attempts.flatMap(({ reason }) => reason ?? [])
    expect(refusals).toMatchObject([refusal('conflict'), refusal('conflict')])
  })
})

describe('the mapping', () => {
  it('knows when each remote ID was touched, which are manual, and their metadata', async () => {
    let now = 100
    const database = createDatabase({ url: 'sqlite::memory:', now: () => now })
    onTestFinished(() => database.close())
    await database.migrate()
    const sync = createRecordSync({ database, storagePid: 0 })
    const send = (remoteId) =>
      sync.run(parseOperations('PATCH', { table: 'pages', remoteId }, { data: { title: 'A' } }), ADMIN)
    const { mappings } = sync
    await send('a')
    await send('b')
    await mappings.add('own', 'pages', 1)
    await mappings.setMetaDataValue('a', 'etag', [1])
    now = 200
    await send('a')
    expect(await mappings.touched('a')).toBe(200)
    expect(await mappings.findAllTouchedSince(200)).toEqual(['a'])
    expect(await mappings.findAllUntouchedSince(200)).toEqual(['b'])
    expect(await mappings.findAllUntouchedSince(200, false)).toEqual(['b', 'own'])
    expect(await mappings.getMetaDataValue('a', 'etag')).toEqual([1])
  })
})
