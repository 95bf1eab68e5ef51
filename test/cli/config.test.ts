import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, it } from 'vitest'
import { createProject } from '../support/project.ts'
import { cli, source } from './cli.ts'

const DATABASE = "{ url: 'sqlite:config.sqlite' }"
const CONFIG = `export const database = ${DATABASE}`
const COMPILED = "Object.defineProperty(exports, '__esModule', { value: true });"

/** The databases that `migrate` makes when it is typed in the folder `from`. */
async function migrated(files, { from = '.', args = [] } = {}) {
  const root = createProject(files)
  const env = { DATABASE_URL: 'sqlite:env.sqlite' }
  expect(await cli(['migrate', ...args], { cwd: join(root, from), env })).toMatchObject({ code: 0 })
  return globSync('**/*.sqlite', { cwd: root })
}

it.each([
  ['mjs', `\uFEFF${CONFIG}\r\n`],
  ['cjs', `module.exports = { database: ${DATABASE} }`],
  ['cjs', `${COMPILED} exports.database = ${DATABASE}`],
  ['cjs', `${COMPILED} exports.default = { database: ${DATABASE} }`],
  ['ts', `export const database: object = ${DATABASE}`],
  ['mts', `export default { database: await ${DATABASE} } satisfies object`],
  ['cts', `module.exports = { database: ${DATABASE} as object }`],
])('finds and reads pagewright.config.%s: %s', async (ending, config) => {
  expect(await migrated({ [`pagewright.config.${ending}`]: config })).toEqual(['config.sqlite'])
})

it("lets a config in TypeScript import the app's own, and know where it is", async () => {
  const files = {
    'pagewright.config.ts': "export { database } from './src/database.js'",
    'src/database.ts':
      "export const database: object = { url: 'sqlite:' + import.meta.dirname + '/a.sqlite' }",
  }
  expect(await migrated(files)).toEqual(['src/a.sqlite'])
})

it("starts the config's paths at its folder, and those of the command line where it is typed", async () => {
  const files = { 'my app/pagewright.config.js': CONFIG, 'my app/empty.js': '' }
  const args = ['--config', 'my app/pagewright.config.js']
  expect(await migrated(files, { args })).toEqual(['my app/config.sqlite'])
  expect(await migrated(files, { args: [...args, '--database', 'sqlite:a.sqlite'] })).toEqual(['a.sqlite'])
  expect(await migrated(files, { args: ['--config', 'my app/empty.js'] })).toEqual(['env.sqlite'])
})

it('finds the config from a subfolder, but only within the package', async () => {
  const files = {
    'pagewright.config.js': CONFIG,
    'package.json': '{}',
    'a/b': '',
    'other/package.json': '{}',
  }
  expect(await migrated(files, { from: 'a' })).toEqual(['config.sqlite'])
  expect(await migrated(files, { from: 'other' })).toEqual(['other/env.sqlite'])
})

it.each(['site', 'sync'])('takes the database from "%s" when it is not exported by itself', async (name) => {
  const config = `import { createDatabase } from ${source('cms/database/index.ts')}
    export const ${name} = { database: createDatabase(${DATABASE}) }`
  expect(await migrated({ 'pagewright.config.js': config })).toEqual(['config.sqlite'])
})

it.each([
  ['throw new Error("no secret")', 'failed to load: no secret'],
  ['export const databse = {}', 'Did you mean database?'],
  ['export default { site() {} }', 'the options that you give createSite()'],
  ['export default () => ({})', '"default" in'],
  ['export const database = Promise.resolve({})', 'Await the promise'],
  ['export const database = []', 'must be an object'],
  ["export const site = { database: 'sqlite:a' }", '"site.database" in'],
])('reports the config `%s` in one line', async (config, message) => {
  const { code, stderr } = await cli(['migrate'], { cwd: createProject({ 'pagewright.config.js': config }) })
  expect(code).toBe(1)
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(message)])
})

it.each(['nowhere.js', '.'])('says that --config %s is no file', async (path) => {
  expect(await cli(['migrate', '--config', path])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--config must name a file'),
  })
})
