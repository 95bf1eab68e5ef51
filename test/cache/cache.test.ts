import { Redis } from 'ioredis'
import { createCache, MemoryStore } from 'pagewright/cache'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { describeWithRedis, startRedis } from '../support/redis.ts'
import { thrownBy } from '../support/thrown-by.ts'
import { createGate } from './gate.ts'

function connect(options, logger = undefined) {
  const cache = createCache(options, logger)
  onTestFinished(() => cache.close())
  return cache
}

function behavesAsCache(create) {
  it('keeps values until their key, a tag or everything is flushed', async () => {
    const cache = await create()
    const all = () => Promise.all(['a', 'b', 'c', 'd'].map((key) => cache.get(key)))
    await cache.set('a', { text: 'ü😀\0"' })
    await cache.set('b', 0, { tags: ['x/😀', 'y'] })
    await cache.set('c', null, { tags: ['z'] })
    await cache.set('d', '', { tags: ['all'] })
    expect(await all()).toEqual([{ text: 'ü😀\0"' }, 0, null, ''])
    await cache.delete('a')
    await cache.flushByTags(['x/😀', 'all'])
    expect(await all()).toEqual([undefined, undefined, null, undefined])
    await cache.flush()
    expect(await cache.get('c')).toBeUndefined()
  })

  it('forgets a value after its lifetime', async () => {
    const cache = await create()
    await cache.set('a', 1, { ttl: 60 })
    vi.setSystemTime(Date.now() + 61_000)
    onTestFinished(() => vi.useRealTimers())
    expect(await cache.get('a')).toBeUndefined()
  })

  it('renders once for simultaneous misses, and gives each caller a copy', async () => {
    const cache = await create()
    const render = vi.fn(async () => ({ n: 1 }))
    const values = await Promise.all(Array.from({ length: 50 }, () => cache.remember('a', {}, render)))
    expect(render).toHaveBeenCalledOnce()
    expect(new Set(values).size).toBe(50)
    expect(values[49]).toEqual({ n: 1 })
  })

  it('rejects all who wait for a failed render, and stores nothing', async () => {
    const cache = await create()
    const fail = () => cache.remember('a', {}, () => Promise.reject(new Error('down')))
    const results = await Promise.allSettled([fail(), fail()])
    expect(results.map(({ reason }) => reason.message)).toEqual(['down', 'down'])
    expect(await cache.remember('a', {}, () => 'up')).toBe('up')
  })

  it.each([
    ['a tag that it adds later', (cache) => cache.flushByTag('late'), undefined],
    ['its key', (cache) => cache.delete('a'), undefined],
    ['everything', (cache) => cache.flush(), undefined],
    ['another tag', (cache) => cache.flushByTag('other'), 'old'],
  ])('heeds a flush of %s during a render', async (_, flush, stored) => {
    const cache = await create()
    await cache.remember('a', {}, async (rules) => {
      await flush(cache)
      rules.addTags(['late'])
      return 'old'
    })
    expect(await cache.get('a')).toBe(stored)
  })

  it('stores nothing from a render that outlasts the memory of its flush', async () => {
    const cache = await create()
    await cache.remember('a', { tags: ['news'] }, async () => {
      await cache.flushByTag('news')
      await cache.flushByTags(Array.from({ length: 10_001 }, (_, n) => `t${n}`))
      return 'old'
    })
    expect(await cache.get('a')).toBeUndefined()
    await cache.remember('a', { tags: ['news'] }, () => 'new')
    expect(await cache.get('a')).toBe('new')
  })

  it('does not deadlock on a key inside itself, or on two inside each other', async () => {
    const cache = await create()
    const nest = (outer, inner) =>
      cache.remember(outer, {}, async () => `(${await cache.remember(inner, {}, () => inner)})`)
    expect(await nest('a', 'a')).toBe('(a)')
    expect(await Promise.all([nest('b', 'c'), nest('c', 'b')])).toEqual(['((b))', '(b)'])
  })
}

