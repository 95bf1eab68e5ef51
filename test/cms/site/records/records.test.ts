import { PageRenderer } from 'pagewright'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { BARE_PAGE, createTestSite } from '../../../support/site.ts'

const NOW = 1_800_000_000
const list = (renderObj) => `${BARE_PAGE}
  page.10 = CONTENT
  page.10.table = tt_content
  page.10.select.orderBy = sorting
  page.10.renderObj = TEXT
  page.10.renderObj {
    ${renderObj}
  }`

describe('Records', () => {
  async function queriesFor(count) {
    const uids = Array.from({ length: count }, (_, index) => 100 + index)
    const { get, queries } = await createTestSite({
      setup: list('typolink.parameter.field = header_link'),
      rows: {
        pages: uids.map((uid) => ({ uid, pid: 2, doktype: 1, title: 'Page', slug: `/${uid}` })),
        tt_content: uids.map((uid) => ({
          uid,
          pid: 9,
          header_link: uid % 2 ? `${uid} _top` : `t3://page?uid=${uid}`,
        })),
      },
    })
    expect((await get('/products/widget')).match(/<a /g)).toHaveLength(count)
    return queries.length
  }

  it('needs no more queries for the links of 100 elements than for those of 10', async () => {
    expect(await queriesFor(100)).toBe(await queriesFor(10))
  })

  it.each([
    [
      'a record that is not visible yet',
      '/',
      { tt_content: [{ uid: 20, pid: 1, starttime: NOW + 90 }] },
      120,
    ],
    ['a record that ends', '/', { tt_content: [{ uid: 1, endtime: NOW + 600 }] }, 600],
    ['a translation that is not visible yet', '/de/', { tt_content: [{ uid: 8, starttime: NOW + 60 }] }, 60],
    ['a linked page that is not visible yet', '/', { pages: [{ uid: 5, starttime: NOW + 180 }] }, 180],
  ])('limits the lifetime of a page by %s', async (_, url, rows, seconds) => {
    const limit = vi.spyOn(PageRenderer.prototype, 'limitCacheLifetime')
    onTestFinished(() => limit.mockRestore())
    const setup = `${list('field = uid')}\npage.20 = TEXT\npage.20.typolink.parameter = 5`
    const { get } = await createTestSite({ setup, rows, now: NOW })
    const before = await get(url)
    expect(Math.min(...limit.mock.calls.flat())).toBe(seconds)
    expect(await get(url, { now: NOW + seconds - 1 })).toBe(before)
    expect(await get(url, { now: NOW + seconds })).not.toBe(before)
  })

  it('shows a new translation of a linked page on the next request', async () => {
    const { get, site } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = TEXT\npage.10.typolink.parameter = 8`,
    })
    expect(await get('/de/')).toBe('')
    await site.dataHandler({ admin: true }).run({
      data: {
        pages: {
          NEW1: { pid: 2, hidden: 0, sys_language_uid: 1, l10n_parent: 8, title: 'Früher', slug: '/frueher' },
        },
      },
    })
    expect(await get('/de/')).toBe('<a href="/de/frueher">Früher</a>')
  })
})
