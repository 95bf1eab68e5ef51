import { EventEmitter } from 'node:events'
import { promisify } from 'node:util'
import compression from 'compression'
import session from 'express-session'
import { BeforeStylesheetsRenderingEvent, createPagewright } from 'pagewright'
import { pageCache, pagewright } from 'pagewright/express'
import { describe, expect, it } from 'vitest'
import { createGate } from '../../cache/gate.ts'
import { createApp, EXPRESS_VERSIONS, rawRequest } from '../../support/express-app.ts'
import { writeFiles } from '../../support/project.ts'
import { serve } from '../../support/serve.ts'
import { assetsIn, DOCUMENT, parseTags } from '../../support/tags.ts'

const documentWith = (body) => DOCUMENT.replace('<body>', `<body>${body}`)
const FILES = { 'card.css': 'a{color:red}', 'views/card.ejs': `<% asset.css('/view.css') %>card` }

describe.each(EXPRESS_VERSIONS)('%s', (_, express) => {
  /** An app whose one handler counts its calls, and sends the count with what `handle` gives. */
  async function start({ options, cache = {}, before = [], handle } = {}) {
    const { app, root } = createApp(express, FILES)
    const pw = createPagewright({ root, ...options })
    let renders = 0
    app.use(pagewright(pw), ...before, ...(cache ? [pageCache(cache)] : []))
    app.use(async (req, res, next) => {
      const count = ++renders
      try {
        res.assets.addStyleSheet('card', 'card.css')
        const extra = await handle?.(req, res, count)
        if (!res.headersSent) res.send(documentWith(`#${count}#${typeof extra === 'string' ? extra : ''}`))
      } catch (error) {
        next(error)
      }
    })
    const origin = await serve(app)
    const get = (headers = {}, path = '/', method = 'GET') => rawRequest(origin + path, { headers, method })
    const count = async (...args) => Number(/#(\d+)#/.exec((await get(...args)).text)?.[1])
    return { pw, root, get, count }
  }

  it('keeps apart what htmx and Turbo ask for at one URL', async () => {
    const { count } = await start()
    const htmx = { 'hx-request': 'true' }
    const askers = [
      htmx,
      { ...htmx, 'hx-boosted': 'true' },
      { ...htmx, 'hx-history-restore-request': 'true' },
      { ...htmx, 'hx-target': 'list' },
      { 'turbo-frame': 'list' },
      { 'turbo-frame': 'cart' },
    ]
    const counts = []
    for (const headers of [...askers, ...askers]) counts.push(await count(headers))
    expect(counts).toEqual([1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6])
  })

  it('lets a cached handler remove what earlier middleware added', async () => {
    const addAds = (_, res, next) => {
      res.assets.addStyleSheet('ads', '/ads.css')
      next()
    }
    const { get } = await start({ before: [addAds], handle: (_, res) => res.assets.removeStyleSheet('ads') })
    for (const _ of ['miss', 'hit']) {
      const { text } = await get()
      expect([text, assetsIn(text).head]).toEqual([
        expect.stringContaining('#1#'),
        [expect.stringContaining('card')],
      ])
    }
  })

  describe('inside page.cached()', () => {
    it("everything on the response records into the fragment, and another request's callback does not", async () => {
      const [pool, gate] = [new EventEmitter(), createGate()]
      const { get } = await start({
        cache: false,
        async handle(req, res) {
          if (req.path === '/waiting') {
            await res.page.cached('other', {}, () => '')
            pool.once('free', () => res.assets.addStyleSheet('own', '/own.css'))
            return gate.pass()
          }
          return res.page.cached('a', {}, () => {
            pool.emit('free')
            res.assets.addStyleSheet('assets', '/assets.css')
            res.page.assets.addStyleSheet('page', '/page.css')
            res.locals.asset.css('/locals.css')
            return promisify(res.render)('card')
          })
        },
      })
      const waiting = get({}, '/waiting')
      await gate.reached
      for (const { text } of [await get(), await get()]) {
        expect(assetsIn(text).head.slice(1)).toEqual(['/assets.css', '/page.css', '/locals.css', '/view.css'])
      }
      gate.open()
      expect(assetsIn((await waiting).text).head.slice(1)).toEqual(['/own.css'])
    })
  })

  describe('pageCache()', () => {
    it('answers like the handler, with its ETag, until a tag from the render is flushed', async () => {
      const handle = (_, res) => res.page.addCacheTags('news')
      const { pw, get, count } = await start({ handle, options: { csp: 'hash' }, before: [compression()] })
      const [miss, hit] = [await get(), await get({ 'accept-encoding': 'identity' })]
      expect(hit.text).toBe(miss.text)
      expect({ ...hit.headers, date: '' }).toEqual({ ...miss.headers, date: '' })
      expect((await get({ 'if-none-match': miss.headers.etag })).status).toBe(304)
      expect((await get({}, '/', 'HEAD')).headers.etag).toBe(miss.headers.etag)
      await pw.cache.flushByTag('news')
      expect(await count()).toBe(2)
    })

    it('caches a page that was written in pieces', async () => {
      const { count } = await start({
        handle(_, res, number) {
          res.writeHead(200, { 'content-type': 'text/html' }).write(documentWith(`#${number}#`))
          res.end()
        },
      })
      expect([await count(), await count()]).toEqual([1, 1])
    })

    it.each(['development', 'production'])(
      'gives the hit of a view without a tag its assets in %s',
      async (mode) => {
        const handle = (_, res) => new Promise((resolve) => res.on('finish', resolve).render('card'))
        const { get } = await start({ options: { mode }, handle })
        const miss = await get()
        expect([miss.text, (await get()).text]).toEqual([expect.stringContaining('/view.css'), miss.text])
      },
    )

    it('gives a hit current URLs, and calls listeners', async () => {
      const { pw, root, get } = await start()
      await get()
      const old = await get()
      writeFiles(root, { 'card.css': 'a{color:green}' })
      expect(assetsIn((await get()).text).head).not.toEqual(assetsIn(old.text).head)
      pw.events.on(BeforeStylesheetsRenderingEvent, (event) =>
        event.getAssetCollector().removeStyleSheet('card'),
      )
      expect((await get()).text).toBe(documentWith('#1#'))
    })

    it("gives our tags this response's nonce, and foreign scripts none", async () => {
      const { get } = await start({ options: { csp: 'nonce' }, handle: () => '<script>foreign()</script>' })
      const [miss, hit] = [await get(), await get()]
      const nonceOf = ({ headers }) => /'nonce-(.*?)'/.exec(headers['content-security-policy'])[1]
      expect(nonceOf(hit)).not.toBe(nonceOf(miss))
      expect(parseTags(hit.text).head[0].attributes.nonce).toBe(nonceOf(hit))
      expect(hit.text).toContain('#1#<script>foreign()</script>')
    })

    it("keeps the handler's headers, and nothing of earlier middleware", async () => {
      const perRequest = (req, res, next) => {
        res.set('x-request', req.headers.id).append('link', `</${req.headers.id}>`)
        res.assets.addStyleSheet(req.headers.id, `/${req.headers.id}.css`)
        next()
      }
      const handle = (_, res) => res.set('x-handler', 'yes').append('link', '</next>')
      const { get } = await start({ before: [perRequest], handle })
      expect(assetsIn((await get({ id: 'a' })).text).head[0]).toBe('/a.css')
      const { headers, text } = await get({ id: 'b' })
      expect(headers).toMatchObject({ 'x-request': 'b', 'x-handler': 'yes', link: '</b>, </next>' })
      expect(assetsIn(text).head).toEqual(['/b.css', expect.stringContaining('card')])
      expect(text).toContain('#1#')
    })

    const lateCookie = session({ secret: 'test', resave: false, saveUninitialized: false })
    it.each([
      ['sets a cookie', (_, res) => res.cookie('a', 'b')],
      ['starts a session', (req) => Object.assign(req.session, { user: 'ann' })],
      ['is private', (_, res) => res.set('cache-control', 'max-age=5, Private')],
      ['is no-store', (_, res) => res.set('cache-control', 'no-store')],
      ['varies by everything', (_, res) => res.vary('*')],
      ['is not 200', (_, res) => res.status(404)],
      ['says so', (_, res) => res.page.disableCache()],
      ['prints its nonce', (_, res) => res.page.getNonce()],
    ])('neither stores nor shares a response that %s', async (_, handle) => {
      expect(await threeAtOnceThenOne(handle)).toEqual([1, 2, 3, 4])
    })

    it('renders once for simultaneous misses', async () => {
      expect(await threeAtOnceThenOne(() => '')).toEqual([1, 1, 1, 1])
    })

    async function threeAtOnceThenOne(handle) {
      const gate = createGate()
      let arrived = 0
      const countArrivals = (_req, _res, next) => {
        if (++arrived === 3) setImmediate(gate.open)
        next()
      }
      const { count } = await start({
        options: { csp: 'nonce' },
        before: [lateCookie, countArrivals],
        handle: (req, res) => gate.pass().then(() => handle(req, res)),
      })
      return [...(await Promise.all([count(), count(), count()])).sort(), await count()]
    }

    it.each([
      ['Authorization', [{ authorization: 'Basic eDp5' }]],
      ['a cookie', [{ cookie: '_ga_1=x; sid=1' }]],
      ['an unknown query parameter', [{}, '/?page=1&x=1']],
      ['POST', [{}, '/', 'POST']],
      ['a key of false', [{ preview: '1' }]],
    ])('passes a request with %s by', async (_, request) => {
      const key = (req) => !req.headers.preview && ''
      const { count } = await start({ cache: { key, query: ['page'], harmlessCookies: [/^_ga/] } })
      const counts = [await count(...request), await count(), await count(...request)]
      expect([...counts, await count({ cookie: '_ga_1=x' })]).toEqual([1, 2, 3, 2])
    })

    it('keeps hosts, queries and the values of Vary apart', async () => {
      const { count } = await start({
        cache: { query: ['page'] },
        handle: (_, res) => res.vary('Accept-Language'),
      })
      const language = (value) => [{ 'accept-language': value }]
      const requests = [[], [{ host: 'b.test' }], [{}, '/?page=2'], language('de'), language('fr')]
      const counts = []
      for (const request of [...requests, ...requests]) counts.push(await count(...request))
      expect(counts).toEqual([1, 2, 3, 4, 5, 1, 2, 3, 4, 5])
    })

    it('fills holes for each request, in the page and in its fragments', async () => {
      const { pw, get } = await start({
        handle: async (_, { page }) =>
          (await page.hole('user', '1')) +
          (await page.cached('a', {}, (fragment) => fragment.hole('user', '2'))),
      })
      pw.holes.define('user', (_, place, { headers: { user }, res }) => {
        res.assets.addStyleSheet(user, `/${user}.css`)
        return user + place
      })
      for (const user of ['ann', 'bob']) {
        const { text } = await get({ user })
        expect(text).toContain(`#1#${user}1${user}2<`)
        expect(assetsIn(text).head.slice(1)).toEqual([`/${user}.css`])
      }
    })

    it('does not store a page whose asset is missing', async () => {
      const handle = (_, res, count) => count === 1 && res.assets.addStyleSheet('gone', 'gone.css')
      const { get, count } = await start({ handle })
      expect([(await get()).status, await count()]).toEqual([500, 2])
    })
  })
})
