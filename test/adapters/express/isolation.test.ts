import { setTimeout as sleep } from 'node:timers/promises'
import { getAssetCollector } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'
import { assetsIn, DOCUMENT } from '../../support/tags.ts'

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  async function start(route) {
    const view = `<% asset.css('/helper-' + id); ambient().addStyleSheet('ambient', '/ambient-' + id) %>${DOCUMENT}`
    const { app, root } = createApp(express, { 'views/page.ejs': view })
    app.locals.ambient = getAssetCollector
    app.use(pagewright({ root }))
    app.all('/:id', route)
    return serve(app)
  }
  const headOf = async (url, options) => assetsIn((await rawRequest(url, options)).text).head

  it('keeps 1,000 interleaved requests apart', async () => {
    const origin = await start(async ({ params: { id } }, res) => {
      await sleep(id % 7)
      getAssetCollector().addStyleSheet('handler', `/handler-${id}`)
      await sleep(id % 11)
      res.render('page', { id })
    })
    const ids = Array.from({ length: 1000 }, (_, id) => id)
    const heads = []
    for (let from = 0; from < ids.length; from += 250) {
      heads.push(...(await Promise.all(ids.slice(from, from + 250).map((id) => headOf(`${origin}/${id}`)))))
    }
    expect(heads).toEqual(ids.map((id) => [`/handler-${id}`, `/helper-${id}`, `/ambient-${id}`]))
  })

  it('leaves the bytes that a wrapper has kept as they were', async () => {
    const { app, root } = createApp(express)
    const kept = []
    const keeping = (_, res, next) => {
      const { end } = res
      res.end = (body) => end.call(res, kept[kept.push(body) - 1])
      next()
    }
    app.use(pagewright({ root })).use('/kept', keeping)
    app.use((req, res) => res.send(res.page.setTitle(req.path) && DOCUMENT))
    const origin = await serve(app)
    const { text } = await rawRequest(`${origin}/kept`)
    for (const path of ['/other', '/kept/again']) await rawRequest(origin + path)
    expect(String(kept[0])).toBe(text)
  })

  it('renders into its own page after an upload', async () => {
    const origin = await start((req, res) => req.resume().on('end', () => res.render('page', req.params)))
    const head = await headOf(`${origin}/1`, { method: 'POST', body: Buffer.alloc(2_000_000) })
    expect(head).toEqual(['/helper-1', '/ambient-1'])
  })

  it("renders into its own page from a callback that runs in another request's context", async () => {
    const pool = []
    const origin = await start((req, res) => {
      pool.push(() => res.render('page', req.params))
      if (pool.length === 2) for (const callback of pool) callback()
    })
    expect(await Promise.all([headOf(`${origin}/1`), headOf(`${origin}/2`)])).toEqual([
      ['/helper-1', '/ambient-1'],
      ['/helper-2', '/ambient-2'],
    ])
  })
})
