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

function countMissing() {
  // Optional packages are mostly binaries for other platforms, which are never installed.
  return Object.entries(readJson('package-lock.json').packages).filter(([folder, locked]) => {
    return folder !== '' && !locked.optional && !locked.link && installedVersion(folder) !== locked.version
  }).length
}

const missing = countMissing()
if (missing > 0) {
  console.error(`Installing what is missing (${missing} of the locked packages)…`)
  // Unlike `npm ci`, this keeps what is already there. NODE_ENV=production would leave out the tools.
  const succeeded = runNpm(['install', '--no-save', '--include=dev', '--no-audit', '--no-fund'], root)
  // npm also fails when only the build of `dist` does, which neither the playground nor the tests need.
  if (!succeeded && countMissing() > 0) {
    console.error('The installation failed. Fix what npm reports above, then run "npm ci".')
    process.exitCode = 1
  }
}
