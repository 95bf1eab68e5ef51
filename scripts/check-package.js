// Installs Pagewright as its users do, from the tarball and from a git URL, and serves a page with each.
// Then it runs every app that `pagewright init` can write, and deploys a Vite build in TypeScript and in CommonJS.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { checkDeployedApps } from './check-deployed-apps.js'
import { checkInitApps } from './check-init-apps.js'
import { checkInitSite } from './check-init-site.js'
import { checkFrameworkTypes, checkInstalledTypes } from './check-installed-types.js'
import { runNpm } from './run-npm.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), 'pagewright-package-'))
const NOT_IN_GIT = new Set(['.git', '.pagewright', 'dist', 'node_modules'])
const ONLY_ON_REQUEST = [
  'better-sqlite3',
  'libsql',
  'pg',
  'mysql2',
  'ioredis',
  'sharp',
  'jiti',
  'vite',
  'fastify',
  'koa',
  'hono',
]

function npm(args, cwd) {
  if (!runNpm([...args, '--loglevel=error'], cwd))
    throw new Error(`"npm ${args.join(' ')}" failed in ${cwd}.`)
}

function packTarball() {
  npm(['pack', '--pack-destination', scratch], root)
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'))
  return join(scratch, tarball)
}

/** A repository of its own, so that the check sees uncommitted changes as the tarball does. */
function commitWorkingTree() {
  const cwd = join(scratch, 'repository')
  cpSync(root, cwd, { recursive: true, filter: (path) => path === root || !NOT_IN_GIT.has(basename(path)) })
  const settings = ['user.name=Package check', 'user.email=check@example.invalid', 'commit.gpgsign=false']
  const git = (...args) => execFileSync('git', [...settings.flatMap((s) => ['-c', s]), ...args], { cwd })
  git('init', '--quiet')
  git('add', '.')
  git('commit', '--quiet', '--message', 'Working tree')
  return `git+${pathToFileURL(cwd)}`
}

function installAndServe(name, spec) {
  console.log(`\nInstalling from the ${name}`)
  const cwd = join(scratch, `from-${name}`.replace(' ', '-'))
  mkdirSync(cwd)
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }')
  npm(['install', '--no-audit', '--no-fund', spec, 'express'], cwd)
  const unasked = ONLY_ON_REQUEST.filter((optional) => existsSync(join(cwd, 'node_modules', optional)))
  if (unasked.length > 0) throw new Error(`An install for assets alone brought ${unasked.join(', ')}.`)
  cpSync(join(root, 'scripts/serve-installed-package.js'), join(cwd, 'server.js'))
  for (const NODE_ENV of ['development', 'production']) {
    execFileSync(process.execPath, ['server.js'], {
      cwd,
      stdio: 'inherit',
      env: { ...process.env, NODE_ENV },
    })
  }
  return cwd
}

try {
  const tarball = packTarball()
  const project = installAndServe('tarball', tarball)
  checkInstalledTypes(project)
  await checkInitApps(project, (specs) =>
    npm(['install', '--no-audit', '--no-fund', '@types/koa', ...specs], project),
  )
  checkFrameworkTypes(project)
  await checkInitSite(project, join(scratch, 'site'), npm)
  await checkDeployedApps(scratch, tarball, npm)
  installAndServe('git URL', commitWorkingTree())
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
