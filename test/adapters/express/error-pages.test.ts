import { pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { writeFiles } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { assetsIn, DOCUMENT } from '../../support/tags.ts'

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  async function start(route, files) {
    const { app, root } = createApp(express, {
      'views/throws.ejs': '<% asset.css("/a.css"); throw new Error("broken view") %>',
      'views/error.ejs': `<% asset.css("/error.css") %>${DOCUMENT}`,
      ...files,
    })
    const errors = []
    app.use(pagewright({ root }))
    app.get('/', route)
    app.use((error, _req, res, _next) => {
      errors.push(error)
      res.status(500).render('error')
    })
    return { root, errors, origin: await serve(app) }
  }

  it('takes back the assets of a view that throws', async () => {
    const { origin } = await start((_, res) => res.render('throws'))
    expect(assetsIn((await rawRequest(origin)).text).head).toEqual(['/error.css'])
  })

  it('keeps what was registered before that view', async () => {
    const { origin } = await start((_, res) => {
      res.assets.addStyleSheet('site', '/site.css')
      res.render('throws')
    })
    expect(assetsIn((await rawRequest(origin)).text).head).toEqual(['/site.css', '/error.css'])
  })

  it.each([
    ['send', (res) => res.send(DOCUMENT)],
    ['end', (res) => res.type('html').end(DOCUMENT)],
    ['writeHead', (res) => res.writeHead(200, 'Fine', { 'content-type': 'text/html' }).end(DOCUMENT)],
  ])('hands a missing file to the error handler from %s in a timer', async (_, respond) => {
    const { origin, errors } = await start((_, res) => {
      res.assets.addStyleSheet('card', 'missing.css')
      setTimeout(() => respond(res))
    })
    const { status, text } = await rawRequest(origin)
    expect([status, assetsIn(text).head]).toEqual([500, ['/error.css']])
    expect(errors).toMatchObject([{ name: 'AssetNotFoundError', details: { identifier: 'card' } }])
  })

  it('lets no cache keep the error page for as long as the page', async () => {
    const { origin } = await start((_, res) => {
      res.assets.addStyleSheet('card', 'missing.css')
      res.set({
        Expires: 'Thu, 01 Dec 2094 16:00:00 GMT',
        'CDN-Cache-Control': 'max-age=999',
        Location: '/new',
      })
      res.status(201).set('Cache-Control', 'private, max-age=60').cookie('a', 'b').send(DOCUMENT)
    })
    const { status, headers } = await rawRequest(origin)
    expect([status, headers['cache-control'], headers['set-cookie']]).toEqual([
      500,
      'no-store',
      ['a=b; Path=/'],
    ])
    for (const name of ['expires', 'cdn-cache-control', 'location']) expect(headers).not.toHaveProperty(name)
  })

  it('waits for a slow error handler though the route calls end() after send()', async () => {
    const { app, root } = createApp(express)
    app.use(pagewright({ root })).get('/', (_, res) => {
      res.assets.addStyleSheet('card', 'missing.css')
      res.send(DOCUMENT).end()
    })
    app.use((_error, _req, res, _next) => setImmediate(() => res.send('Sorry')))
    expect(await rawRequest(await serve(app))).toMatchObject({ status: 500, text: 'Sorry' })
  })

  it.each([
    ['a redirect', (res) => res.redirect('/login'), 'Found. Redirecting to /login'],
    ['a status', (res) => res.sendStatus(503), 'Service Unavailable'],
  ])('sends only %s when it replaces a page whose head had begun', async (_, answer, text) => {
    const { origin } = await start((_, res) => {
      res.assets.addStyleSheet('card', '/card.css')
      res.type('html').write('<!doctype html><html><head>')
      answer(res)
    })
    expect((await rawRequest(origin)).text).toBe(text)
  })

  it('names the line of a syntax error, and works once the file is mended', async () => {
    const { root, origin, errors } = await start(
      (_, res) => {
        res.assets.addJavaScript('cart', 'cart.ts')
        res.send(DOCUMENT)
      },
      { 'cart.ts': 'const a = 1\nconst = 2' },
    )
    expect((await rawRequest(origin)).status).toBe(500)
    expect(errors[0].message).toMatch(/"cart".*cart\.ts:2/s)
    writeFiles(root, { 'cart.ts': 'const a = 1' })
    expect((await rawRequest(origin)).status).toBe(200)
  })

  it("falls back on Express's own page when the error view is broken too", async () => {
    const { origin } = await start((_, res) => res.render('throws'), {
      'views/error.ejs': '<% asset.css("gone.css") %>',
    })
    const { status, text } = await rawRequest(origin)
    expect([status, text]).toEqual([500, expect.stringContaining('gone.css')])
  })

  it("leaves Express's own 404 page alone", async () => {
    const { origin } = await start((_, res, next) => {
      res.assets.addStyleSheet('a', 'missing.css')
      next()
    })
    expect((await rawRequest(origin)).status).toBe(404)
  })
})
