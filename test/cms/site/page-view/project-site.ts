import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { onTestFinished } from 'vitest'
import { fillWithFixture, PROJECT_FIXTURE } from '../../../support/fixture-database.ts'
import { createProject } from '../../../support/project.ts'

const FILEADMIN = new URL('../../../conformance/cases/fixture-sites/fileadmin', import.meta.url)

/** The recorded projects' site with `files` and `rows` over it. `open` starts it again, as a new release would. */
export async function createProjectSite({ files, rows, tables, ...options }) {
  const root = createProject({ ...PROJECT_FIXTURE.files, ...files })
  cpSync(FILEADMIN, join(root, 'fileadmin'), { recursive: true })
  const database = createDatabase({ url: 'sqlite::memory:', tables, now: () => PROJECT_FIXTURE.now })
  onTestFinished(() => database.close())
  await database.migrate()
  await fillWithFixture(database, rows, PROJECT_FIXTURE.records)
  const [queries, warnings] = [[], []]
  database.onQuery((query) => queries.push(query))
  const logger = { warn: (text) => warnings.push(text), error: (text) => warnings.push(text) }
  const open = () => {
    const site = createSite({ root, database, logger, mode: 'production', timeZone: 'UTC', ...options })
    onTestFinished(() => site.close())
    const get = async (url = '/test', viewpoint = undefined) => (await site.render(url, viewpoint)).body
    const write = (data) => site.dataHandler({ admin: true }).run({ data })
    return { get, write }
  }
  return { ...open(), open, root, queries, warnings }
}

/** A site whose page is only `views/Pages/Default.html`, with `properties` for its PAGEVIEW. */
export function createPageViewSite(template, properties = '', { files, ...options } = {}) {
  const setup = `config.disableAllHeaderCode = 1
config.contentObjectExceptionHandler = 0
page = PAGE
page.10 = PAGEVIEW
page.10 {
  paths.10 = views/
  ${properties}
}`
  return createProjectSite({
    files: { 'config/sites/main/setup.typoscript': setup, 'views/Pages/Default.html': template, ...files },
    ...options,
  })
}
