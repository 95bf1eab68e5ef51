import { expect, it } from 'vitest'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'

it('does not read the subpages of a page that a menu skips', async () => {
  const archive = { uid: 900, pid: 1, doktype: 1, nav_hide: 1, title: 'Archive', slug: '/archive' }
  const { get, queries } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = HMENU\npage.10 {\n1 = TMENU\n1.expAll = 1\n1.NO = 1\n2 < .1\n}`,
    rows: { pages: [archive] },
  })
  expect(await get()).toContain('Widget')
  const parents = queries.filter(({ sql }) => /\bpid"? IN/.test(sql)).flatMap(({ parameters }) => parameters)
  expect(parents).toContain(3)
  expect(parents).not.toContain(archive.uid)
})
