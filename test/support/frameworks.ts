import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import fastifyCompress from '@fastify/compress'
import fastifyView from '@fastify/view'
import { getRequestListener } from '@hono/node-server'
import koaEjs from '@koa/ejs'
import compression from 'compression'
import ejs from 'ejs'
import express5 from 'express'
import express4 from 'express4'
import fastify from 'fastify'
import { Hono } from 'hono'
import { compress as honoCompress } from 'hono/compress'
import { raw } from 'hono/html'
import { jsx } from 'hono/jsx'
import Koa from 'koa'
import koaCompress from 'koa-compress'
import koaMount from 'koa-mount'
import { getPageRenderer } from 'pagewright'
import * as forExpress from 'pagewright/express'
import * as forFastify from 'pagewright/fastify'
import * as forFetch from 'pagewright/fetch'
import * as forHono from 'pagewright/hono'
import * as forKoa from 'pagewright/koa'
import * as forNode from 'pagewright/node'
import { asset } from 'pagewright/viewhelpers'
import { onTestFinished } from 'vitest'

// The same app in each framework, written as that framework's users write it.
//
// `handle({ page, assets, url, headers })` answers with `{ status, headers, body }`, where the body is text, bytes or a
// Readable, or with `{ view }`, the name of an EJS file in `views`. Errors render `views/error.ejs`. Options:
// `mount` is a path, `cache` the options of pageCache(), `compress` adds the usual compression, and `early` and `late`
// give headers that earlier middleware sets before the handler and after it.

const HTML = { 'content-type': 'text/html; charset=utf-8' }
const renderEjs = (root, name, locals) =>
  ejs.render(readFileSync(join(root, `views/${name}.ejs`), 'utf8'), locals)
const entriesOf = (headers) => Object.entries(headers?.() ?? {})
const toWeb = (body) =>
  body instanceof Readable ? ReadableStream.from(body.map((piece) => Buffer.from(piece))) : body

function sendOnNode(res, { status = 200, headers, body }) {
  res.writeHead(status, { ...HTML, ...headers })
  if (body instanceof Readable) body.pipe(res)
  else res.end(body)
}

/** As session middleware does it. */
function setOnNode(res, { early, late }) {
  for (const [name, value] of entriesOf(early)) res.setHeader(name, value)
  const { writeHead } = res
  if (late === undefined) return
  res.writeHead = (...args) => {
    for (const [name, value] of entriesOf(late)) res.setHeader(name, value)
    return writeHead.apply(res, args)
  }
}

function onNode({ pw, root, handle, errors, mount = '', cache, compress, ...more }) {
  const middleware = forNode.pagewright(pw)
  const cached = cache ? forNode.pageCache(cache) : (_req, _res, next) => next()
  const compressed = compress ? compression({ threshold: 0 }) : (_req, _res, next) => next()
  const listener = (req, res) => {
    const fail = (error) => {
      errors.push(error)
      if (!res.headersSent) sendOnNode(res, { status: 500, body: renderEjs(root, 'error', { asset }) })
    }
    const answer = async () => {
      const given = await handle({ page: res.page, assets: res.assets, url: req.url, headers: req.headers })
      sendOnNode(res, given.view ? { body: renderEjs(root, given.view, { asset }) } : given)
    }
    setOnNode(res, more)
    if (!req.url.startsWith(mount)) return res.writeHead(404).end()
    // As Connect mounts.
    Object.assign(req, { originalUrl: req.url, url: req.url.slice(mount.length) || '/' })
    compressed(req, res, () =>
      middleware(req, res, (error) => (error ? fail(error) : cached(req, res, () => answer().catch(fail)))),
    )
  }
  return { listener, close: middleware.close }
}

const onExpress =
  (express) =>
  ({ pw, root, handle, errors, mount = '/', cache, compress, ...more }) => {
    const middleware = forExpress.pagewright(pw)
    const app = express()
      .set('views', join(root, 'views'))
      .set('view engine', 'ejs')
      .engine('ejs', ejs.renderFile)
    app.use((_req, res, next) => next(setOnNode(res, more)))
    if (compress) app.use(compression({ threshold: 0 }))
    app.use(mount, middleware, ...(cache ? [forExpress.pageCache(cache)] : []), (req, res, next) => {
      const answer = async () => {
        const context = { page: res.page, assets: res.assets, url: req.url, headers: req.headers }
        const { status = 200, headers, body, view } = await handle(context)
        res.status(status).set({ ...HTML, ...headers })
        if (view) res.render(view)
        else if (body instanceof Readable) body.pipe(res)
        else res.send(body)
      }
      answer().catch(next)
    })
    app.use(
      (error, _req, res, _next) => errors.push(error) && !res.headersSent && res.status(500).render('error'),
    )
    return { listener: app, close: middleware.close }
  }

async function onFastify({ pw, root, handle, errors, mount, cache, compress, early, late }) {
  const app = fastify()
  app.addHook('onRequest', async (_, reply) => void reply.headers(early?.() ?? {}))
  if (compress) await app.register(fastifyCompress, { threshold: 0 })
  async function routes(scope) {
    await scope.register(forFastify.pagewright, pw)
    await scope.register(fastifyView, { engine: { ejs }, root: join(root, 'views') })
    if (late) scope.addHook('onSend', async (_, reply) => void reply.headers(late()))
    scope.setErrorHandler((error, _, reply) => errors.push(error) && reply.code(500).view('error.ejs'))
    const preHandler = cache ? forFastify.pageCache(cache) : []
    for (const path of ['/', '/:name']) {
      scope.all(path, { preHandler }, async (request, reply) => {
        const url = request.url.slice(request.url.lastIndexOf('/'))
        const context = { page: reply.page, assets: reply.assets, url, headers: request.headers }
        const { status = 200, headers, body, view } = await handle(context)
        reply.code(status).headers({ ...HTML, ...headers })
        return view ? reply.view(`${view}.ejs`) : reply.send(body)
      })
    }
  }
  if (mount) await app.register(routes, { prefix: mount })
  else await routes(app)
  await app.ready()
  return { server: app.server, close: () => app.close() }
}

