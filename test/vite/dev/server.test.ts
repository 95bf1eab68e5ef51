import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import express from 'express'
import { pagewright } from 'pagewright/express'
import { describe, expect, it, onTestFinished } from 'vitest'
import { rawRequest } from '../../support/express-app.ts'
import { createProject, writeFiles } from '../../support/project.ts'
import { describeMatrix, SLOW } from '../../support/slow.ts'
import { assetsIn, parseTags } from '../../support/tags.ts'
import { createViteProject, VITE_VERSIONS, viteConfig } from '../../support/vite.ts'
import { createDevApp, listen, view } from './dev-app.ts'

const HANDSHAKE = {
  connection: 'upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': 'AAAAAAAAAAAAAAAAAAAAAA==',
}

async function start(root, options) {
  const dev = createDevApp(root, options)
  const { origin, server } = await listen(dev.app)
  return { ...dev, origin, server, get: (path, headers) => rawRequest(origin + path, { headers }) }
}

async function upgrade(url, protocol) {
  const headers = { ...HANDSHAKE, 'sec-websocket-protocol': protocol }
  const [response, socket] = await once(request(url, { headers }).end(), 'upgrade')
  socket.on('error', () => {}).resume()
  onTestFinished(() => socket.destroy())
  return response
}

const stylesIn = (html) => assetsIn(html).head.filter((url) => url.endsWith('?direct'))

