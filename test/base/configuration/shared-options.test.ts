import { pathToFileURL } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'
import { createDatabase } from '../../../src/cms/database/index.ts'
import { createSite } from '../../../src/cms/site/index.ts'
import { createRecordSync } from '../../../src/cms/sync/index.ts'
import { ConfigurationError, createPagewright } from '../../../src/index.ts'
import { loadTypoScript, valueOf } from '../../../src/languages/typoscript/index.ts'
import { createFluid } from '../../../src/viewhelpers/fluid/index.ts'
import { pagewright as vitePlugin } from '../../../src/vite/index.ts'
import { createProject } from '../../support/project.ts'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'

function openDatabase() {
  const database = createDatabase({ url: 'sqlite::memory:' })
  onTestFinished(() => database.close())
  return database
}

describe.each([
  ['createPagewright', createPagewright],
  ['createFluid', createFluid],
  ['loadTypoScript', loadTypoScript],
  ['the Vite plugin', vitePlugin],
  ['createSite', (options) => createSite({ database: openDatabase(), setup: { text: '' }, ...options })],
])('%s', (_, create) => {
  it.each([
    [{ root: 5 }, /"root" must be the path of a folder, not 5/],
    [{ root: new URL('https://example.com/') }, /"root" must be the path of a folder/],
    [{ extensions: ['shop'] }, /"extensions" must be an object of folders by key/],
    [{ roots: '.' }, /has no option "roots". Did you mean root\?/],
  ])('refuses %j', (options, message) => {
    expect(() => create(options)).toThrow(ConfigurationError)
    expect(() => create(options)).toThrow(message)
  })
})

it('reads TypoScript from file: URLs', () => {
  const root = pathToFileURL(
    `${createProject({ 'a.typoscript': 'a = 1', 'my shop/b.typoscript': 'b = 2' })}/`,
  )
  const { setup } = loadTypoScript({
    root,
    extensions: { shop: new URL('my shop', root) },
    setup: [new URL('a.typoscript', root), 'EXT:shop/b.typoscript'],
  }).treeFor()
  expect([valueOf(setup, 'a'), valueOf(setup, 'b')]).toEqual(['1', '2'])
})

it("takes a list as a site's setup", async () => {
  const { database } = await createTestSite()
  const root = createProject({ 'text.typoscript': 'page.10 = TEXT\npage.10.value = second' })
  const site = createSite({ database, root, setup: [{ text: BARE_PAGE }, 'text.typoscript'] })
  expect((await site.render('/')).body).toBe('second')
})

it.each([
  () => createDatabase('postgres://app:secret@db/app'),
  () => createSite({ database: 'postgres://app:secret@db/app' }),
  () => createRecordSync({ database: 'postgres://app:secret@db/app' }),
  () => createPagewright({ cache: 'redis://app:secret@cache' }),
])('keeps the password of a misplaced URL out of the error: %s', (create) => {
  expect(create).toThrow(ConfigurationError)
  expect(create).not.toThrow('secret')
})
