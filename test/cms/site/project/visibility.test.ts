import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { MemoryStore } from 'pagewright/cache'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { CONFIG, openProject, SETUP } from './open-project.ts'

const FILES = new URL('../../../conformance/cases/fixture-sites/fileadmin', import.meta.url)
const SITE = `
rootPageId: 1
base: /
dependencies: [typo3/fluid-styled-content, typo3/seo-sitemap]
languages:
  - { languageId: 0, locale: en_US, base: / }
  - { languageId: 1, locale: de_DE, base: /de/ }
errorHandling:
  - { errorCode: 404, errorHandler: Page, errorContentSource: 't3://page?uid=17' }
routeEnhancers:
  Show:
    type: Simple
    routePath: '/show/{item}'
    aspects:
      item: { type: PersistedAliasMapper, tableName: tt_content, routeFieldName: header }
`
const LAYOUT = `
mod.web_layout.BackendLayouts.default.config.backend_layout.rows.1.columns {
  1.identifier = main
  1.colPos = 0
  2.identifier = side
  2.colPos = 1
  2.slideMode = slide
}
`
const files = (template, setup = '') => ({
  [CONFIG]: SITE,
  [SETUP]: `page = PAGE\npage.10 = PAGEVIEW\npage.10.paths.10 = view/\npage.10.dataProcessing.10 = page-content\n${setup}`,
  'config/sites/main/page.tsconfig': LAYOUT,
  'view/Pages/Default.html':
    template ??
    '<f:for each="{content}" as="column"><f:for each="{column.records}" as="record"><f:cObject typoscriptObjectPath="tt_content" data="{record}" /></f:for></f:for>',
})
const element = (CType, fields, rows = {}) => ({
  ...rows,
  tt_content: [{ uid: 200, pid: 20, CType, ...fields }],
})
const reference = (tablenames, fieldname, uid_foreign, uid_local) => [
  { uid: 200, pid: 20, tablenames, fieldname, uid_foreign, uid_local },
]
const related = (field, property) =>
  `<f:for each="{content.main.records.0.${field}}" as="one">{one.${property}}</f:for>`
const MOUNT = { uid: 30, pid: 3, doktype: 7, title: 'Company', slug: '/services/company', mount_pid: 2 }
const CATEGORY = { category_field: 'categories', selected_categories: '1' }

