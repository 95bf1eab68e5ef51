import { cpSync } from 'node:fs'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { onTestFinished } from 'vitest'
import { FIXTURE, fillWithFixture } from './fixture-database.ts'
import { createProject, writeFiles } from './project.ts'

const FIXTURE_FILES = new URL('../conformance/cases/fixture/files', import.meta.url)

/** The start of a setup whose page prints its content only. */
export const BARE_PAGE = 'config.disableAllHeaderCode = 1\npage = PAGE\n'

/**
 * The fixture's site, in production mode, in a throwaway folder. `setup` and `constants` are text, `files` go under the
 * root (`EXT:my_ext` is `my_ext/`), `rows` go over the fixture's, and any other option is `createSite`'s.
 *
 * `get(url, viewpoint)` gives a page's body. `queries`, `warnings` and `errors` fill up as the site works.
 */
export async function createTestSite({
  setup = '',
  constants = '',
  files,
  rows,
  tables,
  now,
  ...options
} = {}) {
  const root = createProject()
  cpSync(FIXTURE_FILES, root, { recursive: true })
  writeFiles(root, { 'setup.typoscript': setup, 'constants.typoscript': constants, ...files })
  const database = createDatabase({
    url: 'sqlite::memory:',
    tables,
    now: typeof now === 'number' ? () => now : now,
  })
  onTestFinished(() => database.close())
  await database.migrate()
  await fillWithFixture(database, rows)
  const [queries, warnings, errors] = [[], [], []]
  database.onQuery((query) => queries.push(query))
  const site = createSite({
    ...FIXTURE.site,
    root,
    database,
    extensions: { my_ext: 'my_ext' },
    mode: 'production',
    timeZone: 'UTC',
    logger: { warn: (message) => warnings.push(message), error: (message) => errors.push(message) },
    ...options,
  })
  const get = async (url = '/', viewpoint = undefined) => (await site.render(url, viewpoint)).body
  return { site, get, database, root, queries, warnings, errors }
}

/** What a bare page prints for TypoScript such as `page.10 = TEXT`. A failing content object throws. */
export async function renderSetup(setup, { url, ...options } = {}) {
  const { get } = await createTestSite({
    setup: `${BARE_PAGE}config.contentObjectExceptionHandler = 0\n${setup}`,
    ...options,
  })
  return get(url)
}