function onKoa({ pw, root, handle, errors, mount, cache, compress, early, late }) {
  const middleware = forKoa.pagewright(pw)
  const app = new Koa().on('error', (error) => errors.push(error))
  koaEjs(app, { root: join(root, 'views'), viewExt: 'ejs', layout: false, cache: false })
  app.use(async (ctx, next) => {
    ctx.set(early?.() ?? {})
    try {
      await next()
    } catch (error) {
      errors.push(error)
      ctx.status = 500
      await ctx.render('error')
    }
    ctx.set(late?.() ?? {})
  })
  if (compress) app.use(koaCompress({ threshold: 0 }))
  const inner = mount ? new Koa() : app
  inner.use(middleware)
  if (cache) inner.use(forKoa.pageCache(cache))
  inner.use(async (ctx) => {
    const context = { page: ctx.page, assets: ctx.assets, url: ctx.url, headers: ctx.headers }
    const { status = 200, headers, body, view } = await handle(context)
    if (view) return ctx.render(view)
    ctx.set({ ...HTML, ...headers })
    Object.assign(ctx, { body, status })
  })
  if (mount) app.use(koaMount(mount, inner))
  return { listener: app.callback(), close: middleware.close }
}

function honoApp({ pw, root, handle, errors, mount = '/', cache, compress, early, late }) {
  const middleware = forHono.pagewright(pw)
  const View = ({ name }) => raw(renderEjs(root, name, { asset }))
  const app = new Hono().onError(
    (error, c) => errors.push(error) && c.html(jsx(View, { name: 'error' }), 500),
  )
  app.use(async (c, next) => {
    for (const [name, value] of entriesOf(early)) c.header(name, value)
    await next()
    for (const [name, value] of entriesOf(late)) c.header(name, value)
  })
  if (compress) app.use(honoCompress({ threshold: 0 }))
  const inner = new Hono().use(middleware)
  if (cache) inner.use(forHono.pageCache(cache))
  inner.all('*', async (c) => {
    const url = c.req.url.slice(c.req.url.lastIndexOf('/'))
    const context = { page: c.var.page, assets: c.var.assets, url, headers: c.req.header() }
    const { status = 200, headers, body, view } = await handle(context)
    return view ? c.html(jsx(View, { name: view })) : c.body(toWeb(body), status, { ...HTML, ...headers })
  })
  return { fetch: app.route(mount, inner).fetch, close: middleware.close }
}

function fetchApp({ pw, root, handle, errors, mount, cache, compress }) {
  async function answer(request) {
    const { pathname, search } = new URL(request.url)
    const page = getPageRenderer()
    const context = {
      page,
      assets: page.assets,
      url: pathname + search,
      headers: Object.fromEntries(request.headers),
    }
    const { status, headers, body, view } = await handle(context)
    const content = view ? renderEjs(root, view, { asset }) : toWeb(body)
    return new Response(content, { status, headers: { ...HTML, ...headers } })
  }
  const handler = forFetch.pagewright(cache ? forFetch.pageCache(answer, cache) : answer, pw)
  const guarded = (...args) =>
    handler(...args).catch((error) => errors.push(error) && new Response('Sorry', { status: 500 }))
  const outer = new Hono().use(compress ? honoCompress({ threshold: 0 }) : (_, next) => next())
  return {
    fetch: mount || compress ? outer.mount(mount ?? '/', guarded).fetch : guarded,
    close: handler.close,
  }
}

const withNodeObjects = (create) => (setup) => {
  const { fetch, close } = create(setup)
  return { listener: getRequestListener(fetch), close }
}

/** As a server that knows only Request and Response would call it. */
const withoutNodeObjects = (create) => (setup) => {
  const { fetch, close } = create(setup)
  return {
    listener: getRequestListener((request) => fetch(request), { overrideGlobalObjects: false }),
    close,
  }
}

const BUILDERS = {
  'node:http': onNode,
  'Express 5': onExpress(express5),
  'Express 4': onExpress(express4),
  Fastify: onFastify,
  Koa: onKoa,
  'fetch on any server': withoutNodeObjects(fetchApp),
  Hono: withNodeObjects(honoApp),
  'fetch on Node': withNodeObjects(fetchApp),
}

export const FRAMEWORKS = Object.keys(BUILDERS)

/** The `base` for a mount path. Only a handler that sees nothing but a shortened Request must be told. */
export const baseBelow = (framework, mount) =>
  framework === 'fetch on any server' ? `${mount}/_pagewright/` : undefined

/** Serves the app on loopback until the test ends. */
export async function startApp(framework, setup) {
  const errors = []
  const { listener, close, server = createServer(listener) } = await BUILDERS[framework]({ ...setup, errors })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(async () => {
    server.closeAllConnections()
    server.close()
    await close()
  })
  return { errors, origin: `http://127.0.0.1:${server.address().port}` }
}
