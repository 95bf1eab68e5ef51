import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { expect, it } from 'vitest'
import { createProject } from '../../support/project.ts'

it('backs SQLite up into a file that is named by a bound value', async () => {
  const file = join(createProject(), 'backup.db')
  const original = createDatabase({ url: 'sqlite::memory:' })
  await original.migrate()
  await original.getConnectionForTable('pages').insert('pages', { title: 'Home' })
  await original.getConnectionForTable('pages').executeStatement('VACUUM INTO ?', [file])
  await original.close()

  const backup = createDatabase({ url: `sqlite:${file}` })
  const result = await backup.getConnectionForTable('pages').executeQuery('SELECT title FROM pages')
  expect(result.fetchAll()).toEqual([{ title: 'Home' }])
  await backup.close()
})
