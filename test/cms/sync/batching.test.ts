import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { storedState } from '../../../bench/imports/stored-state.ts'
import { catalogue, inBatchesOf, shuffled, turmoil } from '../../../bench/imports/workloads.ts'
import {
  AfterDatabaseOperationsEvent,
  DataHandler,
  rebuildReferenceIndex,
} from '../../../src/cms/data-handler/index.ts'
import { parseOperations, RecordOperationInvocationEvent } from '../../../src/cms/sync/index.ts'
import { parseInSlices } from '../../../src/cms/sync/rest/parse-in-slices.ts'
import { describeEachDatabase } from '../../support/databases.ts'
import { ADMIN, openSync, refusal } from './open-sync.ts'

const HOME = { pid: 0, title: 'Home' }
const operationsOf = ({ method, data }) => parseOperations(method, {}, { data })
const keyed = (prefix, count, fields) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [prefix + index, fields]))

/** How often the event loop turned during the work. */
async function turnsDuring(work) {
  let turns = 0
  let next = setImmediate(function turn() {
    turns++
    next = setImmediate(turn)
  })
  await work()
  clearImmediate(next)
  return turns
}

describeEachDatabase('a batch', (newUrl, dialect) => {
  it.runIf(dialect === 'mysql')('names the record whose history fits into no packet', async () => {
    const { send } = await openSync({ url: await newUrl() })
    const tt_content = { huge: { pid: 'home', bodytext: '\x01'.repeat(3_000_000) }, small: { pid: 'home' } }
    await expect(send('POST', { pages: { home: HOME }, tt_content })).rejects.toMatchObject(
      refusal('tooLarge', { remoteId: 'huge' }),
    )
  })

  it('stores what its operations store when each has a run of its own', async () => {
    const [batched, single] = [await openSync({ url: await newUrl() }), await openSync()]
    const isValid = (batch) => !JSON.stringify(batch).includes('never')
    for (const batch of turmoil(12, 3).filter(isValid)) {
      await batched.sync.run(operationsOf(batch), ADMIN)
      for (const operation of operationsOf(batch)) await single.sync.run([operation], ADMIN)
    }
    const state = await storedState(batched.database)
    expect(state.sys_history.length).toBeGreaterThan(50)
    expect(state).toEqual(await storedState(single.database))
  })

  it('keeps what it had put off when an operation that waited fails halfway', async () => {
    const { send, sync, rows, database } = await openSync({ url: await newUrl() })
    await send('POST tt_content', keyed('c', 40, { pid: 'home', categories: ['k'] }))
    sync.events.on(AfterDatabaseOperationsEvent, (event) => {
      if (event.getTable() !== 'tt_content' || ++heard % 8 !== 0) return
      // This sends the history that waits, inside the savepoint that is then rolled back.
      void database
        .getConnectionForTable('pages')
        .count('*', 'sys_history')
        .catch(() => {})
      throw new Error('Not this one.')
    })
    let heard = 0
    await send('POST', { sys_category: { k: { title: 'K' } }, pages: { home: HOME } })

    const content = await rows('tt_content')
    const history = (await rows('sys_history')).filter(({ tablename }) => tablename === 'tt_content')
    expect(content.map(({ sorting }) => sorting)).toEqual(
      Array.from({ length: 35 }, (_, at) => 256 - at * 256),
    )
    expect(history.map(({ recuid }) => recuid)).toEqual(content.map(({ uid }) => uid))
    expect((await storedState(database)).sys_category_record_mm).toHaveLength(35)
    expect((await sync.findWaiting()).map(({ remoteId }) => remoteId)).toEqual([
      'c7',
      'c15',
      'c23',
      'c31',
      'c39',
    ])
  })

  it('gives uids without gaps, also around a listener that inserts by SQL', async () => {
    const { send, sync, rows, database } = await openSync({ url: await newUrl() })
    const connection = database.getConnectionForTable('tt_content')
    await connection.executeStatement('CREATE VIEW elements AS SELECT uid FROM tt_content')
    const counts = []
    sync.events.on(RecordOperationInvocationEvent, (event) => {
      const remoteId = event.getRecordOperation().getRemoteId()
      if (remoteId === 'c14') counts.push(connection.executeQuery('SELECT count(*) FROM elements'))
      if (remoteId === 'c19') void connection.insert('tt_content', { pid: 1, header: 'By SQL' })
    })
    await send('POST', { pages: { home: HOME }, tt_content: keyed('c', 40, { pid: 'home' }) })
    await send('POST tt_content/last', { pid: 'home' })

    const content = await rows('tt_content')
    expect(content.map(({ uid }) => uid)).toEqual(Array.from({ length: 42 }, (_, at) => at + 1))
    expect(content[20].header).toBe('By SQL')
    expect(Number((await counts[0]).fetchOne())).toBe(15)
  })

  it('stores any text among many records', async () => {
    const { send, rows } = await openSync({ url: await newUrl() })
    const texts = ['"\\u0000\\', "it's $1 {a,b}", 'NULL', '😀\u2028ß']
    const special = Object.fromEntries(texts.map((header, at) => [`s${at}`, { pid: 'home', header }]))
    await send('POST', {
      pages: { home: HOME },
      tt_content: { ...keyed('c', 10, { pid: 'home' }), ...special },
    })
    expect((await rows('tt_content')).slice(10).map(({ header }) => header)).toEqual(texts)
  })

  it.each([
    ['a unique index', 'CREATE UNIQUE INDEX one_header ON tt_content (header)', 'Text 3'],
    ...(dialect === 'postgres'
      ? [
          ['a check', "ALTER TABLE tt_content ADD CHECK (header <> 'No')", 'No'],
          ['a shorter column', 'ALTER TABLE tt_content ALTER header TYPE varchar(9)', 'Much too long'],
          [
            'a table that always makes its own uids',
            "ALTER TABLE tt_content ALTER uid SET GENERATED ALWAYS, ADD CHECK (header <> 'No')",
            'No',
          ],
        ]
      : []),
  ])('undoes only the waiting operation that %s refuses', async (_, change, refused) => {
    const { send, sync, rows, database } = await openSync({ url: await newUrl() })
    await database.getConnectionForTable('pages').executeStatement(change)
    const headers = Array.from({ length: 30 }, (_, at) => (at === 20 ? refused : `Text ${at}`))
    await send(
      'POST tt_content',
      Object.fromEntries(headers.map((header, at) => [`c${at}`, { pid: 'home', header }])),
    )
    await send('POST pages/home', HOME)

    const content = await rows('tt_content')
    expect(content.map(({ header }) => header)).toEqual(headers.toSpliced(20, 1))
    expect(await sync.mappings.get('c19')).toBe(content[19].uid)
    expect((await sync.findWaiting()).map(({ remoteId }) => remoteId)).toEqual(['c20'])
  })

  it.runIf(dialect === 'postgres')('takes less than a statement for a record, in any order', async () => {
    const { sync, database } = await openSync({ url: await newUrl() })
    let statements = 0
    database.onQuery(() => statements++)
    for (const batch of inBatchesOf(250, shuffled(catalogue(500), 1)))
      await sync.run(operationsOf(batch), ADMIN)
    expect(await sync.findWaiting()).toEqual([])
    expect(statements).toBeLessThan(500)
  })
})

