import { expect, it } from 'vitest'
import { links, routedProject } from '../routing/routed-project.ts'

const hmenu = (properties) => `page.10 = HMENU\npage.10 {\n1 = TMENU\n${properties}\n}\n`
const processor = (properties, item = '[{item.link}]') => `page.10 = FLUIDTEMPLATE
  page.10.template = TEXT
  page.10.template.value = <f:for each="{menu}" as="item">${item}</f:for>
  page.10.dataProcessing {\n${properties}\n10.as = menu\n}\n`

it('indexes the sections of all pages of a level with one select', async () => {
  const setup = hmenu(
    'special = list\nspecial.value = 4,5\n1.expAll = 1\n1.NO.doNotShowLink = 1\n2 = TMENU\n2.sectionIndex = 1',
  )
  const { ask, queries } = await routedProject({ setup, rows: { pages: [{ uid: 4, content_from_pid: 5 }] } })
  const sections = (path) => `<a href="${path}#c1">Mechanics</a><a href="${path}#c2">Office</a>`
  expect(await ask('/')).toEqual([sections('/contact') + sections('/about/team')])
  expect(queries.filter(({ sql }) => sql.includes('tt_content'))).toHaveLength(2)
})

it('leads only those to the login page who may not see a page, and never shows a hidden one', async () => {
  const setup = processor(`10 = menu\n10.special = list\n10.special.value = 12,13
    10.showAccessRestrictedPages = 4\n10.showAccessRestrictedPages.addParams = &page=###PAGE_ID###`)
  const { get } = await routedProject({ setup })
  expect([await get('/'), await get('/', { groups: [1] })]).toEqual(['[/contact?page=13]', '[/members]'])
})

it('marks a typolink that leads to the login page', async () => {
  const setup = `page.10 = TEXT\npage.10.typolink.parameter = 13
    config.typolinkLinkAccessRestrictedPages = 4\nconfig.typolinkLinkAccessRestrictedPages.ATagParams = class="locked"`
  const { get } = await routedProject({ setup })
  expect(await get('/')).toBe('<a href="/contact" class="locked">Members</a>')
})

it('lets user functions change the items and their HTML', async () => {
  const userFunctions = {
    items: (_content, conf, { data }) => [
      ...data.items.reverse(),
      { title: conf.title, _OVERRIDE_HREF: '/more' },
    ],
    item: (content, _conf, { data }) => `${data.uid ?? ''}${content}`,
  }
  const setup = hmenu(`special = list\nspecial.value = 2,4
    1.itemArrayProcFunc = items\n1.itemArrayProcFunc.title = More\n1.IProcFunc = item`)
  const { get } = await routedProject({ setup, userFunctions })
  expect(await get('/')).toBe(
    '4<a href="/contact">Contact</a>2<a href="/about">About</a><a href="/more">More</a>',
  )
})

it('warns of a user function that is not registered, and shows the menu', async () => {
  const { get, warnings } = await routedProject({ setup: hmenu('special = list\n1.IProcFunc = Acme->item') })
  expect(await get('/')).toBe('<a href="/">Home</a>')
  expect(warnings).toEqual([expect.stringContaining('IProcFunc "Acme->item" is skipped')])
})

it('passes linkVars on in links and in menus', async () => {
  const linkVars = 'config.linkVars = shop|cart(/^(a|b)$/), filter(array), n(1-3)\n'
  const { ask } = await routedProject({
    setup: linkVars + processor('10 = menu\n10.maxItems = 1') + links(2),
  })
  expect(await ask('/?shop[cart]=a&shop[x]=1&n=4', '/?filter[x]=1&shop[cart]=c')).toEqual([
    '[/about?shop%5Bcart%5D=a]/about?shop%5Bcart%5D=a',
    '[/about?filter%5Bx%5D=1]/about?filter%5Bx%5D=1',
  ])
})

it('compares the keywords that a translation has', async () => {
  const setup = processor('10 = menu\n10.special = keywords', '[{item.title}]')
  const pages = [
    { uid: 105, keywords: 'other' },
    { uid: 109, keywords: 'people' },
  ]
  const { get } = await routedProject({ setup, rows: { pages } })
  expect(await get('/de/ueber-uns')).toBe('[Reparatur]')
})
