import { chmodSync, copyFileSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { describe, expect, it, onTestFinished } from 'vitest'
import { openDatabase } from '../../support/databases.ts'
import { BARE_PAGE } from '../../support/site.ts'

const isRoot = process.getuid() === 0

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pagewright #1 100% ?'))
  onTestFinished(() => {
    chmodSync(folder, 0o700)
    rmSync(folder, { recursive: true })
  })
  return folder
}

/** Root may write anywhere. */
async function asVisitor(work) {
  if (isRoot) process.seteuid('nobody')
  try {
    return await work()
  } finally {
    if (isRoot) process.seteuid(0)
  }
}

/** The ways in which a database gets into an image. */
const SHIPPED = {
  'a backup': ({ connection }, to) => connection.executeQuery('VACUUM INTO ?', [to]),
  'a file in WAL mode': ({ database, from }, to) => database.close().then(() => copyFileSync(from, to)),
  'a file with its log': ({ from }, to) => copy(from, to, ['', '-wal']),
  'a file with its log and index': ({ from }, to) => copy(from, to, ['', '-wal', '-shm']),
}

function copy(from, to, suffixes) {
  for (const suffix of suffixes) copyFileSync(from + suffix, to + suffix)
}

async function ship(kind, title, to) {
  const from = join(newFolder(), 'build.db')
  const database = await openDatabase(`sqlite:${from}`)
  const connection = database.getConnectionForTable('pages')
  await connection.insert('pages', { title, hidden: 0 })
  await SHIPPED[kind]({ database, connection, from }, to)
}

function restrict(folder, fileMode, folderMode) {
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), fileMode)
  chmodSync(folder, folderMode)
}

const titlesIn = async (database) =>
  (await database.getConnectionForTable('pages').select(['title'], 'pages')).fetchFirstColumn()

describe('read-only SQLite', () => {
  it.each([
    ...Object.keys(SHIPPED).map((kind) => [kind, 'file and folder', 0o444, 0o555]),
    ['a backup', 'folder', 0o666, 0o555],
    ['a file in WAL mode', 'folder', 0o666, 0o555],
    ['a backup', 'file', 0o444, 0o777],
    ['a file in WAL mode', 'file', 0o444, 0o777],
  ])('reads %s with a read-only %s, and says why it cannot write', async (kind, _, fileMode, folderMode) => {
    const folder = newFolder()
    await ship(kind, 'Home', join(folder, 'site.db'))
    restrict(folder, fileMode, folderMode)
    const database = createDatabase({ url: `sqlite:${folder}/site.db` })
    const write = () => database.getConnectionForTable('pages').insert('pages', { title: 'New' })
    await asVisitor(async () => {
      await database.migrate()
      await expect(write()).rejects.toThrow('The SQLite file or its folder is read-only')
      await expect(database.transaction(write)).rejects.toThrow('The SQLite file or its folder is read-only')
      expect(await titlesIn(database)).toEqual(['Home'])
      await database.close()
    })
  })

  it('lets migrate() pass with a warning where only what format 2 has added is missing', async () => {
    const folder = newFolder()
    copyFileSync(new URL('../../stored/0.1.0/site.sqlite', import.meta.url), join(folder, 'site.db'))
    restrict(folder, 0o444, 0o555)
    const warnings = []
    const migrate = async (tables) => {
      const logger = { warn: (message) => warnings.push(message), error() {} }
      const database = createDatabase({ url: `sqlite:${folder}/site.db`, tables, logger })
      await asVisitor(() => database.migrate().finally(() => database.close()))
    }
    await migrate()
    await expect(migrate({ pages: { columns: { teaser: { type: 'text' } } } })).rejects.toThrow('read-only')
    expect(warnings).toEqual([expect.stringContaining('stays at format 1')])
  })

  it('is enough for a site', async () => {
    const folder = newFolder()
    await ship('a file in WAL mode', 'Home', join(folder, 'site.db'))
    restrict(folder, 0o444, 0o555)
    const database = createDatabase({ url: `sqlite:${folder}/site.db` })
    onTestFinished(() => database.close())
    const setup = { text: `${BARE_PAGE}page.10 = TEXT\npage.10.field = title` }
    const site = createSite({ root: folder, database, setup, mode: 'production' })
    expect((await asVisitor(() => site.render('/'))).body).toBe('Home')
  })

  it('sees a file that its owner has replaced', async () => {
    const folder = newFolder()
    await ship('a file in WAL mode', 'Old', join(folder, 'site.db'))
    await ship('a file in WAL mode', 'New', join(folder, 'next.db'))
    restrict(folder, 0o444, 0o555)
    const database = createDatabase({ url: `sqlite:${folder}/site.db` })
    onTestFinished(() => database.close())
    expect(await asVisitor(() => titlesIn(database))).toEqual(['Old'])
    chmodSync(folder, 0o755)
    renameSync(join(folder, 'next.db'), join(folder, 'site.db'))
    chmodSync(folder, 0o555)
    expect(await asVisitor(() => titlesIn(database))).toEqual(['New'])
  })

  it('reports a file that is missing in a read-only folder', async () => {
    const folder = newFolder()
    chmodSync(folder, 0o555)
    const database = createDatabase({ url: `sqlite:${folder}/site.db` })
    await expect(asVisitor(() => titlesIn(database))).rejects.toMatchObject({ code: 9021 })
  })
})