describe('an import', () => {
  it.each([
    ['in order', catalogue(500), 1.6],
    ['shuffled', shuffled(catalogue(500), 1), 2.5],
  ])('takes few statements for a record, %s', async (_, entries, most) => {
    const { sync, database } = await openSync()
    let statements = 0
    database.onQuery(() => statements++)
    for (const batch of inBatchesOf(250, entries)) await sync.run(operationsOf(batch), ADMIN)
    expect(await sync.findWaiting()).toEqual([])
    expect(statements / entries.length).toBeLessThan(most)
  })

  it("shows a listener's queries all that was written, and sees what they change", async () => {
    const { send, sync, rows, database } = await openSync()
    await send('POST pages/home', HOME)
    const connection = database.getConnectionForTable('pages')
    const seen = []
    sync.events.on(RecordOperationInvocationEvent, (event) => {
      const operation = event.getRecordOperation()
      seen.push(sync.mappings.get(operation.getRemoteId()))
      void connection.update('tt_content', { sorting: -1000 * operation.getUid() }, { header: 'Moved' })
    })
    await send('POST tt_content', { a: { pid: 'home', header: 'Moved' }, ...keyed('c', 2, { pid: 'home' }) })
    expect(await Promise.all(seen)).toEqual([1, 2, 3])
    expect((await rows('tt_content')).map(({ sorting }) => sorting)).toEqual([-3000, -1256, -2256])
  })

  it('leaves odd values for their operation to refuse', async () => {
    const { send } = await openSync()
    const odd = { pid: { toString: 1 }, categories: [[{}], null] }
    await expect(send('POST pages', { a: HOME, b: HOME, odd })).rejects.toMatchObject(refusal('invalid'))
    await expect(send('POST nothing', keyed('n', 3, HOME))).rejects.toMatchObject(refusal('unknown'))
  })

  it('replaces links that SQL has left under the uid of a new record', async () => {
    const { send, database } = await openSync()
    const connection = database.getConnectionForTable('pages')
    const orphan = { uid_local: 9, uid_foreign: 1, tablenames: 'pages', fieldname: 'categories' }
    await connection.insert('sys_category_record_mm', orphan)
    await send('POST', {
      sys_category: { k: { title: 'K' } },
      pages: { home: { ...HOME, categories: ['k'] } },
    })
    expect((await connection.select(['uid_local'], 'sys_category_record_mm')).fetchFirstColumn()).toEqual([1])
  })
})

