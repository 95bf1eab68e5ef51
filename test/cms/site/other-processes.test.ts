import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { Redis } from 'ioredis'
import { createPagewright } from 'pagewright'
import { DataHandler } from 'pagewright/data-handler'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createGate } from '../../cache/gate.ts'
import { describeEachDatabase, openDatabase } from '../../support/databases.ts'
import { createProject } from '../../support/project.ts'
import { describeWithRedis, startRedis } from '../../support/redis.ts'
import { BARE_PAGE } from '../../support/site.ts'

const SOON = { timeout: 20_000 }
const SETUP = `${BARE_PAGE}page.10 < styles.content.get\ntt_content = TEXT\ntt_content.field = header`
const HIDE = { tt_content: { 1: { hidden: 1 } } }

const newFile = () => `sqlite:${join(createProject(), 'site.sqlite')}`
const save = (database, data) => new DataHandler(database, { user: { admin: true } }).run({ data })
const rowsOfLog = async (database) =>
  (
    await database.getConnectionForTable('pages').executeQuery('SELECT uid FROM pagewright_changes')
  ).fetchAllAssociative()

async function fill(url) {
  const database = await openDatabase(url)
  await save(database, {
    pages: { NEW1: { pid: 0, title: 'Home', hidden: 0 } },
    tt_content: { NEW2: { pid: 'NEW1', header: 'Offer' } },
  })
  return database
}

/** A site with a connection and a cache of its own, as another process has. */
function startServer(url, cache = undefined) {
  const database = createDatabase({ url })
  const pw = createPagewright({
    root: createProject(),
    mode: 'production',
    cache,
    logger: { warn() {}, error() {} },
  })
  const site = createSite({ database, pagewright: pw, setup: { text: SETUP } })
  const stop = () => Promise.all([site.close(), pw.cache.close(), database.close()])
  onTestFinished(stop)
  return { database, cache: pw.cache, stop, get: async () => (await site.render('/')).body }
}

/** Changes a record behind the cache's back, so that a hit shows. */
const scribble = (database) =>
  database.getConnectionForTable('tt_content').update('tt_content', { header: 'Scribbled' }, { uid: 1 })

describeEachDatabase('a site with a memory cache', (newUrl) => {
  it('flushes what another connection commits, and nothing else', async () => {
    const url = await newUrl()
    const [writer, server] = [await fill(url), startServer(url)]
    expect(await server.get()).toBe('Offer')
    await server.cache.set('other', 'kept', { tags: ['weather'] })
    await server.cache.set('witness', 'there', { tags: ['tt_content_1'] })
    await writer.transaction(async () => {
      await save(writer, { pages: { 1: { title: 'Start' } } })
      await save(writer, HIDE)
    })
    // No request is needed for it.
    await expect.poll(() => server.cache.get('witness'), SOON).toBeUndefined()
    expect([await server.get(), await server.cache.get('other')]).toEqual(['', 'kept'])
    expect(await rowsOfLog(writer)).toHaveLength(2)
  })

  it('flushes everything when the log has lost its place, which keeps 1,000 commits', async () => {
    const url = await newUrl()
    const [writer, server] = [await fill(url), startServer(url)]
    await server.get()
    await scribble(writer)
    const restarted = await openDatabase(url)
    await restarted.transaction(async () => {
      const rows = Array.from({ length: 1100 }, (_, n) => `('${n}', '[]')`)
      await restarted
        .getConnectionForTable('pages')
        .executeStatement(`INSERT INTO pagewright_changes (token, tags) VALUES ${rows}`)
      await save(restarted, { sys_category: { NEW1: { pid: 0, title: 'Unrelated' } } })
    })
    expect(await rowsOfLog(writer)).toHaveLength(1000)
    await expect.poll(server.get, SOON).toBe('Scribbled')
  })
})

it('shows the change of a process that has ended, to the first request after it', async () => {
  const url = newFile()
  await fill(url)
  const server = startServer(url)
  expect(await server.get()).toBe('Offer')
  await server.cache.set('witness', 'there', { tags: ['tt_content_1'] })
  await promisify(execFile)(process.execPath, [
    '--import',
    'tsx',
    join(import.meta.dirname, 'other-writer.ts'),
    url,
  ])
  await expect.poll(() => server.cache.get('witness'), SOON).toBeUndefined()
  expect(await server.get()).toBe('')
})

