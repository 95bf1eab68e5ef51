import { DataHandler, findChoices, rebuildReferenceIndex } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { beforeAll, expect, it } from 'vitest'
import { createRecordSync, parseOperations } from '../../../src/cms/sync/index.ts'
import { describeEachDatabase } from '../../support/databases.ts'
import { withSite } from './site.ts'

const DRAFT = { workspace: 1 }
const LANGUAGES = { languageField: 'sys_language_uid', transOrigPointerField: 'l10n_parent' }
const ctrl = { delete: 'deleted', versioningWS: true, ...LANGUAGES }
const title = { type: 'input' }
const tagsAs = (fieldname) => ({
  type: 'group',
  allowed: 'tag',
  MM: 'book_tag_mm',
  MM_match_fields: { fieldname },
})
const tables = {
  book: {
    ctrl,
    columns: {
      title,
      authors: { type: 'select', foreign_table: 'author', MM: 'book_author_mm' },
      topics: tagsAs('topics'),
      moods: tagsAs('moods'),
      editor: {
        type: 'select',
        foreign_table: 'author',
        foreign_table_where:
          "AND {#author}.{#pid} = ###CURRENT_PID### AND title <> '###REC_FIELD_title###' ORDER BY title DESC",
        items: [-1],
        default: 0,
      },
      readers: {
        type: 'select',
        foreign_table: 'author',
        foreign_table_where: 'AND uid IN (###REC_FIELD_readers###)',
      },
    },
  },
  author: {
    ctrl,
    columns: {
      title,
      books: { type: 'select', foreign_table: 'book', MM: 'book_author_mm', MM_opposite_field: 'authors' },
    },
  },
  tag: { columns: { title } },
}
const onPage8 = (...titles) => titles.map((title, index) => ({ uid: index + 1, pid: 8, title }))
const rows = {
  book: onPage8('Emma', 'Dune'),
  author: onPage8('Ann', 'Bob', 'Cy'),
  tag: onPage8('Sea', 'Sky'),
}

