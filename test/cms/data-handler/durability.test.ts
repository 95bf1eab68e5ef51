import { fork } from 'node:child_process'
import { once } from 'node:events'
import { expect, it, onTestFinished } from 'vitest'
import { DataHandler } from '../../../src/cms/data-handler/index.ts'
import { describeEachDatabase, openDatabase } from '../../support/databases.ts'
import { SLOW } from '../../support/slow.ts'

const AWKWARD_TEXTS = [
  `O'Neil said "hi" \`here\``,
  '100% of a_b',
  'C:\\new\\%\\',
  '😀 👨‍👩‍👧 ü',
  "'; DROP TABLE tt_content; --",
  '? $1 :name {#header} /* */',
]

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const write = (database, data) => new DataHandler(database, { user: { admin: true } }).run({ data })
const read = (database, table) => database.kysely.selectFrom(table).selectAll().execute()

async function readEverything(database) {
  return Promise.all([...database.schema.tables.keys()].map((table) => read(database, table)))
}

/** Gives a function that hands the process its job, and tells how it ended. */
async function startWriter(url) {
  const child = fork(new URL('durability-writer.ts', import.meta.url), [url], {
    execArgv: ['--import', 'tsx'],
  })
  onTestFinished(() => void child.kill('SIGKILL'))
  const exited = once(child, 'exit')
  await Promise.race([once(child, 'message'), exited])
  return async (job) => {
    child.send(job)
    const [code, signal] = await exited
    return signal ?? code
  }
}

describeEachDatabase('DataHandler', (newUrl, dialect) => {
  async function openSite() {
    const url = await newUrl()
    const database = await openDatabase(url)
    const { NEWhome } = await write(database, {
      pages: { NEWhome: { pid: 0, title: 'Home', is_siteroot: 1 } },
    })
    return { url, database, home: NEWhome }
  }

  it('leaves the database as it was when its process is killed in a large run', async () => {
    const { url, database, home } = await openSite()
    const before = await readEverything(database)
    const elements = times(2000, (index) => [`NEW${index}`, { pid: home, bodytext: 'x'.repeat(2000) }])
    const data = { pages: { [home]: { title: 'Changed' } }, tt_content: Object.fromEntries(elements) }

    // The reference index comes after the records, so they have been written by then.
    const run = await startWriter(url)
    expect(await run({ maps: [data], dieAt: 'sys_refindex' })).toBe('SIGKILL')
    expect(await readEverything(database)).toEqual(before)

    await write(database, { tt_content: { NEW1: { pid: home, header: 'The lock is free again' } } })
    expect(await read(database, 'tt_content')).toHaveLength(1)
  })

  it('loses no record and repeats no slug or position with 20 writers in four processes', SLOW, async () => {
    const { url, database, home } = await openSite()
    const data = { pages: { NEWp: { pid: home, title: 'News' } }, tt_content: { NEWc: { pid: 'NEWp' } } }
    const writers = await Promise.all(times(4, () => startWriter(url)))
    expect(await Promise.all(writers.map((run) => run({ maps: times(5, () => data) })))).toEqual([0, 0, 0, 0])

    const pages = (await read(database, 'pages')).filter(({ pid }) => pid === home)
    const slugs = times(20, (index) => (index === 0 ? '/news' : `/news-${index}`))
    expect(pages.map(({ slug }) => slug).sort()).toEqual(slugs.sort())
    expect(new Set(pages.map(({ sorting }) => sorting)).size).toBe(20)
    const content = await read(database, 'tt_content')
    expect(content.map(({ pid }) => pid).sort()).toEqual(pages.map(({ uid }) => uid).sort())
  })

  it.runIf(dialect === 'postgres')(
    'does not read a whole page for each record that it puts there',
    async () => {
      const { database, home } = await openSite()
      const elements = Object.fromEntries(times(200, (index) => [`NEW${index}`, { pid: home }]))
      // The run asks for the top of the page only once, and on an empty page that reads no entry to count.
      await write(database, { tt_content: { NEWfirst: { pid: home } } })
      const entriesRead = await database.transaction(async () => {
        await write(database, { tt_content: elements })
        const result = await database.getConnectionForTable('tt_content').executeQuery(`
        SELECT SUM(pg_stat_get_xact_tuples_returned(indexrelid)) FROM pg_index
        WHERE indrelid = 'tt_content'::regclass`)
        return result.fetchOne()
      })
      expect(entriesRead).toBeGreaterThan(0)
      expect(entriesRead).toBeLessThan(5 * 200)
    },
  )

  it('stores quotes, wildcards, backslashes, emoji and SQL unchanged, and they are found again', async () => {
    const { database, home } = await openSite()
    const elements = AWKWARD_TEXTS.map((text, index) => [
      `NEW${index}`,
      { pid: home, header: text, bodytext: text },
    ])
    await write(database, { tt_content: Object.fromEntries(elements) })

    for (const text of AWKWARD_TEXTS) {
      const query = database.getQueryBuilderForTable('tt_content')
      const result = await query
        .select('header', 'bodytext')
        .from('tt_content')
        .where(
          query.expr().eq('header', query.createNamedParameter(text)),
          query.expr().contains('bodytext', text),
        )
        .executeQuery()
      expect(result.fetchAllAssociative()).toEqual([{ header: text, bodytext: text }])
    }
  })
})
