import { join } from 'node:path'
import { expect, it, onTestFinished, vi } from 'vitest'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

it('says how far migrate, sync and refindex are once they take long', async () => {
  const cwd = createProject({})
  const env = { DATABASE_URL: `sqlite:${join(cwd, 'site.sqlite')}` }
  const data = { pages: { a: { pid: 0, title: 'A' }, b: { pid: 'a', title: 'B' } } }
  let now = Date.now()
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 2000))
  onTestFinished(() => clock.mockRestore())
  const progressOf = async (...words) => (await cli(words, { cwd, env })).stderr

  expect(await progressOf('migrate')).toMatch(/Migrating: create table "pages" \(\d+ s\)/)
  expect(await progressOf('sync', 'upsert', '--data', JSON.stringify({ data }))).toMatch(
    /Syncing 2 records: 1 done \(\d+ s\)/,
  )
  expect(await progressOf('refindex')).toMatch(/Indexing: pages, 2 of 2 \(\d+ s\)/)
})
