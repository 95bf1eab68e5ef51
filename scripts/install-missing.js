// Runs before `npm start` and `npm test`, so that both work in a bare clone and after a pull.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { runNpm } from './run-npm.js'

const root = fileURLToPath(new URL('..', import.meta.url))

function readJson(...path) {
  return JSON.parse(readFileSync(join(root, ...path), 'utf8'))
}

function installedVersion(folder) {
  try {
    return readJson(folder, 'package.json').version
  } catch {
    return undefined
  }
}

// Optional packages are mostly binaries for other platforms, which are never installed.
const missing = Object.entries(readJson('package-lock.json').packages).filter(([folder, locked]) => {
  return folder !== '' && !locked.optional && !locked.link && installedVersion(folder) !== locked.version
})

if (missing.length > 0) {
  console.error(`Installing what is missing (${missing.length} of the locked packages)…`)
  // Unlike `npm ci`, this keeps what is already there. NODE_ENV=production would leave out the tools.
  if (!runNpm(['install', '--no-save', '--include=dev', '--no-audit', '--no-fund'], root)) {
    console.error('The installation failed. Fix what npm reports above, then run "npm ci".')
    process.exitCode = 1
  }
}
