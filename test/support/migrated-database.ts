import { createDatabase } from 'pagewright/database'
import { afterAll, beforeAll, beforeEach } from 'vitest'

/** A migrated database for a suite, whose pages and content are emptied before each test. */
export function useMigratedDatabase(newUrl, options = {}) {
  const used = {}
  beforeAll(async () => {
    used.url = await newUrl()
    used.database = createDatabase({ url: used.url, ...options })
    used.connection = used.database.getConnectionForTable('pages')
    await used.database.migrate()
  })
  beforeEach(async () => {
    for (const table of ['pages', 'tt_content'])
      await used.connection.executeStatement(`DELETE FROM {#${table}}`)
  })
  afterAll(() => used.database.close())
  return used
}