/** `shows` is on the page at `url` only while each of `needs` is visible. */
const WAYS = {
  'a column': { url: '/about/team', shows: 'Mechanics', needs: ['tt_content:1'] },
  'a translated column': { url: '/de/ueber-uns/mannschaft', shows: 'Mechaniker', needs: ['tt_content:1'] },
  'a sliding column': {
    url: '/about/team/alumni',
    rows: {
      pages: [{ uid: 8, backend_layout: 'pagets__default' }],
      tt_content: [{ uid: 200, pid: 2, CType: 'text', colPos: 1, header: 'Aside' }],
    },
    shows: 'Aside',
    needs: ['tt_content:200', 'pages:2'],
  },
  content_from_pid: {
    rows: { pages: [{ uid: 20, content_from_pid: 5 }] },
    shows: /Mechanics|about\/team/,
    needs: ['pages:5'],
  },
  'a relation to content': {
    template: related('records', 'header'),
    rows: element('shortcut', { records: 'tt_content_1' }),
    shows: 'Mechanics',
    needs: ['tt_content:1', 'pages:5'],
  },
  'a relation to pages': {
    template: related('pages', 'title'),
    rows: element('menu_pages', { pages: '6' }),
    shows: 'History',
    needs: ['pages:6'],
  },
  'a relation to categories': {
    url: '/about/team',
    template: related('categories', 'title'),
    shows: 'Bikes',
    needs: ['sys_category:1', 'pages:16'],
  },
  'a shortcut element': {
    rows: element('shortcut', { records: 'tt_content_1' }),
    shows: 'Mechanics',
    needs: ['tt_content:1', 'pages:5'],
  },
  'a section menu': {
    rows: element('menu_section', { pages: '5' }),
    shows: 'Mechanics',
    needs: ['tt_content:1', 'pages:5'],
  },
  'a menu of categorized content': {
    rows: element('menu_categorized_content', CATEGORY),
    shows: 'Mechanics',
    needs: ['tt_content:1', 'pages:5'],
  },
  'a menu of categorized pages': {
    rows: element('menu_categorized_pages', CATEGORY),
    shows: 'Rental',
    needs: ['pages:11'],
  },
  'a menu of related pages': {
    rows: element('menu_related_pages', { pages: '2' }),
    shows: 'History',
    needs: ['pages:6'],
  },
  'a menu of updated pages': {
    rows: element(
      'menu_recently_updated',
      { pages: '1' },
      { pages: [{ uid: 6, SYS_LASTCHANGED: Math.floor(Date.now() / 1000) }] },
    ),
    shows: 'History',
    needs: ['pages:6'],
  },
  'a file collection': {
    rows: element(
      'uploads',
      { file_collections: '1' },
      {
        sys_file_collection: [{ uid: 1, pid: 16, title: 'Docs', type: 'static', files: 1 }],
        sys_file_reference: reference('sys_file_collection', 'files', 1, 7),
      },
    ),
    shows: 'guide.pdf',
    needs: ['sys_file_collection:1', 'sys_file_reference:200', 'pages:16'],
  },
  'a mount point': {
    url: '/services/company/team',
    rows: { pages: [MOUNT] },
    shows: 'Mechanics',
    needs: ['pages:30', 'pages:5', 'tt_content:1'],
  },
  'a mount point in a menu': {
    rows: element('menu_sitemap_pages', { pages: '3' }, { pages: [{ ...MOUNT, mount_pid_ol: 1 }] }),
    shows: 'company/team',
    needs: ['pages:30', 'pages:5', 'pages:2'],
  },
  'an alias in a link': {
    template: '<f:uri.page pageUid="4" additionalParams="{item: 1}" />',
    shows: 'Mechanics',
    needs: ['tt_content:1', 'pages:5'],
  },
  'an alias in a request': {
    url: '/contact/show/Mechanics',
    shows: '<title>Contact',
    needs: ['tt_content:1', 'pages:5'],
  },
  hreflang: { shows: '/de/probe', needs: ['pages:120'], isTranslation: true },
  'a canonical link': {
    rows: { pages: [{ uid: 20, canonical_link: 't3://page?uid=6' }] },
    shows: 'history',
    needs: ['pages:6'],
  },
  'an Open Graph image': {
    rows: { pages: [{ uid: 20, og_image: 1 }], sys_file_reference: reference('pages', 'og_image', 20, 3) },
    shows: 'small.gif',
    needs: ['sys_file_reference:200'],
  },
  'the sitemap': { url: '/?type=1533906435&sitemap=pages', shows: 'history', needs: ['pages:6'] },
  'an error page': { url: '/nowhere', shows: 'Nothing here', needs: ['tt_content:7', 'pages:17'] },
  'a template record': {
    rows: { sys_template: [{ uid: 1, pid: 1, title: 'T', config: 'page.5 = TEXT\npage.5.value = Banner' }] },
    shows: 'Banner',
    needs: ['sys_template:1'],
  },
}

async function open(template, rows, options = {}) {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => vi.useRealTimers())
  const project = await openProject(files(template), { rows, ...options })
  cpSync(FILES, join(project.root, 'fileadmin'), { recursive: true })
  return { ...project, run: (body) => project.site.dataHandler({ admin: true }).run(body) }
}

const letTimePass = () => vi.setSystemTime(Date.now() + 200_000)

