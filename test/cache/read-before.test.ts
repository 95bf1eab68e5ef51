import express from 'express'
import { createPagewright } from 'pagewright'
import { MemoryStore } from 'pagewright/cache'
import { pageCache, pagewright } from 'pagewright/express'
import { createFluid } from 'pagewright/fluid'
import { describe, expect, it, onTestFinished } from 'vitest'
import { describeWithRedis, startRedis } from '../support/redis.ts'
import { serve } from '../support/serve.ts'
import { createGate } from './gate.ts'

const NEWS = { tags: ['news'] }
const fluid = createFluid()

const WAYS = {
  'page.cached': (page, text) => page.cached('a', NEWS, () => text),
  'f:cache': (page, text) =>
    fluid.renderString('<f:cache key="a" tags="news">{text}</f:cache>', { text }, { page }),
  'a fragment in a hole': (page, text) => page.hole('news', text),
  'a value in a fragment': (page, text, pw) =>
    page.cached('a', { ttl: 0 }, () => pw.cache.remember('b', NEWS, () => text)),
}

function open(cache) {
  const pw = createPagewright({ cache })
  pw.holes.define('news', (page, text) => page.cached('a', NEWS, () => text))
  onTestFinished(() => pw.cache.close())
  return pw
}

function heedsFlushesSinceTheRequestBegan(createOptions) {
  it.each(Object.entries(WAYS))(
    'is not stored by %s once another process has flushed it',
    async (_, show) => {
      const options = await createOptions()
      const [pw, other] = [open(options), open(options)]
      await pw.cache.get('unrelated')
      const early = pw.createPage()
      await other.cache.flushByTag('news')
      expect(await show(early, 'old', pw)).toBe('old')
      expect(await show(pw.createPage(), 'new', pw)).toBe('new')
      expect(await show(pw.createPage(), 'not rendered', pw)).toBe('new')
    },
  )

  it('is stored after a flush of another tag, and right after a flush of its own', async () => {
    const pw = open(await createOptions())
    await pw.cache.flushByTag('news')
    const early = pw.createPage()
    await pw.cache.flushByTag('weather')
    await early.cached('a', NEWS, () => 'first')
    expect(await pw.createPage().cached('a', NEWS, () => 'second')).toBe('first')
  })

  it('is not shared with a later request', async () => {
    const [pw, gate] = [open(await createOptions()), createGate()]
    const early = pw.createPage()
    await pw.cache.flushByTag('news')
    const old = early.cached('a', NEWS, () => gate.pass().then(() => 'old'))
    await gate.reached
    expect(await pw.createPage().cached('a', NEWS, () => 'new')).toBe('new')
    gate.open()
    await old
    expect(await pw.createPage().cached('a', NEWS, () => 'not rendered')).toBe('new')
  })
}

describe('what a request has read before the entry began', () => {
  describe('in memory', () => heedsFlushesSinceTheRequestBegan(() => ({ store: new MemoryStore() })))

  describe("in a store of the app's own", () =>
    heedsFlushesSinceTheRequestBegan(() => {
      const inner = new MemoryStore()
      return {
        store: { get: inner.get.bind(inner), set: inner.set.bind(inner), flush: inner.flush.bind(inner) },
      }
    }))

  describeWithRedis('in Redis', () =>
    heedsFlushesSinceTheRequestBegan(async () => ({ redis: (await startRedis()).url })),
  )

  it('is not stored by pageCache()', async () => {
    const [pw, gate] = [open(), createGate()]
    let news = 'old'
    const load = async (_req, res, next) => {
      res.locals.news = news
      await gate.pass()
      next()
    }
    const origin = await serve(
      express().use(pagewright(pw), load, pageCache(NEWS), (_req, res) => res.send(res.locals.news)),
    )
    const get = async () => (await fetch(origin)).text()
    const first = get()
    await gate.reached
    news = 'new'
    await pw.cache.flushByTag('news')
    gate.open()
    expect([await first, await get()]).toEqual(['old', 'new'])
  })
})
