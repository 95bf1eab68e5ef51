import { MemoryStore } from 'pagewright/cache'
import { describe, expect, it } from 'vitest'
import { writeFiles } from '../../../support/project.ts'
import { renderSetup } from '../../../support/site.ts'
import { createPageViewSite } from './project-site.ts'

const CONFIG = `rootPageId: 1
base: https://example.org:8443/shop/
dependencies: [acme/theme]
settings: { theme: { side: 3, wide: true } }
languages:
  - { languageId: 0, title: English, locale: en_US.UTF-8, base: / }
  - { languageId: 2, title: Arabic, locale: ar_EG.UTF-8, base: /ar/, enabled: false }
  - { languageId: 1, title: Deutsch, locale: de_DE.UTF-8, base: /de/, websiteTitle: Laden, currency: EUR }
`
const PROJECT = {
  'config/sites/main/config.yaml': CONFIG,
  'theme/Configuration/Sets/Theme/config.yaml': 'name: acme/theme',
}
const SHOP = 'https://example.org:8443/shop'
const extensions = { theme: 'theme' }
const LAYOUT = 'mod.web_layout.BackendLayouts.default'
const COLUMN = `${LAYOUT}.config.backend_layout.rows.1.columns.1`
const column = (more = '') => `${COLUMN} {\nidentifier = side\ncolPos = 1\n${more}\n}\n`
const CHOSEN = { uid: 1, backend_layout_next_level: 'pagets__default' }
const CONTENT = 'dataProcessing.10 = page-content'
const HEADERS = '<f:for each="{content.side.records}" as="record">[{record.header}]</f:for>'
const inSide = (uid, pid, header, more) => ({
  uid,
  pid,
  header,
  sorting: uid,
  CType: 'text',
  colPos: 1,
  ...more,
})

describe('PAGEVIEW', () => {
  it('describes the page, the site and the language', async () => {
    const template = `{page.id} <f:for each="{page.rootLine}" as="p" key="level">{level}{p.title}</f:for> {page.localRootLine.0.title}
{site.base.host} {site.base.path} {site.languages -> f:count()} {site.allLanguages.2.locale.rightToLeftLanguageDirection}
{language.locale} {language.locale.countryCode} {language.base} {language.websiteTitle} {language.enabled}
{siteLanguage.locale} {siteLanguage.currency} {settings.theme.side} {site.defaultLanguage.typo3Language}`
    const { get } = await createPageViewSite(template, 'dataProcessing.10 = site-language', {
      files: PROJECT,
      extensions,
    })
    expect((await get(`${SHOP}/de/probe`)).split('\n')).toEqual([
      '20 1Probe0Start Start',
      'example.org /shop/ 2 1',
      `de-DE DE ${SHOP}/de/ Laden 1`,
      'de_DE.UTF-8 EUR 3 en_US',
    ])
  })

  it('takes None for no layout, and no template outside its paths', async () => {
    const { get } = await createPageViewSite('', '', {
      files: { 'views/Pages/None.html': 'none', 'views/Secret.html': 'secret' },
      rows: {
        pages: [
          { uid: 2, backend_layout: '-1' },
          { uid: 3, backend_layout: 'pagets__../Secret' },
        ],
      },
    })
    expect(await get('/about')).toBe('none')
    await expect(get('/services')).rejects.toThrow(/lies outside/)
  })

  it('says where it lacks paths', async () => {
    await expect(renderSetup('page.10 = PAGEVIEW\npage.10.paths = views/')).rejects.toThrow(
      /no paths \(setup.typoscript:\d\). Set paths.10/,
    )
  })

  it("gives way to an app's own names", async () => {
    const setup =
      'page.10 = PAGEVIEW\npage.20 = FLUIDTEMPLATE\npage.20.file = a.html\npage.20.dataProcessing.10 = site'
    const options = {
      files: { 'a.html': '{site}' },
      contentObjects: { PAGEVIEW: () => 'own ' },
      dataProcessors: { site: { process: () => ({ site: 'too' }) } },
    }
    expect(await renderSetup(setup, options)).toBe('own too')
  })
})