describe('the event loop', () => {
  it('turns during a sync, a DataHandler run, the reference index and a loop of statements on SQLite', async () => {
    const { send, database } = await openSync()
    await send('POST pages/home', HOME)
    const data = { tt_content: keyed('NEW', 1500, { pid: 1, header_link: 't3://page?uid=1' }) }
    const works = [
      () => send('POST tt_content', keyed('c', 500, { pid: 'home' })),
      () => new DataHandler(database, { user: ADMIN }).run({ data }),
      async () => expect(await rebuildReferenceIndex(database)).toEqual({ records: 2001, references: 1500 }),
      async () => {
        const connection = database.getConnectionForTable('pages')
        for (let count = 0; count < 1000; count++) await connection.insert('pages', HOME)
      },
    ]
    for (const work of works) expect(await turnsDuring(work)).toBeGreaterThan(1)
  })

  it('turns while a large body is parsed', async () => {
    const text = JSON.stringify({ data: { pages: keyed('p', 50_000, HOME) } })
    expect(await turnsDuring(() => parseInSlices(text))).toBeGreaterThan(1)
  })
})

it('parses a large body as JSON.parse does, whole or damaged', async () => {
  const padding = ' '.repeat(100_001)
  const outcomeOf = (parse) => Promise.resolve().then(parse).then(JSON.stringify, String)
  const nested = (value) =>
    fc.dictionary(fc.oneof(fc.string(), fc.constant('__proto__')), value, { maxKeys: 3 })
  const damage = fc.constantFrom('', '', '', '"', '\\', ',', ':', '}', ']', '{', '\u00a0')
  await fc.assert(
    fc.asyncProperty(nested(nested(fc.jsonValue())), fc.nat(), damage, async (value, place, extra) => {
      const json = JSON.stringify(value, null, place % 2)
      const at = place % (json.length + 1)
      const text = json.slice(0, at) + extra + json.slice(at) + padding
      expect(await outcomeOf(() => parseInSlices(text))).toBe(await outcomeOf(() => JSON.parse(text)))
    }),
    { seed: 1, numRuns: 300 },
  )
})
