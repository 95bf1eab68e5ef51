import { fork } from 'node:child_process'
import { once } from 'node:events'
import { expect, it, onTestFinished } from 'vitest'
import { rawRequest } from '../support/express-app.ts'
import { createProject } from '../support/project.ts'
import { describeWithRedis, startRedis } from '../support/redis.ts'

const NEWS = `<f:cache key="news" tags="news"><f:asset.css identifier="news" href="/news.css" />news by {process}, <f:cache.hole>hole by {process}</f:cache.hole></f:cache>`

async function startServer(...args) {
  const child = fork(new URL('news-server.ts', import.meta.url), args, { execArgv: ['--import', 'tsx'] })
  onTestFinished(() => child.kill())
  const [{ port, hasLoadedRedis }] = await once(child, 'message')
  const warnings = []
  child.on('message', ({ warning }) => warnings.push(warning))
  const get = async (path) =>
    (await rawRequest(`http://127.0.0.1:${port}${path}`, { headers: { host: 'news.test' } })).text
  return { get, warnings, hasLoadedRedis }
}

describeWithRedis('two server processes', () => {
  it('share entries and flushes, and keep answering when Redis is killed', async () => {
    const [redis, root] = [await startRedis(), createProject({ 'news.html': NEWS })]
    const [a, b] = await Promise.all(['A', 'B'].map((name) => startServer(name, root, redis.url)))
    expect(a.hasLoadedRedis).toBe(false)

    expect(await a.get('/page')).toBe('page by A')
    expect(await a.get('/fragment')).toContain('news by A, hole by A')
    expect(await b.get('/page')).toBe('page by A')
    expect(await b.get('/fragment')).toMatch(/news\.css.*news by A, hole by B/s)

    expect(await a.get('/flush')).toBe('flushed')
    expect(await b.get('/page')).toBe('page by B')
    expect(await b.get('/fragment')).toContain('news by B, hole by B')
    expect(await a.get('/page')).toBe('page by B')

    await redis.kill()
    expect(await a.get('/page')).toBe('page by A')
    expect(await a.get('/fragment')).toMatch(/news\.css.*news by A, hole by A/s)
    expect(await b.get('/page')).toBe('page by B')
    expect(await b.get('/flush')).toBe('error 8008')
    await expect.poll(() => a.warnings).toEqual([expect.stringContaining('Pages render uncached')])
  })
})
