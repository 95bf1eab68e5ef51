import iconv from 'iconv-lite'
import { describe, expect, it } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../support/site.ts'

const SAVED_AS = [
  ['UTF-8 with a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => iconv.encode(text, 'windows-1252')],
]

describe.each(SAVED_AS)('files with CRLF, saved as %s', (_name, encode) => {
  it('give the same TypoScript and labels', async () => {
    const files = {
      'part.typoscript': encode('page.10 = TEXT\r\npage.10.value (\r\nGrüße\r\n€\r\n)\r\n'),
      'my_ext/labels.xlf': encode(
        '<xliff version="1.2">\r\n<file><body><trans-unit id="a"><source>Süß €</source></trans-unit></body></file></xliff>',
      ),
    }
    const setup = "@import './part.typoscript'\npage.20 = TEXT\npage.20.data = LLL:EXT:my_ext/labels.xlf:a"
    expect(await renderSetup(setup, { files })).toBe('Grüße\n€Süß €')
  })
})

describe('a request value', () => {
  it.each([
    "where = header = '{GP:q}'\nwhere.insertData = 1",
    'where = header = ###q###\nmarkers.q.data = GP:q',
    "where.data = GP:q\nwhere.wrap = header = '|'",
  ])('reaches SQL only as a bound value: %j', async (select) => {
    const { get, queries, errors } = await createTestSite({
      setup: `${BARE_PAGE}page.10 = CONTENT\npage.10.table = tt_content\npage.10.select {\n${select}\n}
        page.10.renderObj = TEXT\npage.10.renderObj.field = uid`,
      rows: { tt_content: [{ uid: 4, header: "O'Brien" }] },
    })
    expect(await get("/?q=O'Brien")).toBe('4')
    expect(queries.filter(({ sql }) => sql.includes('Brien'))).toEqual([])
    expect(errors).toEqual([])
  })
})

describe('paths', () => {
  it.each(['.private', '..', 'EXT:my_ext/..'])('keep filelist out of %s', async (folder) => {
    const files = { '.private/a.txt': '', 'my_ext/a.txt': '' }
    expect(await renderSetup(`page.10 = TEXT\npage.10.filelist = ${folder}`, { files })).toBe('')
  })
})

describe('an endless reference', () => {
  it('is logged with its line, and spoils only itself', async () => {
    const { get, errors } = await createTestSite({
      setup: `${BARE_PAGE}lib.a = COA\nlib.a.10 =< lib.a\npage.10 =< lib.a\npage.20 = TEXT\npage.20.value = after`,
    })
    expect(await get()).toMatch(/after$/)
    expect(errors).toEqual([expect.stringMatching(/setup\.typoscript:\d/)])
  })
})
