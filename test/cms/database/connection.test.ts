import { createDatabase } from 'pagewright/database'
import { describe, expect, it } from 'vitest'
import { loadPeer } from '../../../src/base/configuration/index.ts'
import { describeEachDatabase } from '../../support/databases.ts'
import { useMigratedDatabase } from '../../support/migrated-database.ts'

describeEachDatabase('Connection', (newUrl) => {
  const used = useMigratedDatabase(newUrl)
  const titles = async (criteria) =>
    (
      await used.connection.select(['title'], 'pages', criteria, { orderBy: { uid: 'ASC' } })
    ).fetchFirstColumn()

  it.each([
    `Tom's "hut"`,
    '100% a_b',
    'C:\\tmp\\',
    '😀 ü',
    "'; DROP TABLE pages; --",
    '? :value1 $1 {#uid}',
    'end ',
  ])('stores and finds %s unchanged', async (title) => {
    await used.connection.bulkInsert('pages', [[title], ['end']], ['title'])
    expect(await titles({ title })).toEqual([title])
    expect(await titles({ title: [title, 'other'] })).toEqual([title])
    for (const find of [
      (query) => query.expr().contains('title', title),
      (query) => `{#title} = ${query.quote(title)}`,
    ]) {
      const query = used.connection.createQueryBuilder()
      expect(
        (await query.select('title').from('pages').where(find(query)).executeQuery()).fetchAll(),
      ).toEqual([{ title }])
    }
  })

  it('gives numbers for integers, and treats a number in a text field as its digits', async () => {
    await used.connection.bulkInsert('pages', [
      { title: 5, endtime: 4291747200, is_siteroot: true },
      { title: 'word' },
    ])
    const result = await used.connection.select(['title', 'endtime', 'is_siteroot'], 'pages', { title: 5 })
    expect(result.fetchAll()).toEqual([{ title: '5', endtime: 4291747200, is_siteroot: 1 }])
    expect(await used.connection.count('*', 'pages', { title: 0 })).toBe(0)
  })

  it('counts on from given uids, and keeps lastInsertId apart for each connection', async () => {
    const other = used.database.getConnectionForTable('pages')
    await used.connection.insert('pages', { uid: 900 })
    expect(await other.insert('pages', { title: 'next' })).toBe(901)
    expect([used.connection.lastInsertId(), other.lastInsertId()]).toEqual([900, 901])
  })

  it('updates and deletes hidden rows too, and counts the matches', async () => {
    await used.connection.bulkInsert('pages', [{ title: 'a', hidden: 1 }, { title: 'a' }, { title: 'b' }])
    expect(await used.connection.count('uid', 'pages', { title: 'a' })).toBe(1)
    expect(await used.connection.update('pages', { hidden: 0 }, { title: 'a' })).toBe(2)
    expect(await used.connection.delete('pages', { title: [] })).toBe(0)
    expect(await used.connection.delete('pages', { title: 'b' })).toBe(1)
    expect(await titles()).toEqual(['a', 'a'])
  })

  it('inserts more values than one statement takes, all or none', async () => {
    const rows = Array.from({ length: 14_000 }, (_, index) => [index + 1, 1, index, 0, 'x'])
    const fields = ['uid', 'pid', 'sorting', 'hidden', 'title']
    await expect(
      used.connection.bulkInsert('pages', [...rows.slice(0, 600), rows[0]], fields),
    ).rejects.toMatchObject({ details: { reason: 'duplicate' } })
    expect(await used.connection.bulkInsert('pages', rows, fields)).toBe(14_000)
    expect(await used.connection.count('*', 'pages')).toBe(14_000)
  })

  it('sees a column that a later migration adds', async () => {
    await used.connection.insert('pages', { title: 'a' })
    await used.connection.select(['*'], 'pages')
    const extended = createDatabase({
      url: used.url,
      tables: { pages: { columns: { teaser: { type: 'input' } } } },
    })
    await extended.migrate()
    await extended.close()
    expect((await used.connection.select(['*'], 'pages')).fetch()).toHaveProperty('teaser', '')
  })

  it('reports each statement to a listener until it is removed', async () => {
    const seen = []
    const stop = used.database.onQuery(({ parameters }) => seen.push(parameters))
    await titles({ title: 'a' })
    stop()
    await titles({ title: 'b' })
    expect(seen).toEqual([['a']])
  })

  it.each([
    ['no table "page". Did you mean pages?', (connection) => connection.insert('page', { title: '' })],
    ['no field "titel". Did you mean title?', (connection) => connection.insert('pages', { titel: '' })],
    ['no field "udi"', (connection) => connection.update('pages', { title: '' }, { udi: 1 })],
    ['every row of "pages"', (connection) => connection.delete('pages', {})],
    ['uid is undefined', (connection) => connection.delete('pages', { uid: undefined })],
    ['pages.title is an object', (connection) => connection.insert('pages', { title: {} })],
    ['pages.title contains a NUL', (connection) => connection.insert('pages', { title: 'a\0b' })],
    ['1 values for 2 fields', (connection) => connection.bulkInsert('pages', [[1]], ['uid', 'pid'])],
    ['The database refused', (connection) => connection.select(['titel'], 'pages')],
  ])('says: %s', async (message, call) => {
    await expect(call(used.connection)).rejects.toThrow(message)
  })
})

describe('createDatabase', () => {
  it.each([
    [{}, '"url"'],
    [{ url: 'site.sqlite' }, '"url"'],
    [{ url: 'sqlite:' }, '"url"'],
    [{ url: 'sqlite::memory:', table: {} }, 'Did you mean tables?'],
    [{ url: 'sqlite::memory:', poolSize: 0 }, '"poolSize"'],
    [{ url: 'sqlite::memory:', now: 5 }, '"now"'],
  ])('rejects %j', (options, message) => {
    expect(() => createDatabase(options)).toThrow(message)
  })

  it('says how to install a missing driver', () => {
    expect(() => loadPeer('Such a database', 'absent-driver')).toThrow('Run: npm install absent-driver')
  })
})
