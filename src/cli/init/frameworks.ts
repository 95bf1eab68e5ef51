import { ENGINES, type Engine, JSX } from './engines.ts'

/** What differs between the servers that `init` writes. */
export interface Framework {
  readonly dependencies: Readonly<Record<string, string>>
  /** The first is the default. */
  readonly engines: Readonly<Record<string, Engine>>
  readonly imports: string
  /** The app, from the code of Pagewright's options and of the page's variables. */
  app(engine: Engine, options: string, variables: string): string
  readonly listen: string
}

export type FrameworkName = keyof typeof FRAMEWORKS

const { ejs } = ENGINES
const HONO_SERVER = { '@hono/node-server': '^2.1.0' }
const ANNOUNCE = `console.log(\`Listening on http://\${HOST}:\${server.address().port}\`)`

const listenOn = (server: string): string => `const server = ${server}.listen(PORT, HOST, () => {
  ${ANNOUNCE}
})`

const serve = (
  fetch: string,
): string => `const server = serve({ fetch: ${fetch}, hostname: HOST, port: Number(PORT) }, () => {
  ${ANNOUNCE}
})`

/** Where no framework renders views. */
const plainEjs: Engine = {
  ...ejs,
  imports: ejs.imports.replace('registerEjs', 'asset, registerEjs'),
  setup: `registerEjs(ejs)
const cache = process.env.NODE_ENV === 'production'
const render = (name, variables) => ejs.renderFile(\`\${root}/views/\${name}.ejs\`, { asset, ...variables }, { cache })`,
}

const express: Framework = {
  dependencies: { express: '^5.1.0' },
  engines: ENGINES,
  imports: "import path from 'node:path'\nimport express from 'express'",
  app: ({ setup, extension }, options, variables) => `const app = express()

${setup}
app.set('view engine', '${extension}')
app.set('views', path.join(root, 'views'))

app.use(pagewright(${options}))

app.get('/', (req, res) => {
  res.render('home', ${variables})
})`,
  listen: `const server = app.listen(PORT, HOST, (error) => {
  if (error) throw error
  ${ANNOUNCE}
})`,
}

const fastify: Framework = {
  dependencies: { '@fastify/view': '^12.0.0', fastify: '^5.0.0' },
  engines: { ejs },
  imports: "import view from '@fastify/view'\nimport fastify from 'fastify'",
  app: (_, options, variables) => `const app = fastify({ logger: { level: 'warn' } })

registerEjs(ejs)
await app.register(view, { engine: { ejs }, root: \`\${root}/views\` })
await app.register(pagewright, ${options})

app.get('/', (request, reply) => {
  return reply.view('home.ejs', ${variables})
})`,
  listen: "console.log('Listening on', await app.listen({ host: HOST, port: Number(PORT) }))",
}

const koa: Framework = {
  dependencies: { '@koa/ejs': '^5.1.0', '@koa/router': '^15.0.0', koa: '^3.1.1' },
  // @koa/ejs brings its own copy of EJS.
  engines: {
    ejs: { ...ejs, dependencies: {}, imports: "import { registerEjs } from 'pagewright/viewhelpers'" },
  },
  imports: "import views from '@koa/ejs'\nimport Router from '@koa/router'\nimport Koa from 'koa'",
  app: (_, options, variables) => `const app = new Koa()
const router = new Router()

registerEjs(views.ejs)
views(app, { root: \`\${root}/views\`, viewExt: 'ejs', layout: false, cache: app.env === 'production' })

app.use(pagewright(${options}))
app.use(router.routes())

router.get('/', async (ctx) => {
  await ctx.render('home', ${variables})
})`,
  listen: listenOn('app'),
}

const hono: Framework = {
  // Node runs no JSX by itself.
  dependencies: { ...HONO_SERVER, hono: '^4.8.0', tsx: '^4.20.0' },
  engines: { jsx: JSX },
  imports: "import { serve } from '@hono/node-server'\nimport { Hono } from 'hono'",
  app: (_, options, variables) => `const app = new Hono()

app.use(pagewright(${options}))

app.get('/', (c) => {
  return c.html(Home(${variables}))
})`,
  listen: serve('app.fetch'),
}

const node: Framework = {
  dependencies: {},
  engines: { ejs: plainEjs },
  imports: "import { createServer } from 'node:http'",
  app: ({ setup }, options, variables) => `${setup}

async function handle(req, res) {
  if (req.url.split('?')[0] !== '/') return res.writeHead(404).end('Not Found')
  const html = await render('home', ${variables})
  res.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' }).end(html)
}

const middleware = pagewright(${options})
const app = createServer((req, res) => {
  middleware(req, res, () => handle(req, res).catch((error) => {
    console.error(error)
    res.writeHead(500).end('Internal Server Error')
  }))
})`,
  listen: listenOn('app'),
}

const fetch: Framework = {
  dependencies: HONO_SERVER,
  engines: { ejs: plainEjs },
  imports: "import { serve } from '@hono/node-server'",
  app: ({ setup }, options, variables) => `${setup}

async function handle(request) {
  if (new URL(request.url).pathname !== '/') return new Response('Not Found', { status: 404 })
  const html = await render('home', ${variables})
  return new Response(html, { headers: { 'Content-Type': 'text/html; charset=utf-8' } })
}

const app = pagewright(handle, ${options})

// The server answers a failure with 500, but does not log it.
function fail(error) {
  console.error(error)
  throw error
}`,
  listen: serve('(...args) => app(...args).catch(fail)'),
}

export const FRAMEWORKS = { express, fastify, koa, hono, node, fetch }