describeEachDatabase('Relations to many records', (newUrl) => {
  let url
  beforeAll(async () => {
    url = await newUrl()
  })
  const onShelf = (name, test) =>
    it(name, () =>
      withSite({ url, tables, rows }, async (site) => {
        const { kysely } = site.database
        const list = async (own, other, sortby, uid) =>
          (
            await kysely
              .selectFrom('book_author_mm')
              .selectAll()
              .where(own, '=', uid)
              .orderBy(sortby)
              .execute()
          ).map((link) => link[other])
        const index = async () =>
          (
            await kysely
              .selectFrom('sys_refindex')
              .selectAll()
              .where('tablename', 'in', ['book', 'author'])
              .execute()
          )
            .map((row) => `${row.tablename}:${row.recuid}.${row.field} ${row.ref_table}:${row.ref_uid}`)
            .sort()
        await test({
          ...site,
          kysely,
          index,
          authorsOf: (book) => list('uid_local', 'uid_foreign', 'sorting', book),
          booksOf: (author) => list('uid_foreign', 'uid_local', 'sorting_foreign', author),
        })
        const kept = await index()
        await rebuildReferenceIndex(site.database)
        expect(kept).toEqual(await index())
      }),
    )

  onShelf('stores links in their order, and counts them on both sides', async (site) => {
    const { NEWdi } = await site.write({
      book: { 1: { authors: '3,NEWdi,1' } },
      author: { NEWdi: { pid: 8 } },
    })
    expect(await site.authorsOf(1)).toEqual([3, NEWdi, 1])
    expect(await site.column('book', 'authors')).toEqual([3, 0])
    await site.write({ book: { 1: { authors: [1, 2] } } })
    expect(await site.column('author', 'books')).toEqual([1, 1, 0, 0])
    expect(await site.index()).toEqual(['book:1.authors author:1', 'book:1.authors author:2'])
  })

  onShelf('lets each side keep its own order', async ({ write, authorsOf, booksOf }) => {
    await write({ book: { 1: { authors: [2, 1] }, 2: { authors: [3] } } })
    await write({ author: { 1: { books: [2, 1] } } })
    await write({ book: { 1: { authors: [2, 1, 3] } } })
    expect([await authorsOf(1), await authorsOf(2)]).toEqual([
      [2, 1, 3],
      [3, 1],
    ])
    expect([await booksOf(1), await booksOf(3)]).toEqual([
      [2, 1],
      [2, 1],
    ])
  })

  onShelf('writes history, and flushes the records on both sides', async ({ write, flushed, kysely }) => {
    await write({ book: { 1: { authors: [1] } } })
    flushed.length = 0
    await write({ book: { 1: { authors: [2] } } })
    expect(flushed).toEqual(
      expect.arrayContaining(['book_1', 'author', 'author_1', 'author_2', 'book_author_mm']),
    )
    const last = await kysely.selectFrom('sys_history').selectAll().orderBy('uid', 'desc').executeTakeFirst()
    expect(JSON.parse(last.history_data)).toEqual({
      oldRecord: { authors: '1' },
      newRecord: { authors: '2' },
    })
  })

  onShelf('keeps fields apart that share a table, and forgets a record that is removed', async (site) => {
    await site.write({ book: { 1: { topics: [1, 2], moods: 'tag_1' } } })
    await site.command('tag', 1, { delete: 1 })
    expect(await site.kysely.selectFrom('book_tag_mm').selectAll().execute()).toMatchObject([
      { uid_foreign: 2, fieldname: 'topics' },
    ])
    expect(await site.rows('book', { uid: 1 })).toMatchObject([{ topics: 1, moods: 0 }])
  })

  onShelf(
    'keeps the links of a record that can be undeleted',
    async ({ write, command, authorsOf, index }) => {
      await write({ book: { 1: { authors: [2] } } })
      await command('book', 1, { delete: 1 })
      expect([await authorsOf(1), await index()]).toEqual([[2], []])
      await command('book', 1, { undelete: 1 })
    },
  )

  onShelf('gives links to a translation and a copy, and points copies at each other', async (site) => {
    await site.write({ book: { 1: { authors: [2, 1], editor: 3, readers: [1, 3] } } })
    await site.command('book', 1, { localize: 1 })
    const [translation] = await site.column('book', 'uid', { l10n_parent: 1 })
    expect(await site.authorsOf(translation)).toEqual([2, 1])

    const handler = site.handler()
    await handler.run({ cmd: { pages: { 8: { copy: 1 } } } })
    const { book, author } = handler.copyMappingArray
    expect(await site.authorsOf(book[1])).toEqual([author[2], author[1]])
    expect(await site.booksOf(author[1])).toEqual([book[1], book[translation]])
    expect(await site.booksOf(1)).toEqual([1, translation])
    expect(await site.rows('book', { uid: book[1] })).toMatchObject([
      { editor: author[3], readers: `${author[1]},${author[3]}` },
    ])
  })

  onShelf('publishes the drafts of both sides without losing a change', async (site) => {
    await site.write({ book: { 1: { authors: [1] } } })
    await site.write({ author: { 1: { title: 'Anna' }, 2: { books: [2] } } }, DRAFT)
    const { NEW } = await site.write({ book: { 1: { authors: [2] }, NEW: { pid: 8, authors: [3] } } }, DRAFT)
    expect([await site.column('book', 'authors'), await site.column('author', 'books')]).toEqual([
      [1, 0],
      [1, 0, 0],
    ])
    await site.write({ author: { 3: { books: [2] } } })
    await site.handler(DRAFT).publish()
    expect([await site.booksOf(1), await site.booksOf(2), (await site.booksOf(3)).sort()]).toEqual([
      [],
      [2, 1],
      [2, NEW].sort(),
    ])
    expect([await site.column('book', 'authors'), await site.column('author', 'books')]).toEqual([
      [1, 2, 1],
      [0, 2, 2],
    ])
  })

  onShelf('merges a live change into the drafts of both sides', async ({ write, handler, authorsOf }) => {
    await write({ book: { 1: { authors: [1] } }, author: { 2: { title: 'Bobby' } } }, DRAFT)
    await write({ book: { 1: { authors: [2] } } })
    await handler(DRAFT).publish()
    expect(await authorsOf(1)).toEqual([1, 2])
  })

  onShelf('leaves no link of a draft that is discarded', async ({ write, handler, kysely }) => {
    await write({ book: { 1: { authors: [1] } } })
    const before = await kysely.selectFrom('book_author_mm').selectAll().execute()
    await write(
      { book: { 1: { authors: [2] }, NEW: { pid: 8, authors: [1] } }, author: { 1: { title: 'A' } } },
      DRAFT,
    )
    await handler(DRAFT).discard()
    expect(await kysely.selectFrom('book_author_mm').selectAll().execute()).toEqual(before)
  })

  onShelf(
    'takes uids, NEW ids and its own items in a select without MM',
    async ({ write, column, index }) => {
      const { NEW } = await write({
        book: { 1: { editor: 'NEW' }, 2: { editor: -1, readers: [2] } },
        author: { NEW: { pid: 8 } },
      })
      expect(await column('book', 'editor')).toEqual([NEW, -1])
      expect(await index()).toEqual([`book:1.editor author:${NEW}`, 'book:2.readers author:2'])
      await expect(write({ book: { 1: { editor: [1, 2] } } })).rejects.toThrow(/at most 1 record/)
      await expect(write({ book: { 1: { readers: 'Bob' } } })).rejects.toThrow(
        /neither a uid nor a NEW id of author/,
      )
    },
  )

  onShelf(
    'offers the choices of foreign_table_where, with values bound',
    async ({ database, write, command }) => {
      await write({ author: { NEW: { pid: 2, title: 'Elsewhere' } } })
      await command('author', 3, { delete: 1 })
      const titles = async (field, record) =>
        (await findChoices(database, 'book', field, record)).map((row) => row.title)
      expect(await titles('editor', { pid: 8, title: "' OR 1 = 1 --" })).toEqual(['Bob', 'Ann'])
      expect(await titles('editor', { pid: 8, title: 'Bob' })).toEqual(['Ann'])
      expect([await titles('readers', { readers: '2,3' }), await titles('readers')]).toEqual([['Bob'], []])
      expect(await titles('topics')).toEqual(['Sea', 'Sky'])
      await expect(titles('title')).rejects.toThrow(/no select with a foreign_table/)
    },
  )

  onShelf(
    'syncs links by remote ID, also to records that arrive later',
    async ({ database, authorsOf, column }) => {
      const sync = createRecordSync({ database, storagePid: 8 })
      const send = (table, remoteId, data) =>
        sync.run(parseOperations('PATCH', { table, remoteId }, { data }), { admin: true })
      await send('book', 'it', { title: 'It', authors: ['king', 1], editor: 'king' })
      await send('author', 'king', { title: 'King' })
      const [[book], [king]] = [
        await column('book', 'uid', { title: 'It' }),
        await column('author', 'uid', { title: 'King' }),
      ]
      expect([await authorsOf(book), await column('book', 'editor', { uid: book })]).toEqual([
        [king, 1],
        [king],
      ])
    },
  )
})

