import { createDatabase } from 'pagewright/database'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { describeEachDatabase } from '../../../support/databases.ts'
import { FIXTURE, fillWithFixture } from '../../../support/fixture-database.ts'
import { BARE_PAGE, createTestSite } from '../../../support/site.ts'

const setup = `${BARE_PAGE}page.10 = TEXT\npage.10.field = title`
const page = (uid, slug, more) => ({ uid, pid: 1, doktype: 1, title: `Page ${uid}`, slug, ...more })
const pages = [
  page(20, '/short', { doktype: 4, shortcut: 21 }),
  page(21, '/first', { doktype: 4, shortcut: 2, shortcut_mode: 1 }),
  page(22, '/loop', { doktype: 4, shortcut: 22 }),
  page(23, '/out', { doktype: 3, url: 'example.org/ü' }),
  page(24, '/script', { doktype: 3, url: 'javascript:alert(1)' }),
  page(25, '/locked', { fe_group: '4', extendToSubpages: 1 }),
  page(26, '/locked/below', { pid: 25 }),
  page(27, '/hidden/below', { pid: 6 }),
  page(28, '/circle', { pid: 29 }),
  page(29, '/circle-too', { pid: 28 }),
  page(30, '/other-site', { pid: 0 }),
  page(31, '/日本'),
]

describeEachDatabase('routing', (newUrl) => {
  let database
  beforeAll(async () => {
    database = createDatabase({ url: await newUrl() })
    await database.migrate()
    await fillWithFixture(database, { pages })
  })
  afterAll(() => database.close())

  it('finds a page by its slug in the language of the URL', async () => {
    const { get } = await createTestSite({ database, setup })
    const urls = ['/', '/about/', '/de', '/de/ueber-uns/mannschaft', '/hidden/below', '/日本']
    const titles = await Promise.all(urls.map((url) => get(url)))
    expect(titles).toEqual(['Home', 'About', 'Startseite', 'Mannschaft', 'Page 27', 'Page 31'])
  })

  it('finds nothing that a visitor may not see', async () => {
    const { site } = await createTestSite({ database, setup })
    const urls =
      '/hidden /storage /spacer /ueber-uns /de/about /de/about/history /locked/below /other-site /script /About /%00 /%E0%A4'
    for (const url of urls.split(' ')) expect([url, (await site.render(url)).status]).toEqual([url, 404])
  })

  it('shows an untranslated page in a language with fallback', async () => {
    const languages = FIXTURE.site.languages.map((language) => ({ ...language, fallbackType: 'fallback' }))
    const { get } = await createTestSite({ database, setup, languages })
    expect(await get('/de/about/history')).toBe('History')
  })

  it('redirects shortcuts and external pages', async () => {
    const { site } = await createTestSite({ database, setup })
    const [shortcut, external] = [await site.render('/short'), await site.render('/out')]
    expect([shortcut.status, shortcut.headers.get('location')]).toEqual([307, '/about/team'])
    expect([external.status, external.headers.get('location')]).toEqual([303, 'https://example.org/%C3%BC'])
  })

  it('ends loops at a stated limit', async () => {
    const { site } = await createTestSite({ database, setup })
    await expect(site.render('/loop')).rejects.toThrow('more than 20 shortcuts')
    await expect(site.render('/circle')).rejects.toThrow('more than 100 levels')
  })
})
