import { describe, expect, it } from 'vitest'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const rowsWith = (abstract) => ({ pages: [{ uid: 1, abstract }] })
const textWith = (properties) => `page.10 = TEXT\npage.10 {\nfield = abstract\n${properties}\n}`
const apply = (properties, html, options = {}) =>
  renderSetup(textWith(properties), { rows: rowsWith(html), ...options })
const RTE = 'parseFunc =< lib.parseFunc_RTE'

describe('parseFunc', () => {
  it('leaves only the text of a javascript: link', async () => {
    expect(await apply(RTE, '<p><a href="javascript:go()">a</a></p>')).toBe('<p>a</p>')
  })

  it('escapes the entities of a link once', async () => {
    const html = '<p><a href="https://example.org/?a=1&amp;b=2" title="Q &amp; A">x &amp; y</a></p>'
    expect(await apply(RTE, html)).toBe(html)
  })

  it('reads CRLF as LF', async () => {
    expect(await apply(RTE, 'a\r\n<ul><li>b</li></ul>\r\nc\r\nd')).toBe(
      '<p>a</p><ul><li>b</li></ul><p>c</p>\n<p>d</p>',
    )
  })

  it('keeps an uncached object in a tag through the sanitiser', async () => {
    const tags =
      'parseFunc.tags.now = COA_INT\nparseFunc.tags.now.10 = TEXT\nparseFunc.tags.now.10.value = late'
    expect(await apply(`${RTE}\n${tags}`, 'a <now/> b')).toBe('<p>a late b</p>')
  })

  it('treats table cells by column', async () => {
    const rules = `parseFunc.externalBlocks = table
      parseFunc.externalBlocks.table.HTMLtableCells = 1
      parseFunc.externalBlocks.table.HTMLtableCells.default.stdWrap.wrap = (|)
      parseFunc.externalBlocks.table.HTMLtableCells.2.stdWrap.wrap = [|]`
    expect(await apply(rules, '<table><tr><th>a</th><td>b</td></tr><tr><td>c</td></tr></table>')).toBe(
      '<table><tr><th>(a)</th><td>[b]</td></tr><tr><td>(c)</td></tr></table>',
    )
  })

  it('makes no link inside a link', async () => {
    const html = '<a href="/a">https://example.org</a>'
    expect(await apply('parseFunc.makelinks = 1', html)).toBe(html)
  })

  it('stops at blocks that are nested too deeply', async () => {
    await expect(apply(RTE, '<div>'.repeat(60))).rejects.toMatchObject({ cause: { code: 5602 } })
  })

  it('stops when it calls itself', async () => {
    const setup = `lib.parseFunc.nonTypoTagStdWrap.parseFunc =< lib.parseFunc\n${textWith('parseFunc =< lib.parseFunc')}`
    await expect(renderSetup(setup)).rejects.toMatchObject({ cause: { code: 5602 } })
  })
})

describe('HTMLparser', () => {
  it('removes tags that are unpaired or that cross', async () => {
    const rules = 'HTMLparser = 1\nHTMLparser.allowTags = b,i,u\nHTMLparser.globalNesting = b,i,u'
    expect(await apply(rules, '<b>a<i>b</b>c</i><u>d')).toBe('<b>ab</b>cd')
  })

  it('holds values to a range or a list', async () => {
    const rules =
      'HTMLparser = 1\nHTMLparser.tags.td.fixAttrib {\ncolspan.range = 1,3\nalign.list = left,right\n}'
    expect(await apply(rules, '<td colspan=9 align="up" title="a>b">')).toBe(
      '<td colspan="3" align="left" title="a>b">',
    )
  })
})

describe('cropHTML', () => {
  it('never cuts inside a custom element’s tag, and does not count code', async () => {
    expect(await apply('cropHTML = 4|…', '<style>a{}</style><x-tag>harbour</x-tag>')).toBe(
      '<style>a{}</style><x-tag>harb…</x-tag>',
    )
  })
})

describe('the properties of TYPO3 7', () => {
  it.each([
    ['fontTag = <i>|</i>', 'a', '<i>a</i>'],
    ['removeBadHTML = 1', '<b onclick="go()">a</b>', '<b>a</b>'],
    [
      'addParams.title = "x"\naddParams._offset = 2',
      '<p><b>a</b></p>',
      '<p><b title="&quot;x&quot;">a</b></p>',
    ],
    ['space = 4|0\nspaceAfter = 2', 'a', '<div style="height:4px;"></div>a<div style="height:2px;"></div>'],
    ['TCAselectItem.labels.1 = One', '1,2', 'One, 2'],
    ['filelist = fileadmin/images | jpg,png | name | r', '', 'square.png,portrait.jpg,landscape.jpg'],
    ['filelist = fileadmin/docs/ | | | | 1', '', 'fileadmin/docs/readme.txt'],
    ['filelist = EXT:my_ext/..', '', ''],
  ])('%j', async (properties, html, expected) => {
    expect(await apply(properties, html)).toBe(expected)
  })

  it('warns once about one that is gone, and says what to use', async () => {
    const { get, warnings } = await createTestSite({
      setup: BARE_PAGE + textWith('textStyle.face = Arial'),
      rows: rowsWith('a'),
    })
    expect(await get('/')).toBe('a')
    await get('/about')
    expect(warnings).toEqual([expect.stringMatching(/textStyle.*CSS class/)])
  })
})