it('shows at once what a DataHandler without a cache writes in the same process', async () => {
  const server = startServer('sqlite::memory:')
  await server.database.migrate()
  await save(server.database, { pages: { NEW1: { pid: 0, title: 'Home', hidden: 0 } } })
  expect(await server.get()).toBe('')
  await save(server.database, { tt_content: { NEW1: { pid: 1, header: 'Offer' } } })
  expect(await server.get()).toBe('Offer')
})

it('answers from the cache while a write is open, and logs nothing of one that is rolled back', async () => {
  const [url, gate] = [newFile(), createGate()]
  const [writer, server] = [await fill(url), startServer(url)]
  await server.get()
  const write = server.database.transaction(async () => {
    await save(server.database, HIDE)
    await gate.pass()
    throw new Error('Undo')
  })
  await gate.reached
  expect(await server.get()).toBe('Offer')
  gate.open()
  await expect(write).rejects.toThrow('Undo')
  expect(await rowsOfLog(writer)).toHaveLength(1)
})

it('stops asking while it has no requests, and catches up before the next', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  const url = newFile()
  const [writer, server] = [await fill(url), startServer(url)]
  await server.get()
  vi.setSystemTime(Date.now() + 11 * 60_000)
  const asked = vi.fn()
  server.database.onQuery(asked)
  await vi.advanceTimersByTimeAsync(2000)
  expect(asked).not.toHaveBeenCalled()
  await save(writer, HIDE)
  expect(await server.get()).toBe('')
})

it('works with a database of release 0.1.0, and follows it once it is migrated', async () => {
  const url = newFile()
  cpSync(new URL('../../stored/0.1.0/site.sqlite', import.meta.url), url.slice('sqlite:'.length))
  const [server, writer] = [startServer(url), createDatabase({ url })]
  onTestFinished(() => writer.close())
  await server.get()
  const { NEW1 } = await save(server.database, { tt_content: { NEW1: { pid: 1, header: 'Before' } } })
  expect(await server.get()).toContain('Before')
  await writer.migrate()
  await save(writer, { tt_content: { [NEW1]: { header: 'After' } } })
  await expect.poll(server.get, SOON).toContain('After')
})

describeWithRedis('a site with Redis', () => {
  it('makes good at its start what was changed while no site ran, and keeps the rest', async () => {
    const [url, redis] = [newFile(), await startRedis()]
    const [writer, first] = [await fill(url), startServer(url, { redis: redis.url })]
    await first.get()
    await first.stop()
    await scribble(writer)
    const second = startServer(url, { redis: redis.url })
    expect(await second.get()).toBe('Offer')
    await second.stop()
    await save(writer, HIDE)
    expect(await startServer(url, { redis: redis.url }).get()).toBe('')
  })

  it('never shows a record again that an older snapshot has, even where INFO is not allowed', async () => {
    const options = ['--rename-command', 'INFO', '']
    const [url, redis] = [newFile(), await startRedis(undefined, { options })]
    const client = await connectWithoutInfo(redis)
    const [writer, server] = [await fill(url), startServer(url, { redis: client })]
    await server.get()
    await server.cache.set('probe', 'back')
    await client.save()
    await save(writer, HIDE)
    await expect.poll(server.get, SOON).toBe('')
    await redis.kill()
    expect(await server.get()).toBe('')
    await expect.poll(() => server.cache.get('probe'), SOON).toBeUndefined()
    await startRedis(redis.port, { dir: redis.dir, options })
    const shown = new Set()
    await expect
      .poll(async () => shown.add(await server.get()) && server.cache.get('probe'), SOON)
      .toBe('back')
    expect([...shown.add(await server.get())]).toEqual([''])
  })
})

async function connectWithoutInfo({ url }) {
  const client = new Redis(url, {
    enableReadyCheck: false,
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
  })
  onTestFinished(() => client.disconnect())
  await once(
    client.on('error', () => {}),
    'ready',
  )
  return client
}
