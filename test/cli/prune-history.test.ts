import { DataHandler } from 'pagewright/data-handler'
import { expect, it } from 'vitest'
import { describeEachDatabase, openDatabase } from '../support/databases.ts'
import { createProject } from '../support/project.ts'
import { cli } from './cli.ts'

const DAY = 24 * 3600

describeEachDatabase('prune --history', (newUrl) => {
  it('removes old history when asked, after which undelete restores only the record', async () => {
    const url = await newUrl()
    const database = await openDatabase(url)
    const connection = database.getConnectionForTable('sys_history')
    const daysAgo = (days) =>
      new DataHandler(database, { user: { admin: true }, now: () => database.now() - days * DAY })
    await daysAgo(100).run({
      data: { pages: { NEWa: { pid: 0, title: 'Old' } }, tt_content: { NEWb: { pid: 'NEWa' } } },
      cmd: { pages: { 1: { delete: 1 } } },
    })
    await daysAgo(89).run({ data: { pages: { NEWa: { pid: 0, title: 'Recent' } } } })
    await connection.bulkInsert('sys_history', Array(2100).fill({ tstamp: database.now() - 91 * DAY }))
    const prune = async (...flags) =>
      (await cli(['prune', '--database', url, ...flags], { cwd: createProject() })).stdout

    expect(await prune()).not.toContain('history')
    expect(await prune('--history', '90d', '--dry-run')).toMatch(
      /Would remove the history .* 90d: 2,?104 changes/,
    )
    expect(await connection.count('*', 'sys_history')).toBe(2105)
    expect(await prune('--history', '90d')).toMatch(/Removed the history .* 90d: 2,?104 changes/)
    expect((await connection.select(['recuid'], 'sys_history')).fetchFirstColumn()).toEqual([2])

    await daysAgo(0).run({ cmd: { pages: { 1: { undelete: 1 } } } })
    const deleted = async (table) =>
      (await connection.executeQuery(`SELECT deleted FROM ${table} WHERE uid = 1`)).fetchOne()
    expect([await deleted('pages'), await deleted('tt_content')]).toEqual([0, 1])
  })
})

it('refuses a time without a unit before it removes anything', async () => {
  expect(await cli(['prune', '--history', '90'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('--history cannot be "90"'),
  })
})
