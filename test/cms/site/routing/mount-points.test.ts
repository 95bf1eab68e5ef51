import { expect, it } from 'vitest'
import { links, routedProject, shows } from './routed-project.ts'

const mount = (uid, pid, slug, mount_pid, more) => ({
  uid,
  pid,
  doktype: 7,
  title: `M${uid}`,
  slug,
  mount_pid,
  ...more,
})
const COMPANY = mount(30, 3, '/services/company', 2)
const withPages = (setup, ...pages) => routedProject({ setup, rows: { pages } })

it('keeps links inside, unless config says otherwise', async () => {
  const setup = `${links(6, 2, 4)}[page["uid"] == 8]\nconfig.MP_disableTypolinkClosestMPvalue = 1\n[END]`
  const { ask } = await withPages(setup, COMPANY)
  expect(await ask('/services/company/team', '/services/company/team/alumni', '/about/team')).toEqual([
    '/services/company/history /about /contact',
    '/about/history /about /contact',
    '/about/history /about /contact',
  ])
})

it('links inside from elsewhere by MP, MP_defaults and MP_mapRootPoints', async () => {
  const setup = `${links('5?MP=2-30', 6, 41)}config.MP_defaults = 6 : 2-30\nconfig.MP_mapRootPoints = root`
  const library = [
    { uid: 40, pid: 0, doktype: 1, title: 'Library', slug: '/' },
    { uid: 41, pid: 40, doktype: 1, title: 'Terms', slug: '/terms' },
  ]
  const { ask } = await withPages(setup, COMPANY, mount(31, 1, '/legal', 40), ...library)
  const page = '/services/company/team /services/company/history /legal/terms'
  expect(await ask('/', '/legal/terms', '/terms')).toEqual([page, page, '404'])
})

it('shows a page only if both the page and the mount point are visible', async () => {
  const { ask, change } = await withPages(shows('{page:title}'), COMPANY)
  const after = async (pages) => {
    await change({ pages })
    return ask('/services/company/team', '/about/team')
  }
  expect(await ask('/services/company/team')).toEqual(['Team'])
  expect(await after({ 30: { hidden: 1 } })).toEqual(['404', 'Team'])
  expect(await after({ 30: { hidden: 0, fe_group: '1' } })).toEqual(['403', 'Team'])
  expect(await after({ 30: { fe_group: '' }, 2: { hidden: 1, extendToSubpages: 1 } })).toEqual(['404', '404'])
})

it('leads through a mount point inside another, but through none twice', async () => {
  const pages = [COMPANY, mount(31, 2, '/about/offer', 3, { mount_pid_ol: 1 }), mount(32, 1, '/loop', 32)]
  const { ask } = await withPages(shows('{leveltitle:2}/{leveltitle:3}/{page:title}'), ...pages)
  expect(
    await ask('/services/company/offer/rental', '/services/company/offer/company/team', '/loop'),
  ).toEqual(['M30/Services/Rental', '404', '//M32'])
})

it('works in a translation, by id, and below route enhancers', async () => {
  const translation = mount(130, 3, '/leistungen/firma', 2, { sys_language_uid: 1, l10n_parent: 30 })
  const { ask } = await routedProject({
    enhancers: { Tag: { type: 'Simple', routePath: '/tag/{tag}', limitToPages: [5] } },
    setup: shows('{GP:tag}') + links('5?tag=b'),
    rows: { pages: [COMPANY, translation] },
  })
  expect(await ask('/de/leistungen/firma/mannschaft/tag/a', '/?id=5&MP=2-30')).toEqual([
    'a/de/leistungen/firma/mannschaft/tag/b',
    '/services/company/team/tag/b',
  ])
})

it('gives an HMENU the mounted pages below the entry level', async () => {
  const setup =
    'page.10 = HMENU\npage.10 {\nentryLevel = 2\n1 = TMENU\n1.NO = 1\n1.CUR = 1\n1.CUR.doNotLinkIt = 1\n}'
  const { ask } = await withPages(setup, COMPANY)
  expect(await ask('/services/company/team')).toEqual(['Team<a href="/services/company/history">History</a>'])
})

it('keeps the links of a cached fragment apart inside and outside', async () => {
  const { ask } = await withPages(`${links(6)}page.50.cache.key = link`, COMPANY)
  expect(await ask('/services/company/team', '/')).toEqual(['/services/company/history', '/about/history'])
})
