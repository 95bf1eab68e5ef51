import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { createDatabase } from '../../src/cms/database/index.ts'
import { describeEachDatabase } from '../support/databases.ts'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

async function migratedProject(files = {}) {
  const cwd = createProject(files)
  const url = `sqlite:${join(cwd, 'site.sqlite')}`
  expect((await cli(['migrate', '--database', url])).code).toBe(0)
  const database = createDatabase({ url })
  onTestFinished(() => database.close())
  const pages = () => database.kysely.selectFrom('pages').select('title').where('deleted', '=', 0).execute()
  return {
    run: (line, input = undefined) => cli(line.split(' '), { cwd, input, env: { DATABASE_URL: url } }),
    titles: async () => (await pages()).map(({ title }) => title).sort(),
  }
}

it('syncs from a flag, a UTF-16 file and standard input with a BOM, and indexes the result', async () => {
  const { run, titles } = await migratedProject({
    'a.json': Buffer.from('\uFEFF{"data":{"title":"Grün"}}', 'utf16le'),
  })
  expect(await run('sync create pages home --data {"data":{"pid":0,"title":"Home"}}')).toMatchObject({
    stdout: '1 created.\n',
  })
  await run('sync update pages home --file a.json')
  await run(
    'sync create pages',
    '\uFEFF{"data":{"a":{"pid":"home","title":"A"},"b":{"pid":"home","title":"B"}}}',
  )
  expect(await titles()).toEqual(['A', 'B', 'Grün'])
  expect((await run('refindex')).stdout).toContain('in 3 records')
  await run('sync delete pages a', 'not for us')
  expect(await titles()).toEqual(['B', 'Grün'])
})

it.each([
  ['{"data":{"a":{"pid":0,"title":"A"},"b":{"pid":0,"titel":"B"}}}', 1, 'titel'],
  ['{"data":', 1, 'Standard input is not valid JSON'],
  ['', 2, 'There is no JSON'],
])('writes nothing of the batch %j', async (input, code, message) => {
  const { run, titles } = await migratedProject()
  expect(await run('sync create pages', input)).toMatchObject({
    code,
    stderr: expect.stringContaining(message),
  })
  expect(await titles()).toEqual([])
})

it('says what a record waits for, and that a new page is hidden', async () => {
  const { run } = await migratedProject()
  const data = {
    pages: {
      home: { pid: 0, title: 'Home', categories: ['news'] },
      shown: { pid: 'home', title: 'A', hidden: 0 },
    },
    tt_content: { intro: { pid: 'hmoe' } },
  }
  const { stdout, stderr } = await run('sync upsert', JSON.stringify({ data }))
  expect(stdout).toBe('2 created, 1 deferred.\n')
  expect(stderr.split('\n').slice(0, 3)).toEqual([
    '"intro" waits for "hmoe", and is written when that arrives.',
    'The field categories of "home" waits for "news", and is written when that arrives.',
    'The new page "home" is hidden. Send "hidden": 0 to show it.',
  ])
})

it('adopts an existing record under a remote ID', async () => {
  const { run, titles } = await migratedProject()
  await run('sync create pages a --data {"data":{"pid":0,"title":"Old"}}')
  expect((await run('sync adopt pages home 1')).stdout).toBe('"home" now stands for pages:1.\n')
  await run('sync update pages home --data {"data":{"title":"New"}}')
  expect(await titles()).toEqual(['New'])
  expect(await run('sync adopt pages other 9')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no record 9'),
  })
  expect((await run('sync adopt pages other')).code).toBe(2)
})

it('names the line of a mistake in a YAML file', async () => {
  const { run } = await migratedProject({ 'a.yaml': 'data:\n  pages:\n\thome: {}' })
  expect((await run('sync upsert --file a.yaml')).stderr).toContain('a.yaml:3: This is no valid YAML')
})

it.each(['refindex', 'sync delete pages a'])('%s creates no file for a mistyped database', async (line) => {
  const cwd = createProject()
  const { code, stderr } = await cli([...line.split(' '), '--database', 'sqlite:var/stie.sqlite'], { cwd })
  expect([code, readdirSync(cwd)]).toEqual([1, []])
  expect(stderr).toContain(`There is no database at ${join(cwd, 'var/stie.sqlite')}`)
})

it('lists what migrate has changed', async () => {
  const { run } = await migratedProject({
    'pagewright.config.js': `export const database = { tables: {
      news: { ctrl: {}, columns: { title: { type: 'input' } } },
      pages: { columns: { a: { type: 'input' }, b: { type: 'input' }, title: { type: 'input', nullable: true } }, indexes: [{ columns: ['a', 'b'] }] },
    } }`,
  })
  const upToDate = expect.stringMatching(/^The database is up to date: \d+ tables\.$/)
  expect((await run('migrate')).stdout.trim().split('\n')).toEqual([
    'Widened in pages: title.',
    'Added to pages: a, b.',
    'Indexed pages by a, b.',
    'Created the table news.',
    upToDate,
  ])
  expect((await run('migrate')).stdout.trim().split('\n')).toEqual([upToDate])
})

describeEachDatabase('a database without tables', (newUrl) => {
  it('makes refindex and sync advise migrate, after which they work', async () => {
    const env = { DATABASE_URL: await newUrl() }
    const lines = ['refindex', 'sync create pages a --data {"data":{"pid":0,"title":"A"}}']
    for (const line of lines) {
      expect(await cli(line.split(' '), { env })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('run "pagewright migrate"'),
      })
    }
    for (const line of ['migrate', ...lines]) expect((await cli(line.split(' '), { env })).code).toBe(0)
  })
})
