import { MemoryStore } from 'pagewright/cache'
import { createSite } from 'pagewright/site'
import { describe, expect, it } from 'vitest'
import { createGate } from '../../cache/gate.ts'
import { createProject, writeFiles } from '../../support/project.ts'
import { BARE_PAGE, createTestSite } from '../../support/site.ts'

const ADMIN = { admin: true }
const ROWS = {
  tt_content: [{ uid: 900, pid: 2, colPos: 9, header: 'OLD' }],
  sys_file_reference: [
    {
      uid: 900,
      pid: 2,
      uid_local: 1,
      uid_foreign: 900,
      tablenames: 'tt_content',
      fieldname: 'image',
      title: 'OLD',
    },
  ],
}
const CONTENT = 'CONTENT\npage.10.table = tt_content\npage.10.select.where = colPos=9'
const fluid = (source) => `FLUIDTEMPLATE\npage.10.template = TEXT\npage.10.template.value = ${source}`

const EDIT_CONTENT = { tt_content: { 900: { header: 'NEW' } } }
const EDIT_PAGE = { pages: { 2: { title: 'NEW' } } }

describe.each([
  [
    'its record',
    `${CONTENT}\npage.10.renderObj = TEXT\npage.10.renderObj.field = header\npage.10.renderObj.cache.key = a`,
    EDIT_CONTENT,
  ],
  [
    'the content that its stdWrap is given',
    `${CONTENT}\npage.10.renderObj = TEXT\npage.10.renderObj.field = header\npage.10.stdWrap.cache.key = a`,
    EDIT_CONTENT,
  ],
  [
    'the rootline',
    'TEXT\npage.10.data = leveltitle:0\npage.10.cache.key = a',
    { pages: { 1: { title: 'NEW' } } },
  ],
  [
    'the page, inside a record',
    `${CONTENT}\npage.10.renderObj = TEXT\npage.10.renderObj.data = page:title\npage.10.renderObj.cache.key = a`,
    EDIT_PAGE,
  ],
  [
    'the page, inside a hole',
    'COA_INT\npage.10.1 = TEXT\npage.10.1.field = title\npage.10.1.cache.key = a',
    EDIT_PAGE,
  ],
  [
    'the current file',
    'FILES\npage.10.references = 900\npage.10.renderObj = TEXT\npage.10.renderObj.data = file:current:title\npage.10.renderObj.cache.key = a',
    { sys_file_reference: { 900: { title: 'NEW' } } },
  ],
  ["a template's record", fluid('<f:cache key="a">{data.title}</f:cache>'), EDIT_PAGE],
  [
    "a template's menu",
    `${fluid('<f:cache key="a"><f:for each="{menu}" as="item">{item.title}</f:for></f:cache>')}\npage.10.dataProcessing.1 = menu`,
    { pages: { 3: { title: 'NEW' } } },
  ],
])('a fragment that shows %s', (_, object, data) => {
  it('is rendered again after an edit, also one during its request', async () => {
    let gate = createGate()
    const { get, site, errors } = await createTestSite({
      setup: `${BARE_PAGE}page.5 = USER\npage.5.userFunc = wait\npage.10 = ${object}`,
      rows: ROWS,
      userFunctions: { wait: () => gate?.pass() },
    })
    const during = get('/about')
    await gate.reached
    await site.dataHandler(ADMIN).run({ data })
    gate.open()
    gate = undefined
    await during
    expect(await get('/about')).toContain('NEW')
    await site.dataHandler(ADMIN).run({ data: JSON.parse(JSON.stringify(data).replace('NEW', 'LATER')) })
    expect(await get('/about')).toContain('LATER')
    expect(errors).toEqual([])
  })
})

