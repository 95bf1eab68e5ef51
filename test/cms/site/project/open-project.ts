import { createDatabase } from 'pagewright/database'
import { createSite } from 'pagewright/site'
import { onTestFinished } from 'vitest'
import { fillWithFixture, PROJECT_FIXTURE } from '../../../support/fixture-database.ts'
import { createProject } from '../../../support/project.ts'

export const CONFIG = 'config/sites/main/config.yaml'
export const SETUP = 'config/sites/main/setup.typoscript'
export const SITE = 'rootPageId: 1\nbase: /\n'

/** A setup whose page prints one value. */
export const printing = (property) =>
  `config.disableAllHeaderCode = 1\npage = PAGE\npage.10 = TEXT\npage.10.${property}\n`

/** A TYPO3 project with these files, on the pages of the conformance fixture. A file that is `null` is left out. */
export async function openProject(files, { rows, ...options } = {}) {
  const all = Object.entries({ [CONFIG]: SITE, [SETUP]: printing('field = title'), ...files })
  const root = createProject(Object.fromEntries(all.filter(([, text]) => text !== null)))
  const database = createDatabase({ url: 'sqlite::memory:' })
  onTestFinished(() => database.close())
  await database.migrate()
  await fillWithFixture(database, rows, PROJECT_FIXTURE.records)
  const [queries, warnings] = [[], []]
  database.onQuery((query) => queries.push(query))
  const logger = { warn: (text) => warnings.push(text), error: (text) => warnings.push(text) }
  const site = createSite({ root, database, mode: 'production', logger, ...options })
  onTestFinished(() => site.close())
  const get = async (url = '/', viewpoint = undefined) => (await site.render(url, viewpoint)).body
  return { site, get, root, database, queries, warnings }
}

/** The files of an extension in a Composer project. */
export function extension(folder, key, files) {
  const composer = {
    name: `acme/${key}`,
    type: 'typo3-cms-extension',
    extra: { 'typo3/cms': { 'extension-key': key } },
  }
  const all = Object.entries({ 'composer.json': JSON.stringify(composer), ...files })
  return Object.fromEntries(all.map(([name, text]) => [`${folder}/${name}`, text]))
}
