import { createCache } from 'pagewright/cache'
import { expect, it, onTestFinished } from 'vitest'
import { describeWithRedis, startEndpoint, startRedis, tell } from '../support/redis.ts'

const SOON = { timeout: 20_000 }

function connect({ url }) {
  const cache = createCache({ redis: url }, { warn() {}, error() {} })
  onTestFinished(() => cache.close())
  return cache
}

/** Waits until the cache works again, and fails if it gives the old value meanwhile. */
async function expectNeverOld(cache) {
  const seen = new Set()
  const look = async () => {
    seen.add(await cache.remember('news', { tags: ['news'] }, () => 'new'))
    return cache.get('news')
  }
  await expect.poll(look, SOON).toBeDefined()
  expect([...seen]).toEqual(['new'])
}

describeWithRedis('a flush that Redis has missed', () => {
  it('is repeated for other processes, without a request to the one that failed', async () => {
    const redis = await startRedis()
    const endpoint = await startEndpoint(redis)
    const [here, there] = [connect(endpoint), connect(redis)]
    await here.set('news', 'old', { tags: ['news'] })
    await here.set('other', 'kept')
    endpoint.leadTo(undefined)
    await expect(here.flushByTag('news')).rejects.toMatchObject({ code: 8008 })
    expect(await there.get('news')).toBe('old')
    endpoint.leadTo(redis)
    await expect.poll(() => there.get('news'), SOON).toBeUndefined()
    expect(await there.get('other')).toBe('kept')
  })

  it('keeps its process from reading for as long as Redis refuses it', async () => {
    const redis = await startRedis()
    const cache = connect(redis)
    await cache.set('news', 'old', { tags: ['news'] })
    await tell(redis, 'ACL', 'SETUSER', 'default', '-unlink')
    await expect(cache.flushByTag('news')).rejects.toMatchObject({ code: 8008 })
    expect(await connect(redis).get('news')).toBe('old')
    expect(await cache.get('news')).toBeUndefined()
    await tell(redis, 'ACL', 'SETUSER', 'default', '+unlink')
    await expectNeverOld(cache)
  })

  it('is not undone by a restart from an older snapshot', async () => {
    const redis = await startRedis()
    const cache = connect(redis)
    await cache.set('news', 'old', { tags: ['news'] })
    await tell(redis, 'SAVE')
    await cache.flushByTag('news')
    await cache.close()
    await redis.kill()
    await startRedis(redis.port, redis)
    expect(await tell(redis, 'EXISTS', 'pagewright:entry:news')).toBe(1)
    await expectNeverOld(connect(redis))
  })

  it('is not undone by a failover to a replica that was behind, and the next one reaches the new primary', async () => {
    const first = await startRedis(undefined, { options: ['--repl-diskless-sync-delay', '0'] })
    const endpoint = await startEndpoint(first)
    const cache = connect(endpoint)
    const second = await startRedis(undefined, { options: ['--replicaof', '127.0.0.1', String(first.port)] })
    await expect.poll(() => tell(second, 'INFO', 'replication'), SOON).toContain('master_link_status:up')
    await cache.set('news', 'old', { tags: ['news'] })
    await expect.poll(() => tell(second, 'EXISTS', 'pagewright:entry:news'), SOON).toBe(1)
    await tell(second, 'REPLICAOF', 'NO', 'ONE')
    await cache.flushByTag('news')
    await tell(first, 'REPLICAOF', '127.0.0.1', second.port)
    endpoint.leadTo(second)

    await cache.flushByTag('other')
    await expectNeverOld(cache)
    expect(await connect(second).get('news')).toBe('new')
  })

  it('spares the entries of release 0.1.0, which name no server, until Redis restarts', async () => {
    const redis = await startRedis()
    const text = JSON.stringify({ version: 1, tags: [], expires: Date.now() + 60_000, value: 'old' })
    await tell(redis, 'HSET', 'pagewright:entry:news', 'text', text, 'tags', '["all"]')
    await tell(redis, 'ZADD', 'pagewright:tag:all', Date.now() + 60_000, 'news')
    expect(await connect(redis).get('news')).toBe('old')
    await tell(redis, 'SAVE')
    await redis.kill()
    await expectNeverOld(connect(await startRedis(redis.port, redis)))
  })
})