it('drops a link from a fragment when a page above its target closes, also if the page has read that before', async () => {
  const { get, site } = await createTestSite({
    setup: `${BARE_PAGE}lib.link = TEXT
      lib.link.typolink.parameter = 902
      page.5 < lib.link
      page.10 = ${fluid('<f:cache key="a">[{link -> f:format.raw()}]</f:cache>')}
      page.10.variables.link < lib.link`,
    rows: {
      pages: [
        { uid: 1, pid: 0, title: 'Home', slug: '/' },
        { uid: 901, pid: 1, title: 'Club', slug: '/club', extendToSubpages: 1 },
        { uid: 902, pid: 901, title: 'News', slug: '/club/news' },
      ],
    },
  })
  expect(await get()).toContain('[<a href="/club/news">')
  await site.dataHandler(ADMIN).run({ data: { pages: { 901: { hidden: 1 } } } })
  expect(await get()).toBe('[]')
})

it('keeps a fragment through an edit to what it does not show', async () => {
  let runs = 0
  const { get, site } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = ${CONTENT}\npage.10.renderObj = USER\npage.10.renderObj.userFunc = count\npage.10.renderObj.cache.key = a`,
    rows: ROWS,
    userFunctions: { count: () => ++runs },
  })
  expect(await get('/about')).toBe('1')
  await site.dataHandler(ADMIN).run({ data: EDIT_PAGE })
  expect(await get('/about')).toBe('1')
})

it('keeps previews and f:cache apart', async () => {
  const { get, site } = await createTestSite({
    setup: `${BARE_PAGE}page.10 = ${fluid('<f:cache key="a">{data.title}</f:cache>')}`,
  })
  await site.dataHandler(ADMIN, { workspace: 1 }).run({ data: { pages: { 1: { title: 'Draft' } } } })
  const preview = () => get('/', { workspace: 1 })
  expect([await preview(), await get(), await preview()]).toEqual(['Draft', 'Home', 'Draft'])
})

const xliff = (text) =>
  `<xliff version="1.2"><file><body><trans-unit id="a"><source>${text}</source><target>${text}</target></trans-unit></body></file></xliff>`

const FILES = {
  'setup.typoscript': `${BARE_PAGE}lib.text = TEXT
    lib.text.value = text
    page.10 = FLUIDTEMPLATE
    page.10.file = Page.html
    page.10.partialRootPaths.0 = partials
    page.10.cache.key = outer
    page.20 = USER
    page.20.userFunc = count`,
  'Page.html': '<f:cache key="inner"><f:render partial="Box" /></f:cache>',
  'partials/Box.html':
    '<f:cObject typoscriptObjectPath="lib.text" />,<f:translate key="LLL:labels.xlf:a" />,',
  'labels.xlf': xliff('label'),
}

describe.each([
  ['TypoScript', { 'setup.typoscript': FILES['setup.typoscript'].replace('= text', '= NEW') }],
  ['a template', { 'Page.html': '<f:cache key="inner">NEW</f:cache>' }],
  ['a partial', { 'partials/Box.html': 'NEW' }],
  ['a label file', { 'labels.xlf': xliff('NEW') }],
  ['a new translation of labels', { 'de.labels.xlf': xliff('NEW') }],
])('a page and its fragments after a change to %s', (_, change) => {
  async function releases(mode) {
    const [{ database }, store] = [await createTestSite(), new MemoryStore()]
    let runs = 0
    return (root) => {
      const site = createSite({
        database,
        pagewright: { root, mode, cache: { store } },
        pageCache: true,
        languages: [{ languageId: 0, locale: 'de-DE' }],
        userFunctions: { count: () => ++runs },
      })
      return async () => (await site.render('/')).body
    }
  }

  it('are rendered again in development', async () => {
    const root = createProject(FILES)
    const get = (await releases('development'))(root)
    expect([await get(), await get()]).toEqual(['text,label,1', 'text,label,1'])
    writeFiles(root, change)
    expect(await get()).toMatch(/NEW.*2$/)
  })

  it('are rendered again by the next release', async () => {
    const start = await releases('production')
    expect(await start(createProject(FILES))()).toBe('text,label,1')
    expect(await start(createProject(FILES))()).toBe('text,label,1')
    expect(await start(createProject({ ...FILES, ...change }))()).toMatch(/NEW.*2$/)
  })
})
