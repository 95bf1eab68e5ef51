import assert from 'node:assert/strict'
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { visitApp } from './visit-app.js'

/** Follows the README of `pagewright init --site`, with the Pagewright that is installed in `project`. */
export async function checkInitSite(project, cwd, npm) {
  console.log('\nStarting the site of "pagewright init --site"')
  const cli = join(project, 'node_modules/pagewright/dist/cli/index.js')
  execFileSync(process.execPath, [cli, 'init', cwd, '--site'])
  npm(['install', '--omit=dev', '--no-audit', '--no-fund'], cwd)
  await visitApp({ cwd, entry: 'server.js', env: { NODE_ENV: 'development' } }, checkPage)
  npm(['run', 'build'], cwd)
  await visitApp({ cwd, entry: 'server.js', env: { NODE_ENV: 'production' } }, async (get) => {
    await checkPage(get)
    const file = join(cwd, 'content/content.yaml')
    writeFileSync(file, readFileSync(file, 'utf8').replace('Change this text', 'Changed text'))
    npm(['run', 'sync'], cwd)
    // A running site sees another process's changes within a second.
    await sleep(1000)
    assert.match((await get('/')).body, /Changed text/)
  })
}

async function checkPage(get) {
  const { body } = await get('/', 'text/html')
  const sheets = await Promise.all(
    [...body.matchAll(/rel="stylesheet" href="([^"]+)"/g)].map(([, url]) => get(url)),
  )
  const styled = [body, ...sheets.map((sheet) => sheet.body)].join()
  for (const selector of ['.masthead', '.ce-gallery']) assert.ok(styled.includes(selector), selector)
  assert.equal((await get(/<img [^>]*src="([^"]+)"/.exec(body)[1])).headers.get('content-type'), 'image/jpeg')
}
