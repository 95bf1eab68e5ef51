import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { parse } from 'yaml'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'
import { CONFIG, SETUP, SITE } from '../project/open-project.ts'
import { CONTENT_PAGE, openContent, reference } from './open-content.ts'

const SETTINGS = 'config/sites/main/settings.yaml'
const WITH_CSS = { [CONFIG]: `${SITE}dependencies: [typo3/fluid-styled-content-css]` }
const fluid = (source) =>
  `page.10 = FLUIDTEMPLATE\npage.10.template = TEXT\npage.10.template.value = ${source}`

describe('an element without a definition', () => {
  it.each([
    [{ CType: '<b>' }, 'tt_content.&lt;b&gt;', 'tt_content.<b>'],
    [{ CType: 'default' }, 'tt_content.default', 'tt_content.default'],
    [{ CType: 'list', list_type: 'news_pi1' }, 'tt_content.list.20.news_pi1', 'tt_content.list.20.news_pi1'],
  ])('shows a notice and warns: %o', async (element, shown, logged) => {
    const { get, warnings } = await openContent([element])
    expect(await get()).toContain(`cannot be shown: define ${shown} in the setup.`)
    expect(warnings).toEqual([
      expect.stringContaining(`element 200 on page 20 cannot be shown. Define "${logged}"`),
    ])
  })

  it('is rendered once TypoScript defines the plugin, or fills the template Generic', async () => {
    const setup = `
      tt_content.list.20.clock = TEXT
      tt_content.list.20.clock.field = uid
      tt_content.map =< lib.contentElement
      tt_content.map.templateName = Generic
      tt_content.map.20 = TEXT
      tt_content.map.20.value = Map`
    const { get } = await openContent([{ CType: 'list', list_type: 'clock' }, { CType: 'map' }], { setup })
    expect(await get()).toMatch(/frame-type-list frame-layout-0">200<.*frame-type-map frame-layout-0">Map</)
  })
})

