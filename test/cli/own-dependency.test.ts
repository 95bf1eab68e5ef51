import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { ownDependency } from '../../src/cli/init/own-dependency.ts'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
const TARBALL = `pagewright-${version}.tgz`

function installedAs(pagewright, files) {
  const project = createProject({
    'package.json': JSON.stringify({ dependencies: { pagewright } }),
    ...files,
  })
  return ownDependency(join(project, 'node_modules', 'pagewright'))
}

it.each([
  ['latest', `^${version}`],
  ['github:acme/pagewright#main', 'github:acme/pagewright#main'],
  ['git+ssh://git@example.org/pagewright.git', 'git+ssh://git@example.org/pagewright.git'],
])('asks for a copy that was installed as %s with %s', (installed, spec) => {
  expect(installedAs(installed)).toEqual({ spec, files: {} })
})

it('puts the tarball that it came from into the app', () => {
  const { spec, files } = installedAs('file:downloads/p.tgz', { 'downloads/p.tgz': 'bytes' })
  expect([spec, String(files[TARBALL])]).toEqual([`file:${TARBALL}`, 'bytes'])
})

it('packs a copy whose origin is unknown, without running its scripts', () => {
  const manifest = { name: 'pagewright', version, scripts: { prepare: 'exit 1' } }
  const { files } = installedAs(undefined, {
    'node_modules/pagewright/package.json': JSON.stringify(manifest),
    'node_modules/pagewright/dist/index.js': 'the code',
  })
  expect(String(gunzipSync(files[TARBALL]))).toContain('the code')
})

it('writes an app into a folder in which only Pagewright was installed', async () => {
  const cwd = createProject({ 'package.json': '{ "dependencies": { "pagewright": "1" } }' })
  expect((await cli(['init'], { cwd })).code).toBe(0)
  expect(readFileSync(join(cwd, 'package.json'), 'utf8')).toContain('"start"')
  const used = createProject({ 'package.json': '{ "dependencies": { "pagewright": "1", "koa": "3" } }' })
  expect((await cli(['init'], { cwd: used })).code).toBe(1)
})
