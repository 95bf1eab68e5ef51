import { expect, it, onTestFinished } from 'vitest'
import { createCache } from '../../src/cache/index.ts'
import { createProject } from '../support/project.ts'
import { describeWithRedis, startRedis } from '../support/redis.ts'
import { cli } from './cli.ts'

it('says that a memory cache is out of reach', async () => {
  expect(await cli(['cache', 'flush'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('cannot be reached from another process'),
  })
})

describeWithRedis('with Redis', () => {
  it("flushes by tag, and whole, under the config's prefix", async () => {
    const { url } = await startRedis()
    const cache = createCache({ redis: url, prefix: 'shop:' })
    onTestFinished(() => cache.close())
    for (const key of ['a', 'b', 'c']) await cache.set(key, key, { tags: [key] })
    const left = () => Promise.all(['a', 'b', 'c'].map((key) => cache.get(key)))
    const cwd = createProject({
      'pagewright.config.js': "export const pagewright = { cache: { prefix: 'shop:' } }",
    })

    await cli(['cache', 'flush', '--redis', url, '--tag', 'a', '--tag', 'b'], { cwd })
    expect(await left()).toEqual([undefined, undefined, 'c'])
    await cli(['cache', 'flush', '--redis', url], { cwd })
    expect(await left()).toEqual([undefined, undefined, undefined])
  })
})