describe('in memory', () => {
  behavesAsCache(() => createCache())

  it('stays within its bytes, its index of tags too', async () => {
    const store = new MemoryStore({ maxBytes: 100_000 })
    const cache = createCache({ store })
    for (let n = 0; n < 2000; n++) await cache.set(`k${n}`, 'x'.repeat(1000), { tags: [`t${n}`] })
    await cache.set('huge', 'x'.repeat(100_000), { tags: ['huge'] })
    expect(store.usage.bytes).toBeLessThanOrEqual(100_000)
    expect(store.usage.tags).toBe(store.usage.entries * 2 + 1)
    expect(await cache.get('k1999')).toHaveLength(1000)
    expect([await cache.get('k0'), await cache.get('huge')]).toEqual([undefined, undefined])
  })

  it('stops waiting for a render that hangs', async () => {
    vi.useFakeTimers()
    onTestFinished(() => vi.useRealTimers())
    const cache = createCache()
    cache.remember('a', {}, () => new Promise(() => {}))
    const second = cache.remember('a', {}, () => 'second')
    await vi.advanceTimersByTimeAsync(10_000)
    expect(await second).toBe('second')
  })
})

describe('bad input', () => {
  it.each([
    [8003, (cache) => cache.get(undefined)],
    [8003, (cache) => cache.get('x'.repeat(2001))],
    [8004, (cache) => cache.set('a', 1, { tags: 'news' })],
    [8005, (cache) => cache.flushByTag('')],
    [8006, (cache) => cache.set('a', 1, { ttl: Number.NaN })],
    [1001, (cache) => cache.set('a', 1, { tag: ['news'] })],
  ])('is error %i', (code, call) => expect(call(createCache())).rejects.toMatchObject({ code }))

  it('keeps a password out of the message', () => {
    const error = thrownBy(() => createCache({ redis: 'user:secret@nowhere' }))
    expect(error.code).toBe(1003)
    expect(error.message).not.toContain('secret')
  })
})

describeWithRedis('in Redis', () => {
  behavesAsCache(async () => connect({ redis: (await startRedis()).url }))

  it('neither joins nor stores a render that another connection has flushed', async () => {
    const { url } = await startRedis()
    const [here, there, gate] = [connect({ redis: url }), connect({ redis: url }), createGate()]
    const old = here.remember('a', {}, async (rules) => {
      await gate.pass()
      rules.addTags(['news'])
      return 'old'
    })
    await gate.reached
    await there.flushByTag('news')
    expect(await here.remember('a', {}, () => 'new')).toBe('new')
    gate.open()
    await old
    expect(await there.get('a')).toBe('new')
  })

  it('takes a client, keeps prefixes apart, and misses once Redis has evicted a list of tagged keys', async () => {
    const redis = new Redis((await startRedis()).url)
    onTestFinished(() => redis.disconnect())
    const [shop, blog] = [connect({ redis, prefix: 'shop:' }), connect({ redis, prefix: 'blog:' })]
    await shop.set('a', 1, { tags: ['news'] })
    await blog.flush()
    expect([await shop.get('a'), await blog.get('a')]).toEqual([1, undefined])
    await redis.del('shop:tag:user:news')
    expect(await shop.get('a')).toBeUndefined()
  })

  it('renders with one warning while Redis does not answer, and caches again when it is back', async () => {
    const redis = await startRedis()
    const logger = { warn: vi.fn(), error: vi.fn() }
    const cache = connect({ redis: redis.url }, logger)
    await cache.set('a', 'stored')
    redis.freeze()
    for (let n = 0; n < 200; n++) expect(await cache.remember('a', {}, () => n)).toBe(n)
    expect(logger.warn).toHaveBeenCalledOnce()
    await redis.kill()
    await expect(cache.flushByTag('news')).rejects.toMatchObject({ code: 8008 })
    await startRedis(redis.port)
    const stores = () => cache.remember('a', {}, () => 'back').then(() => cache.get('a'))
    await expect.poll(stores, { timeout: 20_000 }).toBe('back')
  })
})