describe('elements', () => {
  it('keep what editors write as text', async () => {
    const text = '"><x>'
    const fields = ['header', 'subheader', 'header_position', 'frame_class', 'space_before_class', 'bodytext']
    const written = Object.fromEntries(
      [...fields, 'table_class', 'table_caption', 'target'].map((it) => [it, text]),
    )
    const types = ['bullets', 'table', 'uploads', 'image', 'textmedia', 'menu_section']
    const own = { title: text, description: text, alternative: text }
    const rows = {
      sys_file_reference: [
        reference(202, 'media', 7, own),
        reference(203, 'image', 3, own),
        reference(204, 'assets', 13, own),
      ],
    }
    const { get, warnings } = await openContent(
      types.map((CType) => ({ CType, ...written, uploads_description: 1 })),
      { rows },
    )
    const html = await get()
    expect(html).toContain('<caption>&quot;&gt;&lt;x&gt;</caption>')
    expect([html.includes('<x>'), warnings]).toEqual([false, []])
  })

  it.each([
    [
      { bodytext: 'a|b\r\nc|d\r\n' },
      '<tbody><tr><td>a</td><td>b</td></tr><tr><td>c</td><td>d</td></tr></tbody>',
    ],
    [{ bodytext: 'a\tb\tc', table_delimiter: 9, cols: 2 }, '<tbody><tr><td>a</td><td>b</td></tr></tbody>'],
    [{ bodytext: '"a|b"' }, '<tbody><tr><td>&quot;a</td><td>b&quot;</td></tr></tbody>'],
    [
      { bodytext: 'a\nb\nc', table_header_position: 1, table_tfoot: 1 },
      '<thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td></tr></tbody><tfoot><tr><td>c</td></tr></tfoot>',
    ],
  ])('lay out the table %o', async (fields, rows) => {
    const { get } = await openContent([{ CType: 'table', ...fields }])
    expect(await get()).toContain(`<table class="ce-table">${rows}</table>`)
  })

  it('link a file in a gallery that is neither image, video nor sound', async () => {
    const rows = { sys_file_reference: [reference(200, 'assets', 7)] }
    const { get } = await openContent([{ CType: 'textmedia' }], { rows })
    expect(await get()).toContain('<a href="/fileadmin/docs/guide.pdf">Care guide</a>')
  })

  it('list the files of a category, and of a folder with its subfolders, sorted', async () => {
    const rows = {
      sys_file_collection: [
        { uid: 1, pid: 16, type: 'category', category: 3 },
        { uid: 2, pid: 16, type: 'folder', folder_identifier: '1:/docs/', recursive: 1 },
        { uid: 3, pid: 16, type: 'folder', folder_identifier: '1:/images/', hidden: 1 },
      ],
      sys_category_record_mm: [
        { uid_local: 3, uid_foreign: 13, tablenames: 'sys_file_metadata', fieldname: 'categories' },
      ],
    }
    const sorting = { filelink_sorting: 'name', filelink_sorting_direction: 'desc' }
    const { get } = await openContent([{ CType: 'uploads', file_collections: '1,2,3', ...sorting }], { rows })
    expect((await get()).match(/(?<=<a href=")[^"]+/g)).toEqual([
      'https://www.youtube.com/watch?v=abcDEF12345',
      ...['prices.csv', 'notes.txt', 'guide.pdf', 'old/archive.txt'].map((name) => `/fileadmin/docs/${name}`),
    ])
  })

  it('name in menus no element that is hidden, for members, or on another site', async () => {
    const listed = [{ pid: 5 }, { pid: 5, hidden: 1 }, { pid: 5, fe_group: '1' }, { pid: 13 }, { pid: 30 }]
    const elements = listed.map((fields, index) => ({ CType: 'text', header: `Item${index}`, ...fields }))
    const rows = {
      pages: [{ uid: 30, pid: 0, title: 'Other', slug: '/', doktype: 1, is_siteroot: 1 }],
      sys_category_record_mm: listed.map((_, index) => ({
        uid_local: 3,
        uid_foreign: 200 + index,
        tablenames: 'tt_content',
        fieldname: 'categories',
      })),
    }
    const menus = [
      { CType: 'menu_categorized_content', selected_categories: '3' },
      { CType: 'menu_section', pages: '5,13' },
    ]
    const { get } = await openContent([...elements, ...menus], { rows })
    expect((await get()).match(/(?<=<span>)Item\d/g)).toEqual(['Item0', 'Item0'])
  })

  it('tell each cached fragment of the records that they share', async () => {
    const menu = { CType: 'menu_section', pages: '5' }
    const setup = 'tt_content.menu_section.cache.key.dataWrap = menu{field:uid}'
    const { get, site } = await openContent([menu, menu], { setup })
    await get()
    await site.dataHandler({ admin: true }).run({ data: { tt_content: { 2: { header: 'Desk' } } } })
    expect((await get()).match(/<span>Desk/g)).toHaveLength(2)
  })

  it('take as many queries when there are three times as many', async () => {
    const count = async (rounds) => {
      const elements = []
      const rows = { sys_file_reference: [], sys_file_collection: [], sys_category_record_mm: [] }
      for (let round = 1; round <= rounds; round++) {
        const add = (fields, field, file) => {
          if (field) rows.sys_file_reference.push(reference(200 + elements.length, field, file))
          elements.push({ header: 'Title', header_link: `t3://page?uid=${round + 1}`, ...fields })
        }
        const bodytext = `<p><a href="t3://page?uid=${round + 1}">a</a><a href="t3://file?uid=${round + 6}">b</a></p>`
        for (const CType of ['text', 'header', 'bullets', 'table', 'html', 'div']) add({ CType, bodytext })
        add({ CType: 'image', image_zoom: 1 }, 'image', 3)
        add({ CType: 'textpic', bodytext }, 'image', 5)
        add({ CType: 'textmedia' }, 'assets', 10 + round)
        add({ CType: 'shortcut', records: `tt_content_${round}` })
        const collections = [
          { type: 'static' },
          { type: 'category', category: round },
          { type: 'folder', folder_identifier: `1:/${['docs', 'media', 'images'][round - 1]}/` },
        ].map((fields, index) => ({ uid: round * 10 + index, pid: 16, ...fields }))
        rows.sys_file_collection.push(...collections)
        rows.sys_file_reference.push(
          reference(round * 10, 'files', round, { tablenames: 'sys_file_collection', pid: 16 }),
        )
        rows.sys_category_record_mm.push({
          uid_local: round,
          uid_foreign: 6 + round,
          tablenames: 'sys_file_metadata',
          fieldname: 'categories',
        })
        add(
          { CType: 'uploads', file_collections: collections.map(({ uid }) => uid).join() },
          'media',
          6 + round,
        )
        for (const menu of MENUS) add({ CType: `menu_${menu}`, pages: '2', selected_categories: '1' })
      }
      const { get, queries, warnings } = await openContent(elements, { rows, pageCache: false })
      await get('/contact')
      queries.length = 0
      await get()
      expect(warnings).toEqual([])
      return queries.length
    }
    expect(await count(3)).toBeLessThanOrEqual(await count(1))
  })
})

const MENUS =
  `pages subpages abstract sitemap sitemap_pages section section_pages recently_updated related_pages
  categorized_pages categorized_content`.split(/\s+/)

