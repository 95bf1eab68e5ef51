import { createPagewright } from 'pagewright'
import { ContentObjectRenderer } from 'pagewright/site'
import { describe, expect, it } from 'vitest'
import { createProject } from '../../support/project.ts'
import { renderSetup } from '../../support/site.ts'

const SETUP = `page.10 = USER
page.10 {
  userFunc = run
  word = tea
  word.wrap = (|)
  parts.10 = TEXT
  parts.10.value = a
}`

async function resultOf(run, options = {}) {
  let result
  const userFunctions = {
    async run(_content, conf, cObj) {
      result = await run(cObj, conf)
    },
  }
  await renderSetup(SETUP, { url: '/about', userFunctions, ...options })
  return result
}

describe("cObj's methods with TYPO3's names", () => {
  it('render TypoScript', async () => {
    const results = await resultOf(async (cObj, conf) => [
      await cObj.stdWrapValue('word', conf),
      await cObj.stdWrapValue('none', conf, 'default'),
      await cObj.cObjGetSingle('TEXT', { value: 'b' }),
      await cObj.cObjGet(conf['parts.']),
      await cObj.parseFunc('<a href="t3://page?uid=1">c</a>', null, '< lib.parseFunc'),
    ])
    expect(results).toEqual(['(tea)', 'default', 'b', 'a', '<a href="/">c</a>'])
  })

  it('change text', async () => {
    const results = await resultOf(async (cObj) => [
      cObj.caseshift('<b>a</b>', 'upper'),
      cObj.HTMLcaseshift('<b>a</b>', 'upper'),
      cObj.wrap('a', '( # )', '#'),
      cObj.noTrimWrap('a', '|( | )|'),
      await cObj.dataWrap('a', '{field:uid}|'),
      await cObj.insertData('{field:slug}'),
      await cObj.crop('abc', '2|…'),
      await cObj.cropHTML('<b>abc</b>', '2'),
    ])
    expect(results).toEqual(['<B>A</B>', '<b>A</b>', '(a)', '( a )', '2a', '/about', 'ab…', '<b>ab</b>'])
  })

  it('make links', async () => {
    const results = await resultOf(async (cObj) => [
      await cObj.typoLink('a', { parameter: 1 }),
      await cObj.getTypoLink('a', 1, { b: { c: 1 } }, '_top'),
      await cObj.createUrl({ parameter: '2', forceAbsoluteUrl: true }),
      await cObj.typoLink_URL({ parameter: '999' }),
      await cObj.getTypoLink_URL('2', '&a=1'),
    ])
    expect(results).toEqual([
      '<a href="/">a</a>',
      '<a href="/?b%5Bc%5D=1" target="_top">a</a>',
      'http://localhost/about',
      '',
      '/about?a=1',
    ])
  })

  it('read visible records, and take another as their data', async () => {
    const rows = {
      tt_content: [
        { uid: 900, pid: 2, header: 'Shown' },
        { uid: 901, pid: 2, hidden: 1 },
      ],
    }
    const run = async (cObj) => {
      const records = await cObj.getRecords('tt_content', { pidInList: 2, uidInList: '900,901' })
      cObj.start(records.at(-1), 'tt_content')
      cObj.setCurrentVal('now')
      const texts = [await cObj.getFieldVal('subheader // header'), await cObj.getData('current')]
      return [records.length, cObj.getTable(), cObj.getCurrentTable(), cObj.getCurrentVal(), ...texts]
    }
    expect(await resultOf(run, { rows })).toEqual([1, 'tt_content', 'tt_content', 'now', 'Shown', 'now'])
  })

  it("leave a subclass's members of the same names alone", async () => {
    class Timed extends ContentObjectRenderer {
      start = 5
      wrap = () => 'own'
    }
    const pagewright = createPagewright({
      root: createProject({ 'setup.typoscript': `page = PAGE\n${SETUP}` }),
    })
    pagewright.overrides.registerOverride(ContentObjectRenderer, Timed)
    const run = async (cObj, conf) => [cObj.start, cObj.wrap(), await cObj.stdWrapValue('word', conf)]
    const options = { pagewright, root: undefined, extensions: undefined }
    expect(await resultOf(run, options)).toEqual([5, 'own', '(tea)'])
  })
})
