import { DataHandler } from 'pagewright/data-handler'
import { expect, it } from 'vitest'
import { BARE_PAGE, createTestSite } from '../../../support/site.ts'

const ctrl = {
  versioningWS: true,
  enablecolumns: { disabled: 'hidden' },
  languageField: 'sys_language_uid',
  transOrigPointerField: 'l10n_parent',
}
const title = { type: 'input' }
const MM = 'book_author_mm'
const tables = {
  book: {
    ctrl,
    columns: {
      title,
      authors: { type: 'select', foreign_table: 'author', MM },
      editor: { type: 'select', foreign_table: 'author', maxitems: 1 },
      options: { type: 'flex' },
    },
  },
  author: {
    ctrl,
    columns: { title, books: { type: 'group', allowed: 'book', MM, MM_opposite_field: 'authors' } },
  },
}
const onHome = (...titles) => titles.map((title, index) => ({ uid: index + 1, pid: 1, title }))

async function listing(table, template) {
  const site = await createTestSite({
    tables,
    rows: { book: onHome('Emma', 'Dune', 'It'), author: onHome('Ann', 'Bob', 'Cy') },
    files: { 'Record.html': `{record.title}(${template})` },
    setup: `${BARE_PAGE}page.10 = CONTENT
      page.10.table = ${table}
      page.10.select.orderBy = uid
      page.10.renderObj = FLUIDTEMPLATE
      page.10.renderObj.file = Record.html
      page.10.renderObj.dataProcessing.10 = record-transformation`,
  })
  const run = (maps, workspace = 0) =>
    new DataHandler(site.database, { user: { admin: true }, workspace }).run(maps)
  return { ...site, run }
}
const titlesIn = (field) => `<f:for each="{record.${field}}" as="one">{one.title} </f:for>`

it('gives a record its visible related records and its FlexForm, with one query for all links', async () => {
  const { run, get, queries } = await listing(
    'book',
    `${titlesIn('authors')}{record.editor.title}{record.options.a.b}`,
  )
  const options = { data: { sDEF: { lDEF: { 'a.b': { vDEF: '<7>\x07' } } } } }
  const book = { 1: { authors: [3, 2, 1] }, 2: { editor: 1 }, 3: { options } }
  await run({ data: { book, author: { 2: { hidden: 1 } } } })
  queries.length = 0
  expect(await get()).toBe('Emma(Cy Ann )Dune(Ann)It(&lt;7&gt;\x07)')
  const linkQueries = queries.filter(({ sql }) => sql.includes(MM))
  expect(linkQueries.map(({ sql }) => /"(uid_\w+)" (?:IN|=)/i.exec(sql)[1])).toEqual([
    'uid_local',
    'uid_foreign',
  ])

  await run({ data: { author: { 1: { books: [2] } } } })
  expect(await get()).toContain('Emma(Cy )Dune(Ann Ann)')
})

it('lists a translated record once on the other side, and its draft only in the workspace', async () => {
  const { run, get } = await listing('author', titlesIn('books'))
  await run({
    data: { book: { 1: { authors: [1] }, 2: { authors: [1] } } },
    cmd: { book: { 1: { localize: 1 } } },
  })
  await run({ data: { book: { 4: { title: 'Emma auf Deutsch' } } } })
  await run({ data: { book: { 2: { authors: [2] } }, author: { 3: { books: [3] } } } }, 1)
  expect(await get()).toBe('Ann(Emma Dune )Bob()Cy()')
  expect(await get('/', { workspace: 1 })).toBe('Ann(Emma )Bob(Dune )Cy(It )')
  await run({ cmd: { author: { 1: { localize: 1 } } } })
  expect((await get('/de/')).match(/Emma[^)]*?h /g)).toEqual(['Emma auf Deutsch '])
})
