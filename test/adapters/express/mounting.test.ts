import { BeforeStylesheetsRenderingEvent, createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { serve } from '../../support/serve.ts'
import { assetsIn, DOCUMENT } from '../../support/tags.ts'

const adding = (source) => (_, res, next) => {
  res.assets.addStyleSheet(source, source)
  next()
}
const sending = (_, res) => res.send(DOCUMENT)

/** The selector of each stylesheet that the page links. */
async function stylesOf(url) {
  const { head } = assetsIn((await rawRequest(url)).text)
  const sheets = await Promise.all(head.map((href) => rawRequest(new URL(href, url))))
  return sheets.map(({ text }) => /\w+/.exec(text)[0])
}

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  const css = (selector) => `${selector}{color:red}`

  it('has one page and one round of events when mounted twice', async () => {
    const { app, root } = createApp(express, { 'a.css': css('a'), 'b.css': css('b') })
    const pw = createPagewright({ root })
    let events = 0
    pw.events.on(BeforeStylesheetsRenderingEvent, () => events++)
    app.use(pagewright(pw), adding('a.css'), pagewright(pw), pagewright({ root }), adding('b.css'), sending)
    expect([await stylesOf(await serve(app)), events]).toEqual([['a', 'b'], 4])
  })

  it('reaches into a sub-app', async () => {
    const { app, root } = createApp(express, { 'a.css': css('a') })
    const { app: shop } = createApp(express, { 'views/page.ejs': `<% asset.css('a.css') %>${DOCUMENT}` })
    shop.get('/', (_, res) => res.render('page'))
    app.use(pagewright({ root })).use('/shop', shop)
    expect(await stylesOf(`${await serve(app)}/shop`)).toEqual(['a'])
  })

  it('serves its files below the path of the sub-app that it is mounted in', async () => {
    const { app: shop, root } = createApp(express, { 'a.css': css('a') })
    shop.use(pagewright({ root })).get('/', adding('a.css'), sending)
    expect(await stylesOf(`${await serve(express().use('/:language/shop', shop))}/de/shop`)).toEqual(['a'])
  })

  it.each(['/', '/shop'])('lets a sub-app at %s have a root of its own', async (path) => {
    const { app, root } = createApp(express, { 'site.css': css('site'), 'main.css': css('outer') })
    const { app: shop, root: shopRoot } = createApp(express, { 'main.css': css('inner') })
    shop.use(pagewright({ root: shopRoot })).get('/in', adding('main.css'), sending)
    app.use(pagewright({ root }), adding('site.css')).use(path, shop)
    app.get(`${path}/out`.replace('//', '/'), adding('main.css'), sending)
    const prefix = (await serve(app)) + path.replace(/\/$/, '')
    expect(await stylesOf(`${prefix}/in`)).toEqual(['site', 'inner'])
    expect(await stylesOf(`${prefix}/out`)).toEqual(['site', 'outer'])
  })

  it("serves under the path of a CDN's base, for the CDN to pull from", async () => {
    const { app, root } = createApp(express, { 'a.css': css('a') })
    app.use(pagewright({ root, base: 'https://cdn.example/static' })).get('/', adding('a.css'), sending)
    const origin = await serve(app)
    const [url] = assetsIn((await rawRequest(origin)).text).head
    expect(url).toMatch(/^https:\/\/cdn\.example\/static\/a/)
    expect((await rawRequest(origin + new URL(url).pathname)).headers['cache-control']).toContain('immutable')
  })

  it.each(['/secret.css', '/_pagewright/secret.css', '/_pagewright/..%2fsecret.css', '/_pagewright/'])(
    'does not serve %s',
    async (path) => {
      const { app, root } = createApp(express, { 'secret.css': css('a') })
      expect((await rawRequest((await serve(app.use(pagewright({ root })))) + path)).status).toBe(404)
    },
  )
})
