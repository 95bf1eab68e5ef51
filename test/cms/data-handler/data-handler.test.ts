import fc from 'fast-check'
import { EventDispatcher } from 'pagewright'
import {
  AfterDatabaseOperationsEvent,
  AfterRecordOperationEvent,
  BeforeRecordOperationEvent,
  DataHandler,
  DataHandlerError,
  ModifyRecordBeforeInsertEvent,
} from 'pagewright/data-handler'
import { beforeAll, expect, it } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { withSite } from './site.ts'

const content = (fields, id = 'NEW1') => ({ tt_content: { [id]: fields } })

const BAD_INPUT = [
  ['an unknown table', { data: { tt_contnet: { NEW1: { pid: 8 } } } }, 'unknown', 'tt_contnet'],
  ['an internal table', { data: { sys_history: { NEW1: { pid: 8 } } } }, 'unknown', 'sys_history'],
  [
    'an unknown field',
    { data: content({ pid: 8, haeder: 'x' }) },
    'unknown',
    'tt_content:NEW1, field "haeder"',
  ],
  ['no pid', { data: content({ header: 'x' }) }, 'invalid', 'tt_content:NEW1, field "pid"'],
  ['a missing page', { data: content({ pid: 999 }) }, 'missing', 'tt_content:NEW1, field "pid"'],
  ['a translated page as pid', { data: content({ pid: 13 }) }, 'invalid', 'tt_content:NEW1, field "pid"'],
  ['long text', { data: content({ header: 'x'.repeat(256) }, 5) }, 'invalid', 'tt_content:5, field "header"'],
  ['a missing record', { data: content({ header: 'x' }, 999) }, 'missing', 'tt_content:999'],
  ['a uid beyond 32 bits', { data: content({}, 2 ** 40) }, 'invalid', `tt_content:${2 ** 40}`],
  ['another pid in an update', { data: content({ pid: 8 }, 5) }, 'invalid', 'tt_content:5, field "pid"'],
  [
    'a workspace field',
    { data: content({ t3ver_wsid: 1 }, 5) },
    'invalid',
    'tt_content:5, field "t3ver_wsid"',
  ],
  [
    'an unknown NEW id',
    { data: content({ records: 'NEWx' }, 5) },
    'missing',
    'tt_content:5, field "records"',
  ],
  [
    'no title',
    { data: { sys_category: { NEW1: { pid: 8 } } } },
    'invalid',
    'sys_category:NEW1, field "title"',
  ],
  ['a NEW id used twice', { data: content({ pid: 8 }, 'NEWgood') }, 'invalid', 'tt_content:NEWgood'],
  [
    'positions that depend on each other',
    { data: { tt_content: { NEW1: { pid: '-NEW2' }, NEW2: { pid: '-NEW1' } } } },
    'missing',
    'tt_content:NEW2, field "pid"',
  ],
  [
    'a copy of translated content to an untranslated page',
    { cmd: content({ copy: 8 }, 5) },
    'invalid',
    'tt_content:5, field "pid"',
  ],
  ['an unknown command', { cmd: content({ remove: 1 }, 5) }, 'unknown', 'tt_content:5'],
  ['delete: false', { cmd: content({ delete: false }, 5) }, 'invalid', 'tt_content:5'],
]

