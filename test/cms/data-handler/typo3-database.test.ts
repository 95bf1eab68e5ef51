import { hash } from 'node:crypto'
import { DataHandler, rebuildReferenceIndex } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createRecordSync, parseOperations } from 'pagewright/sync'
import { describe, expect, it, onTestFinished } from 'vitest'
import { describeEachDatabase } from '../../support/databases.ts'
import { createProject } from '../../support/project.ts'
import { makeTypo3Database, typo3Column, typo3Table } from '../../support/typo3-database.ts'

const user = { admin: true, uid: 7 }

async function openTypo3(url, statements = [], tables = undefined) {
  const database = createDatabase({ url: await makeTypo3Database(url, statements), tables })
  onTestFinished(() => database.close())
  const rows = (table, where = {}) =>
    database.kysely
      .selectFrom(table)
      .selectAll()
      .where(({ and }) => and(where))
      .execute()
  const run = async (maps, options) => {
    const handler = new DataHandler(database, { user, ...options })
    return { ...(await handler.run(maps)), copies: handler.copyMappingArray }
  }
  return {
    database,
    rows,
    row: async (table, uid) => (await rows(table, { uid }))[0],
    write: (data, options) => run({ data }, options),
    command: (table, uid, commands, options) => run({ cmd: { [table]: { [uid]: commands } } }, options),
    /** The index without the hashes that each program makes up for itself, and without the files, which SQL wrote. */
    index: async () =>
      (await rows('sys_refindex'))
        .filter(({ tablename }) => !['sys_file', 'sys_file_metadata'].includes(tablename))
        .map(({ hash, softref_id, ...entry }) => JSON.stringify([entry, softref_id.replace(/^\w{32}/, '')]))
        .sort(),
  }
}

const openFile = (statements) => openTypo3(`sqlite:${createProject()}/typo3.sqlite`, statements)

describeEachDatabase("DataHandler on TYPO3's database", (newUrl, dialect) => {
  it('builds the reference index that TYPO3 has built', async () => {
    const { database, index } = await openTypo3(await newUrl())
    const recorded = await index()
    expect(recorded).toHaveLength(224)
    await database.kysely.deleteFrom('sys_refindex').execute()
    await rebuildReferenceIndex(database)
    expect(await index()).toEqual(recorded)
  })

  it('creates, copies, moves, translates, deletes and restores, and keeps the index right', async () => {
    const { database, index, row, rows, write, command } = await openTypo3(await newUrl(), [
      'alter table pages drop column og_image',
      ...['tx_note CLOB', 'tx_bytes BLOB', 'tx_day DATE', 'tx_since TIMESTAMP null'].map(
        (column) => `alter table tt_content add ${typo3Column(dialect, column)}`,
      ),
    ])
    const own = { tx_note: 'Kept', tx_bytes: 'a\\b ü', tx_day: '2026-03-29', tx_since: '2026-01-02 03:04:05' }
    const made = await write({
      pages: { NEW1: { pid: 1, title: 'Shop', categories: [2] } },
      tt_content: {
        NEW2: { pid: 'NEW1', header: 'Lamps', header_link: 't3://page?uid=2', image: ['NEW3'], ...own },
        1: { categories: [2] },
      },
      sys_file_reference: { NEW3: { pid: 'NEW1', uid_local: 1 } },
    })
    expect(await row('pages', made.NEW1)).toMatchObject({
      ...{
        uid: 124,
        slug: '/shop',
        fe_group: '0',
        l10n_diffsource: '',
        l10n_state: null,
        sitemap_priority: 0.5,
      },
      ...{ perms_userid: 7, perms_user: 31, perms_group: 27 },
    })

    await database.kysely
      .updateTable('tt_content')
      .set({ tx_bytes: Buffer.from([255, 0]) })
      .where('uid', '=', 80)
      .execute()
    const { copies } = await command('pages', 22, { copy: 1 })
    const [source, copy] = [await row('tt_content', 100), await row('tt_content', copies.tt_content[100])]
    expect(source.l18n_diffsource).toContain('<\\/em>')
    expect(copy).toMatchObject({
      l18n_diffsource: source.l18n_diffsource,
      l18n_parent: copies.tt_content[80],
    })
    expect([...(await row('tt_content', copies.tt_content[80])).tx_bytes]).toEqual([255, 0])

    await command('pages', made.NEW1, { localize: 1 })
    const translation = (await command('tt_content', made.NEW2, { localize: 1 })).copies.tt_content[made.NEW2]
    expect(await row('tt_content', translation)).toMatchObject(own)
    await command('tt_content', made.NEW2, { move: 5 })
    await command('pages', 5, { delete: 1 })
    expect(await rows('sys_refindex', { tablename: 'tt_content', recuid: made.NEW2 })).toEqual([])
    await command('pages', 5, { undelete: 1 })
    expect(await row('tt_content', translation)).toMatchObject({ pid: 5, deleted: 0 })

    const kept = await index()
    await database.kysely.deleteFrom('sys_refindex').execute()
    await rebuildReferenceIndex(database)
    expect(kept).toEqual(await index())
  })

  it('writes and drafts links in a table whose rows have a uid', async () => {
    const numbers = ['uid_local', 'uid_foreign', 'sorting', 'sorting_foreign', 'tx_related']
    const columns = numbers.map((name) => `${name} INTEGER not null default 0`)
    const { rows, write } = await openTypo3(
      await newUrl(),
      [
        `alter table tt_content add ${columns.pop()}`,
        typo3Table(dialect, 'tx_related_mm', ['uid', ...columns]),
      ],
      { tt_content: { columns: { tx_related: { type: 'group', allowed: 'pages', MM: 'tx_related_mm' } } } },
    )
    await write({ tt_content: { 51: { tx_related: [2, 3] } } })
    await write({ tt_content: { 51: { header: 'Soon' } } }, { workspace: 1 })
    const [draft] = await rows('tt_content', { t3ver_oid: 51 })
    for (const uid_local of [51, draft.uid]) {
      const links = await rows('tx_related_mm', { uid_local })
      expect(links.map(({ uid_foreign }) => uid_foreign).sort()).toEqual([2, 3])
    }
  })
})

