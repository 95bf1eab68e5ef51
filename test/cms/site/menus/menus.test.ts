import { describe, expect, it } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const menu = (properties) =>
  `page.10 = HMENU\npage.10 {\n1 = TMENU\n1.NO.doNotLinkIt = 1\n1.NO.allWrap = [|]\n${properties}\n}`
const states = (...names) =>
  names.map((name) => `1.${name} = 1\n1.${name}.doNotLinkIt = 1\n1.${name}.allWrap = ${name}(|)`).join('\n')

describe('item states', () => {
  it.each([
    ['/about/team', ['ACT', 'CUR'], 'ACT(About)[Products][Contact]'],
    ['/about', ['ACT', 'CUR', 'IFSUB'], 'CUR(About)IFSUB(Products)[Contact]'],
    ['/about', ['ACTIFSUB', 'CURIFSUB'], 'CURIFSUB(About)[Products][Contact]'],
    ['/de/', ['IFSUB'], 'IFSUB(Über uns)IFSUB(Produkte)[Kontakt]'],
  ])('on %s with %s', async (url, names, expected) => {
    expect(await renderSetup(menu(states(...names)), { url })).toBe(expected)
  })
})

describe('special menus', () => {
  const rows = {
    pages: [
      { uid: 1, keywords: 'Tools, crew' },
      { uid: 7, keywords: 'Crew', lastUpdated: 1000 },
      { uid: 9, keywords: 'tools', lastUpdated: 9000 },
    ],
    sys_category: [{ uid: 1, pid: 1, title: 'News' }],
    sys_category_record_mm: [9, 6, 2].map((uid) => ({
      uid_local: 1,
      uid_foreign: uid,
      tablenames: 'pages',
      fieldname: 'categories',
    })),
  }

  it.each([
    ['updated', 'mode = manual\nlimit = 2', '/', '[Widget][Team]'],
    ['updated', 'mode = manual\nmaxAge = 60*60', '/', '[Widget]'],
    ['keywords', 'mode = manual', '/', '[Widget][Team]'],
    ['categories', 'value = 1\nsorting = title\norder = desc', '/', '[Widget][About]'],
    ['browse', 'items = first|next|nextsection|index', '/about/history', '[Team][Widget][Home]'],
    ['browse', 'items = prev\nitems.prevnextToSection = 1', '/products/widget', '[Our history]'],
    ['browse', 'items = up\nup.fields.title = Back', '/products/widget', '[Back]'],
  ])('%s with %j', async (special, properties, url, expected) => {
    const setup = menu(`special = ${special}\nspecial {\n${properties}\n}`)
    expect(await renderSetup(setup, { url, rows, now: 10_000 })).toBe(expected)
  })

  it('links to the current page in each language that has it', async () => {
    const setup = menu(
      `special = language\nspecial.value = auto\n${states('USERDEF1')}\n1.NO.doNotLinkIt = 0`,
    )
    expect(await renderSetup(setup, { url: '/about' })).toBe(
      '[<a href="/about">About</a>][<a href="/de/ueber-uns">Über uns</a>]',
    )
    expect(await renderSetup(setup, { url: '/products/widget' })).toContain('USERDEF1(Widget)')
  })

  it('takes its entries from a user function', async () => {
    const userFunctions = { entries: () => [{ title: 'Docs', _OVERRIDE_HREF: 'https://example.org/' }] }
    const setup = menu('special = userfunction\nspecial.userFunc = entries\n1.NO.doNotLinkIt = 0')
    expect(await renderSetup(setup, { userFunctions })).toBe('[<a href="https://example.org/">Docs</a>]')
  })

  it('suggests the nearest name', async () => {
    await expect(renderSetup(menu('special = rootlin'))).rejects.toThrow(/Did you mean .?rootline/)
  })
})

describe('a menu of three levels', () => {
  const setup =
    BARE_PAGE + menu(`1.expAll = 1\n1.NO.doNotLinkIt = 0\n1.IFSUB = 1\n2 < page.10.1\n3 < page.10.1`)

  function siteWith(width) {
    const pages = []
    const grow = (pid, depth) => {
      for (let index = 0; depth > 0 && index < width; index++) {
        const uid = 100 + pages.length
        pages.push({ uid, pid, doktype: 1, title: 'Branch', slug: `/${uid}` })
        grow(uid, depth - 1)
      }
    }
    grow(1, 3)
    return createTestSite({ setup, rows: { pages } })
  }

  it('needs as many queries when it is wider', async () => {
    const [narrow, wide] = [await siteWith(2), await siteWith(5)]
    await narrow.get()
    expect((await wide.get()).match(/>Branch<\/a>/g)).toHaveLength(5 + 25 + 125)
    expect(wide.queries.length).toBe(narrow.queries.length)
  })

  it('shows a new page at once', async () => {
    const { get, site } = await siteWith(1)
    await get()
    await site
      .dataHandler({ admin: true })
      .run({ data: { pages: { NEW1: { pid: 7, title: 'Ada', hidden: 0 } } } })
    expect(await get()).toContain('>Ada</a>')
  })
})

it('shows a change to the categories of a page in a cached menu at once', async () => {
  const { get, site } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = HMENU
      page.10.special = categories
      page.10.special.value = 1
      page.10.1 = TMENU
      page.10.1.NO.doNotLinkIt = 1`,
    rows: { sys_category: [{ uid: 1, pid: 1, title: 'News' }] },
  })
  const after = async (changes) => {
    await site.dataHandler({ admin: true }).run(changes)
    return get()
  }
  expect(await get()).toBe('')
  expect(await after({ data: { pages: { 7: { categories: '1' } } } })).toBe('Team')
  expect(await after({ cmd: { pages: { 7: { delete: 1 } } } })).toBe('')
  expect(await after({ cmd: { pages: { 7: { undelete: 1 } } } })).toBe('Team')
  expect(await after({ data: { pages: { 7: { categories: '' } } } })).toBe('')
})