it('takes the long form of a category field', () => {
  const MM_match_fields = { tablenames: 'pages', fieldname: 'regions' }
  const regions = {
    type: 'select',
    foreign_table: 'sys_category',
    MM: 'sys_category_record_mm',
    MM_opposite_field: 'items',
    MM_match_fields,
  }
  return withSite({ tables: { pages: { columns: { regions } } } }, async ({ database }) => {
    await new DataHandler(database, { user: { admin: true } }).run({
      data: { pages: { 8: { regions: [1] } } },
    })
    const links = database.kysely
      .selectFrom('sys_category_record_mm')
      .selectAll()
      .where('fieldname', '=', 'regions')
    expect(await links.execute()).toMatchObject([{ uid_local: 1, uid_foreign: 8, tablenames: 'pages' }])
  })
})

it("keeps a record's link to itself through a draft", () => {
  const cites = { type: 'select', foreign_table: 'paper', MM: 'paper_mm' }
  const paper = { ctrl, columns: { title, cites, citedBy: { ...cites, MM_opposite_field: 'cites' } } }
  return withSite(
    { tables: { paper }, rows: { paper: onPage8('On Me') } },
    async ({ write, handler, rows }) => {
      await write({ paper: { 1: { cites: [1] } } })
      await write({ paper: { 1: { title: 'On Myself' } } }, DRAFT)
      await handler(DRAFT).publish()
      expect(await rows('paper')).toMatchObject([{ title: 'On Myself', cites: 1, citedBy: 1 }])
    },
  )
})

const toPages = { type: 'select', foreign_table: 'pages' }
it.each([
  [{ a: { type: 'select', MM: 'a_mm' } }, /needs "foreign_table"/],
  [{ a: { type: 'select', foreign_table: 'pgaes' } }, /unknown table "pgaes"/],
  [{ a: { ...toPages, MM_match_fields: { kind: 'a' } } }, /needs "MM"/],
  [{ a: { ...toPages, MM: 'tt_content' } }, /"MM" to name a table of links/],
  [{ a: { ...toPages, MM: 'a b' } }, /needs another name/],
  [
    { a: { ...toPages, MM: 'a_mm', MM_opposite_field: 'books' } },
    /"MM_opposite_field" to name a column of pages/,
  ],
  [{ a: { ...toPages, MM: 'a_mm' }, b: { ...toPages, MM: 'a_mm' } }, /tell its links from those of book.a/],
])('refuses the columns %j', (columns, message) => {
  expect(() => createDatabase({ url: 'sqlite::memory:', tables: { book: { columns } } })).toThrow(message)
})
