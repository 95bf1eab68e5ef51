import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { hash } from 'node:crypto'
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { visitApp } from './visit-app.js'

const repository = fileURLToPath(new URL('..', import.meta.url))
const { devDependencies } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'))
const QUICKLY = ['--no-audit', '--no-fund', '--prefer-offline']

const PAGE_FILES = {
  'views/home.ejs': `<!doctype html><html><head></head><body><%- include('card') %><%- include('card') %></body></html>`,
  'views/card.ejs': `<% asset.css('components/card.css'); asset.script('components/card.ts') %>
    <% asset.inlineCss('.card { order: 1 }'); asset.inlineScript('document.title = "Cards"') %>
    <article class="card"></article>`,
  'components/card.css': '.card { margin: 7px }',
  'components/card.ts': `const state: string = 'card is ready'\ndocument.body.dataset.state = state`,
}

const server = (imports, root, csp) => `${imports}
const root = ${root}
const app = express().set('views', path.join(root, 'views')).set('view engine', 'ejs')
app.use(pagewright({ root, vite: true, csp: ${csp} }))
app.get('/', (_req, res) => res.render('home'))
const server = app.listen(0, '127.0.0.1', () => {
  console.log('Listening on http://127.0.0.1:' + Object(server.address()).port)
})`

const viteConfig = (outDir) => `import { pagewright } from 'pagewright/vite'
export default { plugins: [pagewright({ templates: ['views/**'] })], build: { outDir: '${outDir}' } }`

const TYPESCRIPT = {
  name: 'typescript',
  entry: 'dist/server.js',
  shipped: ['package.json', 'dist', 'views'],
  files: {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        module: 'nodenext',
        skipLibCheck: false,
        rootDir: 'src',
        outDir: 'dist',
      },
      include: ['src'],
    }),
    'vite.config.ts': viteConfig('dist/client'),
    'src/server.ts': server(
      `import path from 'node:path'
      import express from 'express'
      import { pagewright } from 'pagewright/express'`,
      "path.join(import.meta.dirname, '..')",
      "process.env.CSP as 'nonce' | 'hash'",
    ),
  },
}

const COMMONJS = {
  name: 'commonjs',
  entry: 'server.js',
  shipped: ['package.json', 'dist', 'views', 'server.js'],
  files: {
    'package.json': '{ "type": "commonjs" }',
    'vite.config.mjs': viteConfig('dist'),
    'server.js': server(
      `const path = require('node:path')
      const express = require('express')
      const { pagewright } = require('pagewright/express')`,
      '__dirname',
      'process.env.CSP',
    ),
  },
}

const APPS = [TYPESCRIPT, COMMONJS]

/**
 * Builds each app with Vite, and serves it under both kinds of policy from another folder, which has neither the
 * sources nor the development packages. The apps are subfolders of one project, so that they share each install.
 */
export async function checkDeployedApps(scratch, tarball, npm) {
  console.log('\nBuilding with Vite and deploying')
  const [project, release] = [join(scratch, 'project'), join(scratch, 'release')]
  build(project, tarball, npm)
  deploy(project, release, npm)
  for (const { name, entry } of APPS) {
    for (const CSP of ['nonce', 'hash']) {
      const env = { NODE_ENV: 'production', CSP }
      await visitApp({ cwd: join(release, name), entry, env }, (get) => checkPage(get, CSP))
    }
    console.log(`${name}: served from its deployed build, under a nonce and under hashes`)
  }
}

function build(project, tarball, npm) {
  const rangesOf = (...names) => Object.fromEntries(names.map((name) => [name, devDependencies[name]]))
  const manifest = {
    dependencies: { pagewright: `file:${tarball}`, ...rangesOf('express', 'ejs') },
    devDependencies: rangesOf('vite', '@types/express', '@types/node'),
  }
  writeFiles(project, { 'package.json': JSON.stringify(manifest) })
  npm(['install', ...QUICKLY], project)
  for (const { name, files } of APPS) {
    const cwd = join(project, name)
    const node = (...args) => execFileSync(process.execPath, args, { cwd, stdio: 'inherit' })
    writeFiles(cwd, { ...PAGE_FILES, ...files })
    if ('tsconfig.json' in files) node(join(repository, 'node_modules/typescript/bin/tsc'))
    node(join(project, 'node_modules/vite/bin/vite.js'), 'build', '--logLevel', 'warn')
  }
}

function deploy(project, release, npm) {
  const shipped = APPS.flatMap(({ name, shipped }) => shipped.map((path) => join(name, path)))
  for (const path of ['package.json', 'package-lock.json', ...shipped]) {
    cpSync(join(project, path), join(release, path), { recursive: true })
  }
  rmSync(project, { recursive: true })
  npm(['ci', '--omit=dev', ...QUICKLY], release)
  // npm keeps Vite as an optional peer, and the guide says that it may go.
  rmSync(join(release, 'node_modules/vite'), { recursive: true, force: true })
}

function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
}

async function checkPage(get, mode) {
  const { body: html, headers } = await get('/', 'text/html')
  const tags = [...html.matchAll(/<(link|style|script)\b([^>]*)>([^<]*)/g)]
  assert.deepEqual(
    tags.map(([, name]) => name),
    ['link', 'style', 'script', 'script'],
  )
  assert.match((await get(/href="([^"]+)"/.exec(html)[1])).body, /margin:7px/)
  assert.match((await get(/src="([^"]+)"/.exec(html)[1])).body, /card is ready/)

  const policy = headers.get('content-security-policy').split('; ')
  for (const [tag, name, attributes, code] of tags) {
    const directive = policy.find((text) => text.startsWith(name === 'script' ? 'script-src ' : 'style-src '))
    const source = sourceThatAllows(mode, attributes, code)
    assert.ok(directive.split(' ').includes(source), `${tag} is not allowed by ${directive}`)
  }
}

function sourceThatAllows(mode, attributes, code) {
  if (mode === 'nonce') return `'nonce-${/nonce="([^"]+)"/.exec(attributes)?.[1]}'`
  return /(?:href|src)="\//.test(attributes) ? "'self'" : `'sha256-${hash('sha256', code, 'base64')}'`
}