describeEachDatabase('DataHandler', (newUrl) => {
  let url
  beforeAll(async () => {
    url = await newUrl()
  })
  const onSite = (name, test, options) => it(name, () => withSite({ url, ...options }, test))

  onSite(
    'names the place and reason of bad input, and writes nothing',
    async ({ handler, dump, flushed }) => {
      const before = await dump()
      for (const [what, { data, cmd }, reason, place] of BAD_INPUT) {
        const dataHandler = handler()
        const maps = { data: { pages: { NEWgood: { pid: 1, title: 'Good' } }, ...data }, cmd }
        const error = await dataHandler.run(maps).catch((thrown) => thrown)
        expect(error, what).toBeInstanceOf(DataHandlerError)
        expect([error.details.reason, error.message.slice(0, place.length + 1)], what).toEqual([
          reason,
          `${place}:`,
        ])
        expect([dataHandler.errorLog, dataHandler.substNEWwithIDs]).toEqual([[error.message], {}])
      }
      expect([await dump(), flushed]).toEqual([before, []])
    },
  )

  onSite('needs a user', ({ database }) => {
    for (const options of [undefined, {}, { user: {} }, { user: { admin: 'no' } }]) {
      expect(() => new DataHandler(database, options)).toThrow('needs a user')
    }
  })

  onSite('stores and finds awkward text unchanged', async ({ write, column }) => {
    const header = `'"; DROP TABLE pages; -- 100% \\_ ? :x {#a} 😀`
    await write(content({ pid: 8, header }))
    expect(await column('tt_content', 'header', { header })).toEqual([header])
  })

  onSite('ignores a uid among the fields', async ({ write, column }) => {
    const { NEW1 } = await write({
      tt_content: { 7: { uid: 900, header: 'A' }, NEW1: { uid: 901, pid: 8, header: 'A' } },
    })
    expect((await column('tt_content', 'uid', { header: 'A' })).sort((a, b) => a - b)).toEqual([7, NEW1])
    expect(NEW1).not.toBe(901)
  })

  onSite('finds a position that stands later in the map', async ({ write, column }) => {
    const { NEWtop } = await write({
      pages: {
        NEWb: { pid: '-NEWa', title: 'B' },
        NEWa: { pid: 'NEWtop', title: 'A' },
        NEWtop: { pid: 1, title: 'Top' },
      },
    })
    expect(await column('pages', 'slug', { pid: NEWtop })).toEqual(['/top/a', '/top/b'])
  })

  onSite('deletes a reference to a file of the wrong type', async ({ write, column }) => {
    const attached = { uid_foreign: 'NEW1', tablenames: 'tt_content', fieldname: 'image' }
    const { NEW1, NEWgood } = await write({
      ...content({ pid: 8, image: 'NEWtext,NEWgood' }),
      sys_file_reference: {
        NEWtext: { pid: 8, uid_local: 5 },
        NEWgood: { pid: 8, uid_local: 1 },
        NEWdirect: { pid: 8, uid_local: 5, ...attached },
      },
    })
    expect(await column('sys_file_reference', 'uid', { pid: 8 })).toEqual([NEWgood])
    expect(await column('tt_content', 'image', { uid: NEW1 })).toEqual([1])
  })

  onSite(
    "makes translations follow in relations with l10n_mode 'exclude'",
    async ({ write, command, rows, column, database }) => {
      const reference = (uid_local) => ({ pid: 8, uid_local })
      const { NEW1, NEWa } = await write({
        ...content({ pid: 8, logos: 'NEWa' }),
        sys_file_reference: { NEWa: reference(1) },
      })
      await command('tt_content', NEW1, { localize: 1 })
      const [{ uid }] = await rows('tt_content', { l18n_parent: NEW1 })
      const own = { uid_foreign: uid, fieldname: 'logos' }
      const [kept] = await column('sys_file_reference', 'uid', own)

      await write({
        ...content({ logos: ['NEWb', NEWa], topics: [2, 1] }, NEW1),
        sys_file_reference: { NEWb: reference(2) },
      })
      await write(content({ topics: [] }, uid))
      expect(await rows('sys_file_reference', own)).toMatchObject([
        { uid: kept, uid_local: 1, sorting_foreign: 2 },
        { uid_local: 2, sorting_foreign: 1, sys_language_uid: 1 },
      ])
      expect(await rows('tt_content', { uid })).toMatchObject([{ logos: 2, topics: 2 }])
      const links = database.getConnectionForTable('sys_category_record_mm')
      expect(
        await links.count('*', 'sys_category_record_mm', { uid_foreign: uid, fieldname: 'topics' }),
      ).toBe(2)
    },
    {
      tables: {
        tt_content: {
          columns: {
            logos: { type: 'file', l10n_mode: 'exclude' },
            topics: { type: 'category', l10n_mode: 'exclude' },
          },
        },
      },
    },
  )

  onSite('lets commands use the NEW ids of the data map', async ({ handler, column }) => {
    const dataHandler = handler().start(content({ pid: 8, header: 'A' }), content({ copy: 9 }))
    await dataHandler.processDatamap()
    await dataHandler.processCmdmap()
    const [copy] = await column('tt_content', 'uid', { pid: 9 })
    expect(dataHandler.copyMappingArray).toEqual({ tt_content: { [dataHandler.substNEWwithIDs.NEW1]: copy } })
  })

  onSite('keeps a limited user to their tables and page trees', async ({ write, command, column }) => {
    const editor = { user: { tables: ['pages', 'tt_content', 'sys_file_reference'], pages: [2] } }
    await write({ ...content({ pid: 8, header: 'Mine' }), pages: { 13: { title: 'Wir' } } }, editor)
    for (const attempt of [
      () => write(content({ pid: 3 }), editor),
      () => write(content({ header: 'x' }, 7), editor),
      () => write({ sys_category: { NEW1: { pid: 2, title: 'x' } } }, editor),
      () => write(content({ assets: 1 }, 6), editor),
      () => write(content({ sys_language_uid: 1, l18n_parent: 7 }, 6), editor),
      () =>
        write(
          {
            sys_file_reference: {
              NEW1: { pid: 2, uid_local: 1, uid_foreign: 2, tablenames: 'tt_content', fieldname: 'assets' },
            },
          },
          editor,
        ),
      () => command('tt_content', 5, { move: 3 }, editor),
      () => command('tt_content', 7, { copy: 2 }, editor),
      () => command('pages', 8, { delete: 1 }, { user: { tables: ['pages'], pages: [2] } }),
    ]) {
      await expect(attempt()).rejects.toMatchObject({ details: { reason: 'forbidden' } })
    }
    expect(await column('tt_content', 'header', { pid: 8 })).toEqual(['Mine'])
  })

  onSite(
    'undeletes what the same delete took along, and nothing else',
    async ({ command, write, column }) => {
      await command('tt_content', 6, { delete: 1 })
      await command('pages', 2, { delete: 1 })
      await write({ pages: { NEW1: { pid: 1, title: 'About' } } })
      await command('pages', 2, { undelete: 1 })
      expect(await column('pages', 'uid', { pid: 2 })).toEqual([7, 16, 8])
      expect(await column('tt_content', 'uid', { pid: 2 })).toEqual([5, 9])
      expect(await column('pages', 'slug', { uid: [2, 13] })).toEqual(['/about-1', '/ueber-uns'])
    },
  )

  onSite('copies a tree into itself once', async ({ handler, column }) => {
    const dataHandler = Object.assign(handler(), { copyTree: 99 })
    await dataHandler.run({ cmd: { pages: { 3: { copy: 9 } } } })
    expect(await column('pages', 'slug', { title: 'Widget' })).toEqual([
      '/products/widget',
      '/products/widget-1',
    ])
  })

  onSite('numbers copies of copies, within the length of the label', async ({ write, command, column }) => {
    const { NEW1 } = await write(content({ pid: 8, header: 'x'.repeat(255) }))
    await command('tt_content', NEW1, { copy: 8 })
    await command('tt_content', 6, { copy: -6 })
    await command('tt_content', (await column('tt_content', 'uid', { header: 'List (copy 1)' }))[0], {
      copy: 2,
    })
    expect((await column('tt_content', 'header', { pid: 8 }))[0]).toBe(`${'x'.repeat(246)} (copy 1)`)
    expect((await column('tt_content', 'header', { pid: 2 }))[0]).toBe('List (copy 2)')
  })

  onSite(
    'numbers equal slugs without gaps, and keeps a number when saved again',
    async ({ write, column }) => {
      for (let count = 0; count < 30; count++)
        await write({ pages: { NEW1: { pid: 9, title: 'A', slug: '/a' } } })
      const [last] = await column('pages', 'uid', { pid: 9 })
      await write({ pages: { [last]: { slug: '/a' } } })
      const expected = Array.from({ length: 30 }, (_, number) => (number ? `/a-${number}` : '/a'))
      expect((await column('pages', 'slug', { pid: 9 })).reverse()).toEqual(expected)
    },
  )

  onSite('keeps the order however full the gaps get', async ({ write, column }) => {
    const order = []
    const records = {}
    for (const [index, choice] of fc.sample(fc.nat(), { seed: 6, numRuns: 200 }).entries()) {
      const place = choice % Math.min(order.length + 1, 4)
      records[`NEW${index}`] = { pid: place ? `-NEW${order[place - 1]}` : 8, header: index }
      order.splice(place, 0, String(index))
    }
    await write({ tt_content: records })
    expect(await column('tt_content', 'header', { pid: 8 })).toEqual(order)
  })

  onSite(
    'finds room among many records that share a sorting value',
    async ({ write, column }) => {
      const { NEW1 } = await write(content({ pid: -102 }))
      expect((await column('tt_content', 'uid', { pid: 8 })).slice(0, 4)).toEqual([101, 102, NEW1, 103])
    },
    { rows: { tt_content: Array.from({ length: 100 }, (_, index) => ({ uid: 101 + index, pid: 8 })) } },
  )

  onSite(
    'flushes the tags of a change after the outermost commit',
    async ({ database, command, write, flushed }) => {
      await database.transaction(async () => {
        await command('tt_content', 7, { move: 8 })
        expect(flushed).toEqual([])
      })
      expect(flushed.splice(0).sort()).toEqual(['pageId_5', 'pageId_8', 'tt_content', 'tt_content_7'])
      await write({ pages: { 16: { title: 'Leute' } } })
      expect(flushed.sort()).toEqual(['pageId_16', 'pageId_2', 'pageId_7', 'pages', 'pages_16'])
    },
  )

  onSite('logs a failed flush, and keeps the write', async ({ write, column }) => {
    const logged = []
    const cache = { flushByTags: () => Promise.reject(new Error('down')) }
    await write(content({ header: 'Saved' }, 7), {
      cache,
      logger: { error: (message) => logged.push(message) },
    })
    expect([logged, await column('tt_content', 'header', { uid: 7 })]).toEqual([
      [expect.stringContaining('down')],
      ['Saved'],
    ])
  })

  onSite('fires the four events', async ({ write, command, column }) => {
    const events = new EventDispatcher()
    const heard = []
    events.on(BeforeRecordOperationEvent, (event) => {
      if (event.getRecordUid() === 'NEW2') event.stopPropagation()
      if (event.getOperation() === 'delete') event.refuse('Not today.')
    })
    events.on(ModifyRecordBeforeInsertEvent, (event) =>
      event.setRecord({ ...event.getRecord(), header: 'Changed' }),
    )
    events.on(AfterDatabaseOperationsEvent, (event) =>
      heard.push([event.getStatus(), event.getFields().header]),
    )
    events.on(AfterRecordOperationEvent, (event) => heard.push([event.getOperation(), event.getRecordUid()]))

    await write({ tt_content: { NEW1: { pid: 8 }, NEW2: { pid: 8 } } }, { events })
    await expect(command('tt_content', 7, { delete: 1 }, { events })).rejects.toThrow(
      'tt_content:7: Not today.',
    )
    expect(heard).toEqual([
      ['new', 'Changed'],
      ['new', 'NEW1'],
    ])
    expect(await column('tt_content', 'header', { pid: 8 })).toEqual(['Changed'])
  })

  onSite(
    "writes the user's own tables, and removes rows that have no delete flag",
    async ({ write, command, rows }) => {
      const { NEW1 } = await write({ note: { NEW1: { pid: 8, name: 'A b' }, NEW2: { pid: 8, name: 'A b' } } })
      await command('note', NEW1, { delete: 1 })
      expect(await rows('note')).toMatchObject([{ name: 'A b', path: 'a-b-1' }])
    },
    {
      tables: {
        note: {
          columns: { name: { type: 'input' }, path: { type: 'slug', fields: ['name'], unique: 'pid' } },
        },
      },
    },
  )
})
