import { MemoryStore } from 'pagewright/cache'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'
import { assetsIn } from '../../support/tags.ts'

const ADMIN = { admin: true }

/** A site whose user function `count` prints how often it ran. `stored` lists what was written to the cache. */
async function countingSite(setup, options = {}) {
  let calls = 0
  const store = new MemoryStore()
  const stored = vi.spyOn(store, 'set').mock.calls
  const count = (_content, _conf, cObj) => cObj.page.assets.addJavaScript('count', '/count.js') && ++calls
  const site = await createTestSite({
    setup: `lib.count = USER\nlib.count.userFunc = count\n${setup}`,
    userFunctions: { count },
    pagewright: { cache: { store } },
    ...options,
  })
  const getEach = async (...urls) => {
    const bodies = []
    for (const url of urls) bodies.push(await site.get(url))
    return bodies
  }
  return { ...site, stored, getEach }
}

describe('a cached page', () => {
  it('needs no query, and keeps its assets', async () => {
    const { get, queries } = await countingSite('page = PAGE\npage.10 < lib.count')
    const first = await get('/about/team')
    queries.length = 0
    expect(await get('/about/team')).toBe(first)
    expect(assetsIn(first).body).toEqual(['/count.js'])
    expect(queries).toEqual([])
  })

  it('may have a slug that links encode', async () => {
    const { database, getEach } = await countingSite(`${BARE_PAGE}page.10 < lib.count`)
    await database.getConnectionForTable('pages').update('pages', { slug: '/salt,pepper' }, { uid: 3 })
    expect(await getEach('/salt%2Cpepper', '/salt%2Cpepper')).toEqual(['1', '1'])
  })

  it('shows a change to a page in its menu', async () => {
    const { get, site } = await countingSite(
      `${BARE_PAGE}page.10 = HMENU\npage.10.1 = TMENU\npage.10.1.NO = 1`,
    )
    expect(await get('/about/team')).toContain('Products')
    await site.dataHandler(ADMIN).run({ data: { pages: { 3: { title: 'Goods' } } } })
    expect(await get('/about/team')).toContain('Goods')
  })

  it('goes when its page is hidden', async () => {
    const { site } = await countingSite(BARE_PAGE)
    expect((await site.render('/about')).status).toBe(200)
    await site.dataHandler(ADMIN).run({ data: { pages: { 2: { hidden: 1 } } } })
    expect((await site.render('/about')).status).toBe(404)
  })

  it('goes when its page ends', async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: 1_000_000_000 })
    onTestFinished(() => vi.useRealTimers())
    const { site } = await countingSite(BARE_PAGE, { rows: { pages: [{ uid: 2, endtime: 1_000_080 }] } })
    expect((await site.render('/about')).status).toBe(200)
    vi.setSystemTime(1_000_081_000)
    expect((await site.render('/about')).status).toBe(404)
  })

  it('is flushed by the tags that it was given', async () => {
    const { get, site } = await countingSite(
      `${BARE_PAGE}page.10 < lib.count\npage.stdWrap.addPageCacheTags = a, b`,
    )
    expect([await get(), await get()]).toEqual(['1', '1'])
    await site.flushByTags(['b'])
    expect(await get()).toBe('2')
  })

  it('is neither read nor replaced by a preview', async () => {
    const { get, site } = await countingSite(`${BARE_PAGE}page.10 = TEXT\npage.10.field = title`)
    await site.dataHandler(ADMIN, { workspace: 1 }).run({ data: { pages: { 1: { title: 'Draft' } } } })
    const preview = () => get('/', { workspace: 1 })
    expect([await preview(), await get(), await preview()]).toEqual(['Draft', 'Home', 'Draft'])
  })
})

describe('an uncached object', () => {
  it('runs on each request, with its record and registers', async () => {
    const { getEach } = await countingSite(`${BARE_PAGE}
      page.5 = LOAD_REGISTER
      page.5.tone = teal
      page.10 = RECORDS
      page.10.tables = pages
      page.10.source = 2
      page.10.dontCheckPid = 1
      page.10.conf.pages = COA_INT
      page.10.conf.pages.1 = TEXT
      page.10.conf.pages.1.dataWrap = {field:title},{register:tone},{GP:q},
      page.10.conf.pages.2 < lib.count
      page.20 = RESTORE_REGISTER
      page.30 < lib.count
      page.30.stdWrap.wrap = /|`)
    expect(await getEach('/?q=a', '/?q=b')).toEqual(['About,teal,a,2/1', 'About,teal,b,3/1'])
  })

  it('stays one inside a cached object, which keeps its assets on another page', async () => {
    const { getEach } = await countingSite(`page = PAGE
      page.10 = COA
      page.10.cache.key = box
      page.10.1 < lib.count
      page.10.2 = COA_INT
      page.10.2.1 = TEXT
      page.10.2.1.dataWrap = :{page:title}`)
    const [, second] = await getEach('/', '/about')
    expect(second).toContain('1:About')
    expect(assetsIn(second).body).toEqual(['/count.js'])
  })
})

describe('a query string', () => {
  const SEARCH = `${BARE_PAGE}page.10 < lib.count\npage.20 = TEXT\npage.20.data = GP:q`

  it('shares the entry of the plain URL while nothing reads it', async () => {
    const { getEach, stored } = await countingSite(SEARCH)
    expect(await getEach('/?utm=1', '/', '/?utm=2&x[]=3')).toEqual(['1', '1', '1'])
    expect(stored).toHaveLength(2)
  })

  it('passes the cache by once it is read, whichever request comes first', async () => {
    const { getEach, stored } = await countingSite(SEARCH)
    expect(await getEach('/?q=a', '/', '/?q=b', '/?q[]=c', '/')).toEqual(['1a', '2', '3b', '4', '2'])
    expect(stored).toHaveLength(2)
  })

  it('stays with its visitor among simultaneous requests', async () => {
    const { get } = await countingSite(SEARCH)
    const bodies = await Promise.all(['/?q=a', '/', '/?q=b'].map((url) => get(url)))
    expect(bodies.map((body) => body.slice(1))).toEqual(['a', '', 'b'])
  })

  it('is cached for declared values only', async () => {
    const { getEach } = await countingSite(SEARCH, { cachedQuery: { q: 5 } })
    const bodies = await getEach('/?q=2', '/?q=2', '/?q=6', '/?q=6', '/?q=2&q=x', '/?q=02')
    expect(bodies).toEqual(['12', '12', '26', '36', '4x', '502'])
  })

  it('reaches no cached object, through its key or through a register', async () => {
    const { getEach, stored } = await countingSite(`${BARE_PAGE}
      page.5 = LOAD_REGISTER
      page.5.q.data = GP:q
      page.10 = TEXT
      page.10.data = register:q
      page.10.cache.key = fixed
      page.20 = TEXT
      page.20.cache.key.data = GP:q`)
    expect(await getEach('/?q=a', '/?q=b')).toEqual(['a', 'b'])
    expect(stored.map(([key]) => key.split(':')[1])).toEqual(['route'])
  })
})

it('stores nothing for unknown paths and types, or for odd spellings', async () => {
  const { getEach, stored } = await countingSite(`${BARE_PAGE}page.10 < lib.count`)
  await getEach('/about')
  stored.length = 0
  expect(await getEach('/nothing', '/about?type=9', '/%61bout')).toEqual(['', '', '2'])
  expect(stored).toEqual([])
})