describeMatrix(VITE_VERSIONS)('the development server on Vite %i', (version) => {
  it('links CSS imported from JavaScript on the first request, in cascade order, and Sass as a link', async () => {
    const root = createViteProject(version, {
      'views/home.ejs': view(`asset.css('theme.scss'); asset.script('a.ts')`),
      'theme.scss': '$n: 3; h1 { order: $n }',
      'a.ts': `import './mid.ts'; import './a.css'; import text from './text.css?inline'; import('./lazy.ts'); alert(text)`,
      'mid.ts': `import './deep.ts'; import './mid.css'`,
      'deep.ts': `import './a.ts'; import './deep.css'`,
      'lazy.ts': `import './lazy.css'`,
      ...Object.fromEntries(
        ['a', 'mid', 'deep', 'lazy', 'text'].map((name) => [`${name}.css`, 'p { order: 1 }']),
      ),
    })
    const { get } = await start(root)
    const links = parseTags((await get('/home')).text).head.filter(({ tag }) => tag === 'link')
    expect(links.map(({ attributes }) => attributes)).toEqual(
      ['theme.scss', 'deep.css', 'mid.css', 'a.css'].map((name) => ({
        rel: 'stylesheet',
        href: `/_pagewright/${name}?direct`,
        'data-vite-dev-id': join(root, name).replaceAll('\\', '/'),
      })),
    )
    const theme = await get(links[0].attributes.href)
    expect([theme.headers['content-type'], theme.text]).toEqual([
      'text/css',
      expect.stringContaining('order: 3'),
    ])
  })

  it('serves what entries refer to and public files, and nothing else of the project', async () => {
    const secrets = [
      'server.ts',
      'views/secret.ejs',
      'index.html',
      '.env',
      'package.json',
      'data.json',
      'unused.css',
    ]
    const root = createViteProject(version, {
      ...Object.fromEntries(secrets.map((name) => [name, '"hunter2"'])),
      'package.json': '{ "type": "module", "description": "hunter2" }',
      'vite.config.js': viteConfig({
        rest: "server: { fs: { allow: ['..'] }, origin: 'http://localhost:5173' }",
      }),
      'views/about.ejs': view(`asset.css('fonts/font.css'); asset.script('about.js')`, 'The route'),
      'about.js': `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })`,
      'worker.js': 'postMessage("working")',
      'fonts/font.css': '@font-face { font-family: a; src: url(./font.woff2) }',
      'fonts/font.woff2': 'glyphs',
      'public/robots.txt': 'welcome',
    })
    const { get } = await start(root)
    const follow = async (path, pattern) => (await get(pattern.exec((await get(path)).text)[0])).text
    expect((await get('/about')).text).toContain('The route')
    expect(await follow('/_pagewright/fonts/font.css?direct', /\/_pagewright[^)"]*woff2/)).toBe('glyphs')
    expect(await follow('/_pagewright/about.js', /\/_pagewright\/worker[^"]*/)).toContain('working')
    expect((await get('/_pagewright/robots.txt')).text).toBe('welcome')

    const paths = [...secrets, 'server'].flatMap((name) => [
      name,
      `@fs${root}/${name}`,
      `@id/${root}/${name}`,
    ])
    const queries = ['', '?raw', '?import', '?import&raw', '?inline', '?direct', '?url&inline']
    for (const url of paths.flatMap((path) => queries.map((query) => `/_pagewright/${path}${query}`))) {
      for (const headers of [{}, { 'sec-fetch-dest': 'script' }]) {
        const { status, text } = await get(url, headers)
        expect([403, 404], url).toContain(status)
        expect(text, url).not.toContain('hunter2')
      }
    }
  })

  it('needs no config, ignores a CDN, inlines compiled code and keeps classic scripts classic', async () => {
    const root = createViteProject(version, {
      'views/home.ejs': view(`asset.script('a.ts', { inline: true }); asset.script('old.js')`),
      'a.ts': `import './a.css'; const answer: number = 42; alert(answer)`,
      'a.css': 'p { order: 1 }',
      'old.js': 'var legacy = 1',
    })
    rmSync(join(root, 'vite.config.js'))
    const { get } = await start(root, { base: 'https://cdn.example/' })
    const { text } = await get('/home')
    const [inline, classic] = parseTags(text).body
    expect(stylesIn(text)).toEqual(['/_pagewright/a.css?direct'])
    expect(inline).toMatchObject({
      attributes: { type: 'module' },
      text: expect.stringContaining('answer = 42'),
    })
    expect(Object.keys(classic.attributes)).toEqual(['src'])
    expect((await get(classic.attributes.src)).text).toContain('var legacy = 1')
  })

  it('serves a computed source with one warning, and reports a missing one', async () => {
    const root = createViteProject(version, {
      'vite.config.js': viteConfig({ options: "{ entries: ['listed.ts'] }" }),
      'views/home.ejs': view('asset.script(query.source)'),
      'listed.ts': 'export {}',
      'computed.ts': `import './computed.css'`,
      'computed.css': 'p { order: 1 }',
    })
    const { get, warnings } = await start(root)
    await get('/home?source=listed.ts')
    const [url] = assetsIn((await get('/home?source=computed.ts')).text).body
    expect((await get(url)).status).toBe(200)
    expect(stylesIn((await get('/home?source=computed.ts')).text)).toEqual([
      '/_pagewright/computed.css?direct',
    ])
    expect(warnings).toEqual([expect.stringMatching(/^computed\.ts.*"templates".*"entries"/)])
    expect(JSON.parse((await get('/home?source=gone.ts')).text).name).toBe('AssetNotFoundError')
  })

  it("hands a failed start to Express's error handler, and tries again", async () => {
    const root = createViteProject(version, {
      'vite.config.js':
        'export default { logLevel: "silent", plugins: [{ config() { throw new Error("Bad plugin") } }] }',
      'views/home.ejs': view(''),
    })
    const { get } = await start(root)
    expect(JSON.parse((await get('/home')).text).message).toBe('Bad plugin')
    writeFiles(root, { 'vite.config.js': 'export default { server: { hmr: false } }' })
    expect(assetsIn((await get('/home')).text).head).toContain('/_pagewright/@vite/client')
    expect(process.report.getReport().libuv.filter((handle) => handle.localEndpoint?.port === 24678)).toEqual(
      [],
    )
  })

  it("has its socket on each of the app's servers, and leaves other upgrades alone", async () => {
    const { app } = createDevApp(createViteProject(version, { 'views/home.ejs': view('') }))
    app.post('/echo', express.text(), (req, res) => res.json(req.body))
    const [first, second] = [await listen(app), await listen(app)]
    first.server.on('upgrade', (_req, socket) => {
      socket.end('HTTP/1.1 101 Chat\r\nconnection: upgrade\r\nupgrade: websocket\r\n\r\n')
    })
    for (const { origin } of [first, second]) {
      await rawRequest(`${origin}/home`)
      expect((await upgrade(`${origin}/_pagewright/`, 'vite-hmr')).statusMessage).toBe('Switching Protocols')
    }
    expect((await upgrade(`${first.origin}/chat`, 'chat')).statusMessage).toBe('Chat')

    await once(first.server.close(), 'close')
    const headers = { connection: 'upgrade', upgrade: 'h2c', 'content-type': 'text/plain' }
    expect((await rawRequest(`${second.origin}/echo`, { method: 'POST', headers, body: 'hi' })).text).toBe(
      '"hi"',
    )
    expect((await upgrade(`${second.origin}/_pagewright/`, 'vite-hmr')).statusCode).toBe(101)
  })

  it('lets the process end after server.close(), with a socket open', SLOW, async () => {
    const root = createViteProject(version, {
      'a.ts': `import 'vue'; import './a.scss'`,
      'a.scss': 'p { order: 1 }',
    })
    const script = join(import.meta.dirname, 'closing-app.ts')
    const child = spawn(process.execPath, ['--import', 'tsx', script, root], {
      stdio: ['pipe', 'pipe', 'inherit'],
    })
    onTestFinished(() => child.kill())
    const origin = String((await once(child.stdout, 'data'))[0]).trim()
    expect((await rawRequest(origin)).text).toContain('/_pagewright/a.ts')
    await upgrade(`${origin}/_pagewright/`, 'vite-hmr')
    child.stdin.end()
    expect(await once(child, 'exit')).toEqual([0, null])
  })
})

describe('the middleware', () => {
  it('has a close() without Vite too', async () => {
    await expect(pagewright({ root: createProject() }).close()).resolves.toBeUndefined()
  })

  it('reports a config file that is not there', async () => {
    const { get } = await start(createViteProject(8), { vite: { configFile: 'other.config.ts' } })
    expect(JSON.parse((await get('/home')).text).message).toMatch(/"vite\.configFile" names no file/)
  })

  it('says how to replace a Vite that is too old', async () => {
    const root = createProject({ 'node_modules/vite/index.js': 'exports.version = "6.0.0"' })
    const { get } = await start(root)
    expect(JSON.parse((await get('/home')).text).message).toMatch(/has 6\.0\.0\. Run: npm install/)
  })
})
