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