describe('page TSconfig', () => {
  const append = (text) => `${LAYOUT}.title := appendString(${text} )\n`
  const TITLE = '{page.pageLayout.title}'

  it('comes from extensions, sets, the site and the rootline, with imports, conditions and settings', async () => {
    const files = {
      ...PROJECT,
      'theme/Configuration/page.tsconfig': `\uFEFF${column()}${append('extension,')}`.replaceAll(
        '\n',
        '\r\n',
      ),
      'theme/Configuration/Sets/Theme/page.tsconfig': "@import './Layouts/'",
      'theme/Configuration/Sets/Theme/Layouts/a.tsconfig': append('set,'),
      'theme/Included.tsconfig': append('included,'),
      'config/sites/main/page.tsconfig': `[{$theme.wide} && 2 in tree.rootLineIds]\n${append('site{$theme.side},')}`,
    }
    const pages = [
      { ...CHOSEN, TSconfig: append('root,') },
      { ...CHOSEN, uid: 101 },
      { uid: 2, TSconfig: append('page'), tsconfig_includes: 'EXT:theme/Included.tsconfig' },
    ]
    const { get, warnings } = await createPageViewSite(TITLE, '', { files, extensions, rows: { pages } })
    const words = async (path) => (await get(SHOP + path)).replaceAll(' ', '')
    expect(await words('/about')).toBe('extension,set,site3,root,included,page')
    expect(await words('/de/ueber-uns')).toBe('extension,set,site3,root,included,page')
    expect(await words('/contact')).toBe('extension,set,root,')
    expect(warnings).toEqual([])
  })

  it('leaves no stale page when a record changes', async () => {
    const { get, write } = await createPageViewSite(TITLE, '', {
      files: { 'config/sites/main/page.tsconfig': column(), 'views/Pages/7.html': TITLE },
      rows: {
        pages: [CHOSEN, { uid: 2, backend_layout: '7' }],
        backend_layout: [{ uid: 7, pid: 16, title: 'Old' }],
      },
    })
    expect([await get(), await get('/about')]).toEqual(['', 'Old'])
    await write({ backend_layout: { 7: { title: 'New' } } })
    expect(await get('/about')).toBe('New')
    await write({ pages: { 1: { TSconfig: `${LAYOUT}.title = Changed` } } })
    expect(await get()).toBe('Changed')
  })

  it.each(['development', 'production'])(
    'leaves no stale page when a file changes or appears in %s',
    async (mode) => {
      const site = await createPageViewSite(TITLE, '', {
        files: {
          'config/sites/main/page.tsconfig': "@import 'layouts/*.tsconfig'",
          'layouts/a.tsconfig': column(),
        },
        rows: { pages: [CHOSEN] },
        pagewright: { cache: { store: new MemoryStore() } },
        pageCache: true,
        mode,
      })
      const get = () => (mode === 'production' ? site.open() : site).get()
      expect(await get()).toBe('')
      site.queries.length = 0
      await get()
      expect(site.queries.filter(({ sql }) => sql.includes('"pages"'))).toEqual([])
      writeFiles(site.root, { 'layouts/b.tsconfig': `${LAYOUT}.title = Added` })
      expect(await get()).toBe('Added')
      writeFiles(site.root, { 'layouts/b.tsconfig': `${LAYOUT}.title = Edited again` })
      expect(await get()).toBe('Edited again')
    },
  )
})

it('lets CONTENT follow content_from_pid too', async () => {
  const setup = 'page.10 < styles.content.get\ntt_content = TEXT\ntt_content.field = header'
  const rows = { pages: [{ uid: 3, content_from_pid: 5 }] }
  expect(await renderSetup(setup, { rows, url: '/products' })).toBe('Raw')
})

describe('page-content', () => {
  const tt_content = [
    inSide(200, 1, 'Home'),
    inSide(201, 2, 'About'),
    inSide(202, 2, 'Members', { fe_group: '1' }),
    inSide(203, 8, 'Alumni'),
    inSide(204, 2, 'Über', { sys_language_uid: 1, l18n_parent: 201 }),
  ]
  const open = (slideMode, pages = []) =>
    createPageViewSite(HEADERS, CONTENT, {
      files: { 'config/sites/main/page.tsconfig': column(`slideMode = ${slideMode}`) },
      rows: { pages: [CHOSEN, { ...CHOSEN, uid: 101 }, ...pages], tt_content },
    })

  it('slides to the nearest content, in the language, until the page gets its own', async () => {
    const { get, write } = await open('slide')
    expect(await get('/about/team')).toBe('[About]')
    expect(await get('/de/ueber-uns/mannschaft')).toBe('[Über]')
    await write({ tt_content: { NEW1: { pid: 5, colPos: 1, header: 'Team' } } })
    expect(await get('/about/team')).toBe('[Team]')
  })

  it('collects from the root down what the visitor may see', async () => {
    const { get } = await open('collect')
    expect(await get('/about/team/alumni')).toBe('[Home][About][Alumni]')
    expect(await get('/about/team/alumni', { groups: [1] })).toBe('[Home][About][Members][Alumni]')
  })

  it('follows content_from_pid to its end, but not in a circle or to a hidden page', async () => {
    const from = (uid, content_from_pid, more) => ({ uid, content_from_pid, ...more })
    const { get } = await open('', [
      from(20, 3),
      from(3, 2),
      from(2, 3),
      from(4, 8),
      from(8, 0, { hidden: 1 }),
    ])
    expect([await get(), await get('/contact')]).toEqual(['[About]', ''])
  })

  it('warns of a layout that is not defined, and of a column without an identifier', async () => {
    const { get, warnings } = await createPageViewSite(HEADERS, CONTENT, {
      files: { 'config/sites/main/page.tsconfig': column('identifier >'), 'views/Pages/Wide.html': '' },
      rows: { pages: [CHOSEN, { uid: 2, backend_layout: 'pagets__wide' }] },
    })
    await get()
    await get('/about')
    expect(warnings).toEqual([
      expect.stringMatching(/Give it an identifier.*main\/page.tsconfig:1/),
      expect.stringContaining('no backend layout "pagets__wide"'),
    ])
  })
})
