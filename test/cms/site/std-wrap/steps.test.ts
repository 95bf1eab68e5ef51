import { describe, expect, it } from 'vitest'
import { LimitError } from '../../../../src/base/errors/index.ts'
import { BARE_PAGE, createTestSite, renderSetup } from '../../../support/site.ts'

const textObject = (...lines) => `page.10 = TEXT\npage.10 {\n${lines.join('\n')}\n}\n`
const text = (lines, options = {}) => renderSetup(textObject(...lines), options)

describe('user functions', () => {
  const mark = (content, conf) => `${conf.wrap}${content}`

  it('run before and after the wraps, with sub-properties that are theirs alone', async () => {
    const lines = [
      'value = x',
      'wrap = [|]',
      'preUserFunc = mark',
      'preUserFunc.wrap = 1',
      'postUserFunc = mark',
      'postUserFunc.wrap = 2',
    ]
    expect(await text(lines, { userFunctions: { mark } })).toBe('2[1x]')
  })

  it('run on each request with postUserFuncInt', async () => {
    let calls = 0
    const { get } = await createTestSite({
      setup: BARE_PAGE + textObject('value = x', 'postUserFuncInt = count'),
      userFunctions: { count: (content) => `${content}${++calls}` },
    })
    expect([await get(), await get()]).toEqual(['x1', 'x2'])
  })

  it('may change a configuration of their own between two uses', async () => {
    async function twice(_content, _conf, cObj) {
      const conf = { wrap: '[|]' }
      const first = await cObj.stdWrap('a', conf)
      return first + (await cObj.stdWrap('b', Object.assign(conf, { case: 'upper' })))
    }
    expect(await text(['postUserFunc = twice'], { userFunctions: { twice } })).toBe('[a][B]')
  })
})

describe('listNum', () => {
  it('picks any item with rand', async () => {
    const lines = [
      'value = 1-200',
      'stdWrap.expandList = 1',
      'split.token = ,',
      'split.cObjNum = 1',
      'split.1.override = a,b,c',
      'split.1.listNum = rand',
    ]
    const picks = await text(lines)
    expect(picks).toHaveLength(200)
    expect(new Set(picks)).toEqual(new Set('abc'))
  })
})

describe('debugging', () => {
  it('dumps escaped values in development', async () => {
    expect(await text(['value = <b>', 'debugFunc = 1'], { mode: 'development' })).toBe(
      '<pre>&#039;&lt;b&gt;&#039;</pre><b>',
    )
    expect(await text(['debugData = 1'], { mode: 'development' })).toContain('title: &#039;Home&#039;')
  })

  it('shows no record in production', async () => {
    expect(await text(['data = debug:page', 'wrap = [|]', 'debugData = 1'])).toBe('[]')
  })
})

describe('limits', () => {
  it.each([
    ['a pad', ['strPad.length = 100001']],
    ['a range', ['value = 1-10001', 'expandList = 1']],
    ['split.min', ['split.token = ,', 'split.min = 10001']],
    ['parentheses', [`value = ${'('.repeat(101)}1`, 'prioriCalc = 1']],
    [
      'backtracking',
      [
        `value = ${'a'.repeat(60)}!`,
        'replacement.1.search = /(a+)+$/',
        'replacement.1.replace =',
        'replacement.1.useRegExp = 1',
      ],
    ],
  ])('stop %s', async (_name, lines) => {
    await expect(text(lines)).rejects.toHaveProperty('cause', expect.any(LimitError))
  })
})

describe('replacement', () => {
  it('takes dollars literally without useRegExp', async () => {
    expect(await text(['value = a', 'replacement.1.search = a', 'replacement.1.replace = $&$0'])).toBe('$&$0')
  })

  it('names the line of a broken pattern', async () => {
    const lines = ['replacement.1.search = /(/', 'replacement.1.replace =', 'replacement.1.useRegExp = 1']
    await expect(text(lines)).rejects.toThrow(/setup\.typoscript:6.*\/\(\//)
  })
})
