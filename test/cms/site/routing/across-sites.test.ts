import { expect, it } from 'vitest'
import { CONFIG } from '../project/open-project.ts'
import { links, PAGE, routedProject, shows } from './routed-project.ts'

it('gives the pages below a nested root to that site', async () => {
  const files = {
    'config/sites/shop/config.yaml': `rootPageId: 3
base: https://shop.example.org/
routeEnhancers: { Suffix: { type: PageType, default: .html } }`,
    'config/sites/shop/setup.typoscript': PAGE + links(9, 2),
  }
  const { ask } = await routedProject({ files, setup: links(9, '9?L=1') })
  const repair = 'https://shop.example.org/services/repair.html'
  expect(await ask('/', '/services/repair', '/?id=9', repair)).toEqual([
    repair,
    '404',
    `307 ${repair}`,
    '/services/repair.html /about',
  ])
})

it('links absolutely to a language on another host', async () => {
  const config = `rootPageId: 1
base: http://localhost/
languages:
  - { languageId: 0, locale: en, base: / }
  - { languageId: 1, locale: de, base: 'https://example.de/' }`
  const { ask } = await routedProject({ files: { [CONFIG]: config }, setup: links('2?L=0', '2?L=1') })
  expect(await ask('/', 'https://example.de/')).toEqual([
    '/about https://example.de/ueber-uns',
    'http://localhost/about /ueber-uns',
  ])
})

it('finds a visible page by its id, and tells a forbidden page from a hidden one', async () => {
  const translation = {
    uid: 113,
    pid: 1,
    doktype: 1,
    slug: '/intern',
    fe_group: '1',
    sys_language_uid: 1,
    l10n_parent: 13,
  }
  const { ask } = await routedProject({ setup: shows('{page:title}'), rows: { pages: [translation] } })
  expect(await ask('/?id=2&L=1', '/?id=102')).toEqual(['Über uns', '307 /de/ueber-uns'])
  expect(await ask('/?id=13', '/de/intern')).toEqual(['403', '403'])
  expect(await ask('/?id=12', '/?id=16', '/?id=x', '/?id=99999999999')).toEqual(['404', '404', '404', '404'])
})
