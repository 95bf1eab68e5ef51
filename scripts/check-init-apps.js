import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { visitApp } from './visit-app.js'

const ENGINES = ['ejs', 'eta', 'pug', 'handlebars', 'nunjucks', 'liquid', 'fluid']
const CHOICES = [
  ...ENGINES.map((engine) => ['--engine', engine]),
  ...['fastify', 'koa', 'hono', 'node', 'fetch'].map((framework) => ['--framework', framework]),
]

/** Runs every app of `pagewright init` in a subfolder of `project`, so that all share one install. */
export async function checkInitApps(project, install) {
  const cli = join(project, 'node_modules/pagewright/dist/cli/index.js')
  assert.match(readFileSync(cli, 'utf8'), /^#!\/usr\/bin\/env node\n/)
  const node = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' })

  const apps = CHOICES.flatMap((choice) => [false, true].map((vite) => ({ choice, vite })))
  const packages = {}
  for (const app of apps) {
    app.name = app.vite ? `${app.choice[1]}-vite` : app.choice[1]
    app.folder = join(project, app.name)
    node(project, cli, 'init', app.name, ...app.choice, ...(app.vite ? ['--vite'] : []))
    const { dependencies, devDependencies } = JSON.parse(
      readFileSync(join(app.folder, 'package.json'), 'utf8'),
    )
    Object.assign(packages, dependencies, devDependencies)
  }
  delete packages.pagewright
  console.log('\nInstalling what the apps of "pagewright init" ask for')
  install(Object.entries(packages).map(([name, range]) => `${name}@${range}`))

  for (const { name, folder, vite } of apps) {
    await serveStyledPage(folder, 'development')
    node(folder, vite ? join(project, 'node_modules/vite/bin/vite.js') : cli, 'build')
    await serveStyledPage(folder, 'production')
    if (vite) assert.match(node(folder, cli, 'check'), / 0 errors, 0 warnings/)
    console.log(`${name}: styled in development and from its build`)
  }
}

function serveStyledPage(cwd, NODE_ENV) {
  const { scripts } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'))
  return visitApp({ cwd, entry: scripts.start.split(' ').slice(1), env: { NODE_ENV } }, checkPage)
}

async function checkPage(get) {
  const { body: html } = await get('/', 'text/html')
  const fetchTag = async (tag, accept) => (await get(/(?:href|src)="([^"]+)"/.exec(tag)[1], accept)).body
  const fetchAll = (tags, accept) => Promise.all((html.match(tags) ?? []).map((tag) => fetchTag(tag, accept)))
  const inline = html.match(/(?<=<style>)[^<]*/g) ?? []
  const styles = [...inline, ...(await fetchAll(/<link [^>]*rel="stylesheet"[^>]*>/g, 'text/css'))]
  const scripts = await fetchAll(/<script [^>]*src=[^>]*>/g, '*/*')
  assert.equal(html.match(/<article class="card">\s*<h2>\w/g)?.length, 3)
  assert.match(html, /<link rel="icon"/, 'Without an icon, the first page logs a 404.')
  assert.equal(styles.filter((css) => /\.card\s*\{/.test(css)).length, 1)
  assert.equal(styles.filter((css) => css.includes('--accent:')).length, 1)
  assert.equal(scripts.filter((code) => code.includes('aria-pressed')).length, 1)
}
