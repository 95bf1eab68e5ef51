import { randomBytes } from 'node:crypto'
import { expect, it } from 'vitest'
import { syncIdentity } from '../../../src/cms/database/index.ts'
import { describeEachDatabase, openDatabase } from '../../support/databases.ts'

const insert = (database, table, rows) => database.kysely.insertInto(table).values(rows).execute()
const read = (database, table) => database.kysely.selectFrom(table).selectAll().execute()
const notes = (columns, indexes = []) => ({ notes: { columns, indexes } })

describeEachDatabase('migrate', (newUrl, dialect) => {
  it('fills omitted columns with empty values, and changes nothing when run again', async () => {
    const database = await openDatabase(await newUrl())
    await insert(database, 'tt_content', { pid: 1 })
    const statements = []
    database.onQuery(({ sql }) => statements.push(sql))
    await database.migrate()
    expect(statements.filter((sql) => /^\s*(create|alter|drop|insert)/i.test(sql))).toEqual([])
    expect(await read(database, 'tt_content')).toMatchObject([
      { uid: 1, CType: '', imagecols: 0, endtime: 0, records: '', bodytext: null },
    ])
  })

  it('lets several run at once', async () => {
    const url = await newUrl()
    const [database] = await Promise.all([openDatabase(url), openDatabase(url), openDatabase(url)])
    expect(await read(database, 'pagewright_format')).toEqual([{ version: 2 }])
  })

  it('adds and widens columns, and never narrows or drops them', async () => {
    const url = await newUrl()
    const indexes = [{ columns: ['title'] }]
    const first = notes({ title: { type: 'input', max: 5 }, size: { type: 'select', default: 0 } }, indexes)
    await insert(await openDatabase(url, first), 'notes', { title: 'short', size: 1 })

    const title = { type: 'input', max: 1000, nullable: true }
    const second = notes({ title, size: { type: 'number' }, body: { type: 'text' } }, indexes)
    const long = { title: 'x'.repeat(1000), size: 2 ** 40, body: 'kept' }
    await insert(await openDatabase(url, second), 'notes', long)

    const database = await openDatabase(url, first)
    await insert(database, 'notes', { title: null })
    expect(await read(database, 'notes')).toMatchObject([
      { title: 'short', size: 1, body: '' },
      long,
      { title: null },
    ])
  })

  it('refuses to turn text into numbers, and a database of a newer format', async () => {
    const url = await newUrl()
    const database = await openDatabase(url, notes({ size: { type: 'input' } }))
    await expect(openDatabase(url, notes({ size: { type: 'number' } }))).rejects.toThrow(
      'notes.size holds text',
    )
    await database.kysely.updateTable('pagewright_format').set({ version: 3 }).execute()
    await expect(database.migrate()).rejects.toThrow('The database has format 3')
  })

  it('keeps the unique keys of an internal table apart by case, accent and trailing space', async () => {
    const indexes = [{ columns: ['key'], unique: true }]
    const remote = { ctrl: { internal: true }, columns: { key: { type: 'input' } }, indexes }
    const database = await openDatabase(await newUrl(), { remote })
    const rows = ['A', 'a', 'a ', 'ä', '😀', '😁'].map((key) => ({ key }))
    await insert(database, 'remote', rows)
    await expect(insert(database, 'remote', { key: 'a' })).rejects.toMatchObject({
      details: { reason: 'duplicate' },
    })
    expect(await database.kysely.selectFrom('remote').selectAll().orderBy('key').execute()).toEqual(rows)
  })

  it('counts on from explicit uids, and indexes the longest slug', async () => {
    const database = await openDatabase(await newUrl())
    await insert(database, 'pages', { uid: 100 })
    await syncIdentity(database.kysely, dialect, 'pages')
    const slug = String.fromCodePoint(...[...randomBytes(2048)].map((byte) => 0x4e00 + byte * 64))
    await insert(database, 'pages', { slug })
    expect(await read(database, 'pages')).toMatchObject([{ uid: 100 }, { uid: 101, slug }])
  })
})