describe('a cached page of a project', () => {
  it.each(Object.entries(WAYS))('shows through %s only what a visitor may see', async (_, way) => {
    const { url = '/test', template, rows, shows, needs } = way
    const { get, run, database } = await open(template, rows)
    const isShown = async () => (await get(url)).match(shows) !== null
    expect(await isShown()).toBe(true)

    for (const [table, uid] of needs.map((need) => need.split(':'))) {
      const write = (fields) => run({ data: { [table]: { [uid]: fields } } })
      const { columns } = database.schema.table(table)
      for (const [field, closed, opened] of [
        ['hidden', 1, 0],
        ['fe_group', '1', ''],
      ]) {
        if (!columns.has(field)) continue
        await write({ [field]: closed })
        await get(url, { groups: [1] })
        expect(await isShown(), `with ${field} of ${table}`).toBe(false)
        await write({ [field]: opened })
        expect(await isShown(), `without ${field} of ${table}`).toBe(true)
      }
      // A translation has the times of its original.
      if (!columns.has('starttime') || way.isTranslation) continue
      await write({ starttime: database.now() + 100, endtime: database.now() + 300 })
      expect(await isShown(), `before the start of ${table}`).toBe(false)
      letTimePass()
      expect(await isShown(), `after the start of ${table}`).toBe(true)
      letTimePass()
      expect(await isShown(), `after the end of ${table}`).toBe(false)
      await write({ endtime: 0 })
      expect(await isShown()).toBe(true)
    }
    const [table, uid] = needs[0].split(':')
    await run({ cmd: { [table]: { [uid]: { delete: 1 } } } })
    expect(await isShown()).toBe(false)
  })

  it('shows what an editor adds or changes elsewhere', async () => {
    const { get, run } = await open(undefined, {
      pages: [
        { uid: 8, backend_layout: 'pagets__default' },
        { uid: 6, backend_layout: 'pagets__default' },
        MOUNT,
      ],
      sys_file_collection: [
        { uid: 1, pid: 16, title: 'Docs', type: 'static' },
        { uid: 2, pid: 16, title: 'Money', type: 'category', category: 2 },
      ],
      tt_content: [
        { uid: 200, pid: 20, CType: 'menu_section', pages: '6' },
        { uid: 201, pid: 4, CType: 'menu_categorized_content', ...CATEGORY },
        { uid: 202, pid: 7, CType: 'uploads', file_collections: '1,2' },
        { uid: 203, pid: 9, CType: 'menu_related_pages' },
        { uid: 204, pid: 6, CType: 'text', colPos: 5, header: 'Fifth' },
      ],
    })
    const text = (pid, header, more = {}) => ({
      tt_content: { NEW1: { pid, CType: 'text', header, ...more } },
    })
    const file = (table, uid, field, uid_local) => ({
      [table]: { [uid]: { [field]: 'NEW1' } },
      sys_file_reference: { NEW1: { pid: 16, uid_local } },
    })
    const changes = [
      ['/about/team/alumni', text(1, 'From above', { colPos: 1 }), 'From above'],
      ['/test', text(6, 'New section'), 'New section'],
      ['/contact', text(6, 'On bikes', { categories: '1' }), 'On bikes'],
      ['/contact', { tt_content: { 5: { categories: '1' } } }, '1984'],
      ['/about/jobs', file('sys_file_collection', 1, 'files', 8), 'notes.txt'],
      ['/about/jobs', { sys_file_metadata: { 8: { title: 'Our notes' } } }, 'Our notes'],
      ['/about/jobs', { sys_file_metadata: { 9: { categories: '2' } } }, 'prices.csv'],
      ['/services/repair', { pages: { 4: { keywords: 'workshop' } } }, 'Contact'],
      ['/test', file('pages', 20, 'og_image', 3), 'small.gif'],
      [
        '/contact',
        { pages: { NEW1: { pid: 1, title: 'Kontakt', hidden: 0, sys_language_uid: 1, l10n_parent: 4 } } },
        '/de/kontakt',
      ],
      ['/test', { pages: { 120: { slug: '/versuch' } } }, '/de/versuch'],
      [
        '/?type=1533906435&sitemap=pages',
        { pages: { NEW1: { pid: 8, title: 'Fresh', hidden: 0 } } },
        'fresh',
      ],
      ['/test', { sys_template: { NEW1: { pid: 1, title: 'T', config: 'page.wrap = Banner|' } } }, 'Banner'],
      ['/about/history', { pages: { 1: { TSconfig: LAYOUT.replace('colPos = 1', 'colPos = 5') } } }, 'Fifth'],
      ['/contact/show/Renamed', { tt_content: { 2: { header: 'Renamed' } } }, '<title>Contact'],
      ['/services/company/alumni', { pages: { 30: { mount_pid: 5 } } }, '<title>Alumni'],
      ['/nowhere', text(17, 'Try again'), 'Try again'],
    ]
    for (const [url, data, shown] of changes) {
      expect.soft(await get(url)).not.toContain(shown)
      await run({ data })
      expect.soft(await get(url)).toContain(shown)
    }
  })

  it('is neither changed nor multiplied by what visitors put into the URL', async () => {
    const store = new MemoryStore()
    const set = vi.spyOn(store, 'set')
    const { get } = await open(undefined, { pages: [MOUNT] }, { pagewright: { cache: { store } } })
    const urls = (word, number) => [
      `/test?a=${word}&cHash=${word}&MP=${word}&L=${number}`,
      `/${word}`,
      `/${word}?id=20`,
      `/test/show/${word}`,
      `/test/show/Office?item=${word}`,
      `/services/company/${word}`,
      `/test?type=${number}`,
      `/people?type=${number}`,
      `/?type=1533906435&sitemap=${word}`,
      `/?type=1533906435&sitemap=pages&page=${number}&a=${word}`,
      `/members?a=${word}`,
    ]
    for (const url of urls('first', 71)) await get(url)
    set.mockClear()
    for (const url of urls('second', 72)) expect(await get(url)).not.toContain('first')
    expect(set).not.toHaveBeenCalled()
  })
})