describe("DataHandler on TYPO3's SQLite file", () => {
  it('translates as TYPO3 did, and notes the values of the original', async () => {
    const { database, row, command, write } = await openFile([
      'delete from tt_content where uid = 100',
      'delete from sys_file_reference where uid = 29',
    ])
    const recorded = await (await openFile()).row('tt_content', 100)
    const uid = (await command('tt_content', 80, { localize: 1 })).copies.tt_content[80]
    const noted = async () => JSON.parse((await row('tt_content', uid)).l18n_diffsource)
    expect(await noted()).toEqual(JSON.parse(recorded.l18n_diffsource))
    const types = 'select distinct typeof(l18n_diffsource) from tt_content'
    expect((await database.getConnectionForTable('pages').executeQuery(types)).fetchFirstColumn()).toEqual([
      'blob',
    ])

    await write({ tt_content: { 80: { header: 'Below', subheader: 'More' } } })
    await write({ tt_content: { [uid]: { header: 'Unten' } } })
    expect(await noted()).toMatchObject({ header: 'Below', subheader: '' })
  })

  it('lets a translated page follow its original until it has a value of its own', async () => {
    const { row, rows, command, write } = await openFile()
    const uid = (await command('pages', 24, { localize: 1 })).copies.pages[24]
    expect((await row('pages', uid)).l10n_state).toBe((await row('pages', 121)).l10n_state)

    await write({ pages: { [uid]: { author: 'Eva', endtime: 2_000_000_000 } } })
    await write({
      pages: { 24: { author: 'Ann', nav_hide: 1, endtime: 1_900_000_000, media: ['NEW1'] } },
      sys_file_reference: { NEW1: { pid: 24, uid_local: 1 } },
    })
    expect(await row('pages', uid)).toMatchObject({
      author: 'Eva',
      nav_hide: 1,
      endtime: 2_000_000_000,
      media: 1,
    })
    expect(await rows('sys_file_reference', { tablenames: 'pages', uid_foreign: uid })).toMatchObject([
      { uid_local: 1, sys_language_uid: 1 },
    ])

    await write({ pages: { [uid]: { l10n_state: { author: 'parent' } } } })
    const { author, l10n_state } = await row('pages', uid)
    expect([author, JSON.parse(l10n_state)]).toMatchObject(['Ann', { author: 'parent', endtime: 'custom' }])
  })

  it("writes the history in TYPO3's form", async () => {
    const { rows, command, write } = await openFile()
    const { NEW1: uid } = await write({ tt_content: { NEW1: { pid: 2, header: 'A' } } })
    await write({ tt_content: { [uid]: { header: 'B' } } })
    await command('tt_content', uid, { move: 3 })
    await command('tt_content', uid, { delete: 1 })
    const entries = await rows('sys_history', { tablename: 'tt_content', recuid: uid })
    expect(
      entries.map(({ actiontype, history_data }) => [actiontype, JSON.parse(history_data)]),
    ).toMatchObject([
      [1, { uid, pid: 2, header: 'A' }],
      [2, { oldRecord: { header: 'A' }, newRecord: { header: 'B' } }],
      [3, { oldPageId: 2, newPageId: 3 }],
      [4, null],
    ])
    const correlation_id = expect.stringMatching(`^0400\\$[\\da-f]{32}:${hash('md5', `tt_content:${uid}`)}$`)
    for (const entry of entries) expect(entry).toMatchObject({ usertype: 'BE', userid: 7, correlation_id })
  })

  it('notes in the index when a record shows, and keeps the entries that only TYPO3 can make', async () => {
    const { database, rows, command, write } = await openFile([
      "insert into sys_refindex (hash, tablename, recuid, field, ref_table, ref_uid) values ('x', 'tt_content', 80, 'tx_tags', 'tx_tag', 1)",
    ])
    const entries = () => rows('sys_refindex', { tablename: 'tt_content', recuid: 80 })
    const before = await entries()
    await write({ tt_content: { 80: { header: 'Changed' } } })
    await rebuildReferenceIndex(database)
    expect(await entries()).toEqual(before)

    await write({ tt_content: { 80: { endtime: 2_000_000_000 } }, sys_file_reference: { 1: { hidden: 1 } } })
    expect(await entries()).toContainEqual(
      expect.objectContaining({ field: 'image', endtime: 2e9, ref_hidden: 1 }),
    )
    await command('tt_content', 80, { delete: 1 })
    expect(await entries()).toEqual([])
  })

  it("copies the files of an extension's column, and deletes the records of its table with their page", async () => {
    const columns = ['uid', 'pid INTEGER', 'deleted INTEGER default 0', 'photo INTEGER default 0']
    const { row, rows, command, write } = await openFile([
      typo3Table('sqlite', 'tx_shop_item', columns),
      'insert into tx_shop_item (pid, photo) values (20, 1)',
      'alter table tt_content add tx_icon INTEGER not null default 0',
      'insert into tt_content (uid, pid, tx_icon) values (500, 20, 1)',
      `insert into sys_file_reference (pid, uid_local, uid_foreign, tablenames, fieldname)
        values (20, 1, 500, 'tt_content', 'tx_icon'), (20, 2, 1, 'tx_shop_item', 'photo')`,
    ])
    const { copies } = await command('pages', 20, { copy: 1 })
    expect(await rows('sys_file_reference', { pid: copies.pages[20] })).toMatchObject([
      { fieldname: 'tx_icon', uid_foreign: copies.tt_content[500] },
    ])
    await command('pages', 20, { delete: 1 })
    expect(await rows('tx_shop_item')).toMatchObject([{ deleted: 1 }])
    await command('pages', 20, { undelete: 1 })
    expect(await row('tx_shop_item', 1)).toMatchObject({ deleted: 0 })
    for (const table of ['tx_shop_item', 'be_users']) {
      await expect(write({ [table]: { NEW1: { pid: 0 } } })).rejects.toThrow('known only from the database')
    }
  })

  it('refuses what a column of TYPO3 cannot hold, or a column that it lacks', async () => {
    const { write } = await openFile(['alter table pages drop column seo_title'])
    await expect(write({ pages: { 2: { url: 'x'.repeat(256) } } })).rejects.toThrow('255')
    await expect(write({ pages: { 2: { seo_title: 'Us' } } })).rejects.toThrow("TYPO3's database lacks it")
  })

  it('drafts a delete as TYPO3 does, and publishes it', async () => {
    const { database, row, rows, command, write } = await openFile()
    const drafts = () => rows('tt_content', { t3ver_oid: 80 })
    await command('tt_content', 80, { delete: 1 }, { workspace: 1 })
    expect(await drafts()).toMatchObject([{ t3ver_state: 2, deleted: 0 }])
    await command('tt_content', 80, { undelete: 1 }, { workspace: 1 })
    expect(await rows('tt_content', { t3ver_oid: 100 })).toMatchObject([{ t3ver_state: 0 }])
    await command('tt_content', 80, { delete: 1 }, { workspace: 1 })
    await write({ tt_content: { 51: { header: 'Soon' } } }, { workspace: 1 })
    await new DataHandler(database, { user, workspace: 1 }).publish()
    expect([await drafts(), await row('tt_content', 80), await row('tt_content', 51)]).toMatchObject([
      [],
      { deleted: 1 },
      { header: 'Soon' },
    ])
  })

  it("does not publish the stage that TYPO3's editors have given a draft", async () => {
    const { database, row, write } = await openFile()
    const { NEW1 } = await write(
      { tt_content: { 51: { header: 'Soon' }, NEW1: { pid: 2 } } },
      { workspace: 1 },
    )
    await database.kysely
      .updateTable('tt_content')
      .set({ t3ver_stage: -10 })
      .where('t3ver_wsid', '=', 1)
      .execute()
    await new DataHandler(database, { user, workspace: 1 }).publish()
    for (const uid of [51, NEW1]) {
      expect(await row('tt_content', uid)).toMatchObject({ t3ver_wsid: 0, t3ver_stage: 0 })
    }
  })

  it('gives a synced file the hashes by which TYPO3 finds it', async () => {
    const { database, row } = await openFile()
    await database.migrate()
    const sync = createRecordSync({ database, storage: createProject() })
    const data = { name: 'images/notes.txt', fileData: 'SGk=' }
    const [{ uid }] = await sync.run(
      parseOperations('PATCH', { table: 'sys_file', remoteId: 'f' }, { data }),
      user,
    )
    expect(await row('sys_file', uid)).toMatchObject({
      identifier_hash: hash('sha1', '/images/notes.txt'),
      folder_hash: (await row('sys_file', 1)).folder_hash,
      metadata: 1,
    })
  })
})