describe('the ways to include default content', () => {
  it('has the same defaults as settings and as constants', () => {
    const read = (file) =>
      readFileSync(
        new URL(`../../../../extensions/fluid_styled_content/Configuration/${file}`, import.meta.url),
        'utf8',
      )
    const { settings } = parse(read('Sets/FluidStyledContent/settings.definitions.yaml'))
    const lines = Object.entries(settings).map(([name, it]) =>
      `${name} = ${it.default === false ? '' : it.default}`.trim(),
    )
    expect(read('TypoScript/constants.typoscript').match(/^styles.*/gm)).toEqual(lines)
  })

  it('works through the static folders of a template record', async () => {
    const folder = 'EXT:fluid_styled_content/Configuration/TypoScript/'
    const record = {
      uid: 1,
      pid: 1,
      root: 1,
      clear: 3,
      config: CONTENT_PAGE,
      constants: 'styles.content.defaultHeaderType = 4',
    }
    const rows = { sys_template: [{ ...record, include_static_file: `${folder},${folder}Styling/` }] }
    const { get } = await openContent([{ CType: 'header', header: 'Tea' }], {
      rows,
      defaultContent: false,
      files: { [SETUP]: null },
    })
    expect(await get()).toMatch(/content\.css.*<h4 class="">Tea<\/h4>/s)
  })

  it("puts the stylesheet before the site's own, with the settings, and only where there is an element", async () => {
    const files = {
      ...WITH_CSS,
      [SETTINGS]: 'styles.content.textmedia.columnSpacing: 24',
      'site.css': 'p{color:red}',
    }
    const { get, fetchPath } = await openContent([{ CType: 'div' }], {
      files,
      setup: 'page.includeCSS.site = site.css',
    })
    const html = await get()
    const [ours, own] = html.match(/(?<=<link[^>]*href=")[^"]+\.css/g)
    expect(own).toContain('site')
    expect(await (await fetchPath(ours)).text()).toContain('.ce-gallery')
    expect(html).toMatch(/--ce-column-spacing: ?24px/)
    expect(await get('/contact')).not.toContain('content.css')
  })

  it('keeps a setting that is no length or colour out of the styles', async () => {
    const files = {
      ...WITH_CSS,
      'config/sites/main/constants.typoscript': 'styles.content.textmedia.borderColor = red}*{display:none',
    }
    const { get, warnings } = await openContent([{ CType: 'div' }], { files })
    expect(await get()).not.toContain('display:none')
    expect(warnings).toEqual([expect.stringContaining('is left out of the styles')])
  })

  it("translates labels with a project's language pack", async () => {
    const pack = 'var/labels/de/fluid_styled_content/Resources/Private/Language/de.FrontendRendering.xlf'
    const files = {
      [CONFIG]: `${SITE}languages: [{ languageId: 0, title: Deutsch, locale: de_DE, base: / }]`,
      [pack]:
        '<xliff><file><body><trans-unit id="toTop"><target>Hoch</target></trans-unit></body></file></xliff>',
    }
    const { get } = await openContent([{ CType: 'div', linkToTop: 1 }], { files })
    expect(await get()).toContain('<a href="#top">Hoch</a>')
  })
})

describe('a site that is made from options', () => {
  const note = {
    tt_content: [{ uid: 900, pid: 1, CType: 'note', header: 'Tea', linkToTop: 1, sys_language_uid: -1 }],
  }
  const element =
    'tt_content.note =< lib.contentElement\ntt_content.note.templateName = Note\npage.10 < styles.content.get\npage.10.select.uidInList = 900'
  const files = { 'elements/Note.html': 'Note: {data.header}' }

  it('has lib.contentElement', async () => {
    const setup = `lib.contentElement.templateRootPaths.50 = elements/\n${element}`
    expect(await renderSetup(setup, { files, rows: note })).toBe('Note: Tea')
  })

  it("leaves an own lib.contentElement to the site's Fluid options", async () => {
    const options = { files, rows: note, fluid: { templateRootPaths: ['elements'] } }
    expect(await renderSetup(`lib.contentElement = FLUIDTEMPLATE\n${element}`, options)).toBe('Note: Tea')
  })

  it('gets the layout, and German labels, with defaultContent', async () => {
    const setup = `${BARE_PAGE}${element}\ntt_content.note.templateName = Header`
    const { get } = await createTestSite({ setup, rows: note, defaultContent: true })
    expect(await get('/de/')).toMatch(/<div id="c900".*Tea.*Nach oben/s)
  })

  it('takes settings and the stylesheet, also in development', async () => {
    const styles = "@import 'EXT:fluid_styled_content/Configuration/TypoScript/Styling/setup.typoscript'"
    const { get, warnings } = await createTestSite({
      setup: `page = PAGE\n${styles}\n${element}\ntt_content.note.templateName = Header`,
      settings: { 'styles.content.defaultHeaderType': 5 },
      rows: note,
      defaultContent: true,
      mode: 'development',
    })
    expect(await get()).toMatch(/content\.css.*--ce-row-spacing: ?10px.*<h5 class="">Tea/s)
    expect(warnings).toEqual([])
  })

  it('knows the prefix ce, unless the template or the app has another use for it', async () => {
    const link = '<ce:link.clickEnlarge image="1">big</ce:link.clickEnlarge>'
    expect(await renderSetup(fluid(link))).toMatch(/^<a href="\/fileadmin\/images\/\w+\.jpg">big<\/a>$/)
    expect(await renderSetup(fluid('{namespace ce}<ce:para />'))).toBe('<ce:para />')
    const options = { files: { 'parts/Para.html': 'Own' }, fluid: { components: { ce: 'parts' } } }
    expect(await renderSetup(fluid('<ce:para />'), options)).toBe('Own')
  })
})
