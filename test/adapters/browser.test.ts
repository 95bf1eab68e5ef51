import { request as httpRequest } from 'node:http'
import { createPagewright } from 'pagewright'
import { expect, it } from 'vitest'
import { describeInBrowser, openTab } from '../support/browser.ts'
import { baseBelow, FRAMEWORKS, startApp } from '../support/frameworks.ts'
import { createProject, writeFiles } from '../support/project.ts'
import { serve } from '../support/serve.ts'
import { describeMatrix } from '../support/slow.ts'
import { buildWithVite, createViteProject } from '../support/vite.ts'
import { eventually, view, visit } from '../vite/dev/dev-app.ts'

const COMPONENT = {
  'views/page.ejs': view("asset.css('button.css'); asset.script('button.ts')", '<button>0</button>'),
  'views/error.ejs': 'Sorry',
  'button.css': 'button { color: rgb(1, 2, 3) }',
  'button.ts': `import { next } from './count.ts'
    const button = document.querySelector('button')!
    button.addEventListener('click', () => { button.textContent = String(next()) })`,
  'count.ts': 'let count: number = 0; export const next = () => ++count',
}

function startComponent(framework, root, options, setup) {
  const pw = createPagewright({ root, csp: 'nonce', ...options })
  return startApp(framework, { pw, root, handle: () => ({ view: 'page' }), ...setup })
}

async function expectWorking(tab) {
  await tab.click('button')
  const read = (button) => [button.textContent, getComputedStyle(button).color]
  expect(await tab.locator('button').evaluate(read)).toEqual(['1', 'rgb(1, 2, 3)'])
}

/** Changes the stylesheet, and expects it on the page without a reload. */
async function expectHotCss(url, root) {
  const { tab, problems, seen, style } = await visit(url)
  await expectWorking(tab)
  writeFiles(root, { 'button.css': 'button { color: rgb(4, 5, 6) }' })
  await eventually(() => style('button', 'color')).toBe('rgb(4, 5, 6)')
  expect([await tab.textContent('button'), seen.loads, problems]).toEqual(['1', 1, []])
}

/** Passes requests on, less the `prefix` of their path. `upstream()` gives the app's origin. */
function proxyTo(upstream, prefix) {
  const forward = (req) => httpRequest(upstream() + req.url.slice(prefix.length), { headers: req.headers })
  return (req, res) => {
    const { server } = req.socket
    if (server.listenerCount('upgrade') === 0) server.on('upgrade', tunnel)
    if (!req.url.startsWith(prefix)) return res.writeHead(404).end()
    forward(req)
      .on('response', (answer) => answer.pipe(res.writeHead(answer.statusCode, answer.headers)))
      .on('error', () => res.destroy())
      .end()
  }
  function tunnel(req, socket) {
    forward(req)
      .on('upgrade', ({ headers }, inner, head) => {
        const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`)
        socket.write(
          Buffer.concat([Buffer.from(`HTTP/1.1 101 Switching Protocols\r\n${lines.join('')}\r\n`), head]),
        )
        socket
          .on('error', () => inner.destroy())
          .pipe(inner.on('error', () => socket.destroy()))
          .pipe(socket)
      })
      .on('error', () => socket.destroy())
      .end()
  }
}

describeInBrowser('in a browser', () => {
  describeMatrix(FRAMEWORKS)('%s', (framework) => {
    it('serves a working component', async () => {
      const { origin } = await startComponent(framework, createProject(COMPONENT), { mode: 'production' })
      const { tab, problems } = await openTab()
      await tab.goto(origin)
      await expectWorking(tab)
      expect(problems).toEqual([])
    })

    it('updates its CSS under Vite without a reload, below a mount path', async () => {
      const root = createViteProject(8, COMPONENT)
      const { origin } = await startComponent(
        framework,
        root,
        { vite: true, mode: 'development', base: baseBelow(framework, '/shop') },
        { mount: '/shop' },
      )
      await expectHotCss(`${origin}/shop/cart`, root)
    })
  })

  it('runs Vite behind a proxy that strips its prefix', async () => {
    const root = createViteProject(8, COMPONENT)
    const options = { vite: true, mode: 'development', base: '/shop/_pagewright/' }
    const { origin } = await startComponent('Express 5', root, options)
    await expectHotCss(`${await serve(proxyTo(() => origin, '/shop'))}/shop/cart`, root)
  })

  describeMatrix([
    ['without Vite', (files) => createProject(files), {}],
    ['from Vite 8', (files) => buildWithVite(createViteProject(8, files)), { vite: true }],
    ['from Vite 7', (files) => buildWithVite(createViteProject(7, files)), { vite: true }],
  ])('files on a CDN, %s', (_, create, options) => {
    const FILES = {
      'views/page.ejs': view(
        `asset.module('main', { source: 'main.js' }); asset.inlineScript("import('main').then(() => log.push('map'))", { type: 'module' })`,
        '<p>Text</p>',
      ),
      'main.js': `import './main.css'
        window.log = []
        new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => log.push(data)
        import('./lazy.js').then(({ word }) => log.push(word))`,
      'main.css': 'p { background: url(./dot.svg) }',
      'dot.svg': `<svg xmlns="http://www.w3.org/2000/svg"><!--${'x'.repeat(5000)}--></svg>`,
      'worker.js': "import { word } from './lazy.js'; postMessage(word + ' worker')",
      'lazy.js': "export const word = 'lazy'",
    }

    it('load under each policy: modules, the import map, images and workers', async () => {
      const root = await create(FILES)
      const early = () => ({
        'content-security-policy': "default-src 'self'",
        'cross-origin-resource-policy': 'same-origin',
      })
      for (const csp of ['nonce', 'hash']) {
        let app
        const base = `${await serve(proxyTo(() => app.origin, '/v1'))}/v1/assets/`
        app = await startComponent(
          'Express 5',
          root,
          { ...options, mode: 'production', csp, base, integrity: true },
          { early },
        )
        const { tab, problems } = await openTab()
        const image = tab.waitForResponse(
          (response) => response.url().startsWith(base) && response.url().endsWith('.svg'),
        )
        await tab.goto(app.origin)
        await eventually(() => tab.evaluate(() => window.log?.toSorted())).toEqual([
          'lazy',
          'lazy worker',
          'map',
        ])
        expect([(await image).status(), problems]).toEqual([200, []])
      }
    })
  })
})
