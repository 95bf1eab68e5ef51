import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, stdio: 'inherit' })

// These and the Vite plugin alone need their peers.
const FRAMEWORKS = ['fastify', 'koa', 'hono']
const ENTRIES = Object.keys(exports)
  .filter((subpath) => exports[subpath].types && !['vite', ...FRAMEWORKS].includes(subpath.slice(2)))
  .map((subpath) => `pagewright${subpath.slice(1)}`)

const APP = `import { createServer } from 'node:http'
import { createPagewright } from 'pagewright'
import { pagewright } from 'pagewright/express'

const middleware = pagewright(createPagewright({ csp: 'nonce' }))
createServer((req, res) => middleware(req, res, () => res.end()))
export const titleOf = (res: Express.Response): string | undefined => res.page.getTitle()
// @ts-expect-error The options are typed.
createPagewright({ csp: 'none' })
${ENTRIES.map((entry, index) => `export * as entry${index} from '${entry}'`).join('\n')}
`

const usePageOn = (holder) => `${holder}.page.setTitle('Shop')
  ${holder}.assets.addStyleSheet('card', 'card.css')
  // @ts-expect-error The page is typed.
  ${holder}.page.setTitle(1)`

const USERS = {
  node: `import { createServer } from 'node:http'
const [middleware, cache] = [pagewright({ csp: 'nonce' }), pageCache({ key: (req) => req.url ?? false })]
createServer((req, res) => middleware(req, res, () => cache(req, res, () => {
  ${usePageOn('res')}
})))`,
  fetch: `const cached = pageCache((_, env: { id: string }) => new Response(env.id), { key: (request) => request.url })
export const response: Promise<Response> = pagewright(cached, { csp: 'nonce' })(new Request('/'), { id: '' })`,
  fastify: `import fastify from 'fastify'
import { createPagewright } from 'pagewright'
const app = fastify().register(pagewright, { csp: 'nonce' }).register(pagewright, createPagewright())
fastify({ http2: true }).register(pagewright, {}).get('/', { preHandler: pageCache() }, () => '')
app.get<{ Params: { id: string } }>('/:id', { preHandler: pageCache({ key: (request) => request.hostname }) }, (_, reply) => {
  ${usePageOn('reply')}
})`,
  koa: `import Koa from 'koa'
new Koa().use(pagewright({ csp: 'nonce' })).use(pageCache({ key: (ctx) => ctx.hostname })).use((ctx) => {
  ctx.state.asset.css('card.css')
  ${usePageOn('ctx')}
})`,
  hono: `import { Hono } from 'hono'
const app = new Hono<{ Variables: { user: string } }>().use(pagewright({ csp: 'nonce' }))
app.get('/', pageCache({ key: (c) => c.req.path }), (c) => {
  ${usePageOn('c.var')}
  return c.html(c.var.user)
})`,
}

/** Each call is a program of its own, so that no file gains from the types that another one adds. */
function typeCheck(cwd, files, options) {
  const compilerOptions = {
    module: 'nodenext',
    lib: ['es2023'],
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    strict: true,
    skipLibCheck: false,
    noEmit: true,
    ...options,
  }
  for (const [name, code] of Object.entries(files)) writeFileSync(join(cwd, name), code)
  writeFileSync(
    join(cwd, 'tsconfig.types.json'),
    JSON.stringify({ compilerOptions, files: Object.keys(files) }),
  )
  node(cwd, join(root, 'node_modules/typescript/bin/tsc'), '-p', 'tsconfig.types.json')
}

function checkUser(cwd, name, options) {
  const code = `import { pageCache, pagewright } from 'pagewright/${name}'\n${USERS[name]}\n`
  typeCheck(cwd, { [`typed-${name}.mts`]: code }, options)
}

/** Type-checks and `require()`s the package as installed in `cwd`, where no optional peer has types. */
export function checkInstalledTypes(cwd) {
  typeCheck(cwd, { 'typed-app.mts': APP, 'typed-app.cts': APP })
  for (const name of ['node', 'fetch']) checkUser(cwd, name)
  node(cwd, '--input-type=commonjs', '--eval', ENTRIES.map((entry) => `require('${entry}')`).join('\n'))
  console.log(`${ENTRIES.length} entry points type-check and load with require()`)
}

/** The same for the subpaths that need their framework, once that is installed. */
export function checkFrameworkTypes(cwd) {
  // @types/koa itself does not compile beside the newer content-disposition that other packages bring.
  for (const name of FRAMEWORKS) checkUser(cwd, name, { skipLibCheck: name === 'koa' })
  node(
    cwd,
    '--input-type=commonjs',
    '--eval',
    FRAMEWORKS.map((name) => `require('pagewright/${name}')`).join('\n'),
  )
  console.log(`${FRAMEWORKS.join(', ')}: type-check and load with require()`)
}
