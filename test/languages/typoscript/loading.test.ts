import iconv from 'iconv-lite'
import { LimitError } from 'pagewright'
import { checkTypoScript } from 'pagewright/typoscript'
import { describe, expect, it } from 'vitest'
import { createProject, writeFiles } from '../../support/project.ts'
import { thrownBy } from '../../support/thrown-by.ts'
import { load } from './load.ts'

const MAIN = { file: 'main.typoscript' }

describe('warnings', () => {
  it.each([
    ['just words', /is skipped/],
    ['}', /closes no block/],
    ['a {\nb = 1', /still open/],
    ['a (\ntext', /hides the rest/],
    ['/* open', /hides the rest/],
    ['a > b', /"b" is ignored/],
    ['a < nowhere', /nowhere is not set/],
    ['a := addTolist(1)', /Did you mean addToList/],
    ['[1 == 2', /End it with \]/],
    ['[ELSE]', /follows no condition/],
    ["@import 'mian.typoscript'", /Did you mean main.typoscript/],
    ["@import '../other.typoscript'", /outside the root/],
    ["@import 'EXT:nope/a.typoscript'", /unknown extension nope/],
  ])('name file and line of %j', (text, message) => {
    const { treeFor, warnings } = load(MAIN, { files: { 'main.typoscript': `ok = 1\r\n\r\n${text}` } })
    expect(treeFor().setup.ok).toBe('1')
    expect(warnings).toEqual([expect.stringMatching(/^main.typoscript:3: /)])
    expect(warnings[0]).toMatch(message)
  })

  it('are listed by checkTypoScript, for every branch', () => {
    const root = createProject({
      'main.typoscript': "[{$on} == 1]\n@import 'part'\n[ELSE]\na := shout()\n[1 +]\nb < lib.elsewhere",
      'part.typoscript': "two words = 1\n@import 'gone'",
    })
    expect(checkTypoScript(MAIN, { root }).map(({ file, line }) => `${file}:${line}`)).toEqual([
      'main.typoscript:4',
      'main.typoscript:5',
      'part.typoscript:1',
      'part.typoscript:2',
    ])
  })
})

describe('limits', () => {
  it('names the files of an import loop', () => {
    const files = { 'main.typoscript': "@import 'b'", 'b.typoscript': "\n@import 'main'" }
    expect(() => load(MAIN, { files })).toThrow(
      'main.typoscript -> b.typoscript -> main.typoscript (b.typoscript:2)',
    )
  })

  it('lets a file import its own folder', () => {
    const files = { 'main.typoscript': "@import './'", 'b.typoscript': 'b = 1', '._b.typoscript': 'junk = 1' }
    expect(load(MAIN, { files }).treeFor().setup).toEqual({ b: '1' })
  })

  it.each([
    ['blocks', 'a {\n'.repeat(101), 1500],
    ['copies', `a.x = 1\n${Array.from({ length: 30 }, (_, n) => `a.${n} < a`).join('\n')}`, 1501],
    ['replacements', `a = x\n${'a := replaceString(x|xxxxxxxxxxxxxxxx)\n'.repeat(20)}`, 1502],
  ])('stops runaway %s', (_, text, code) => {
    const error = thrownBy(() => load(text).treeFor())
    expect(error).toBeInstanceOf(LimitError)
    expect(error).toMatchObject({ code, details: { file: 'setup' } })
  })
})

describe('files', () => {
  it.each([
    ['utf8', true],
    ['utf16le', true],
    ['utf16be', true],
    ['windows-1252', false],
  ])('reads %s with CRLF', (encoding, addBOM) => {
    const files = { 'main.typoscript': iconv.encode('größe (\r\n5 €\r\nnet\r\n)\r\n', encoding, { addBOM }) }
    expect(load(MAIN, { files }).treeFor().setup).toEqual({ größe: '5 €\nnet' })
  })

  it('refuses a missing source', () => {
    expect(() => load(MAIN, { files: {} })).toThrow(/TypoScript not found: main.typoscript/)
  })

  it.each([
    ['development', { a: 'new', b: '2', late: '3' }],
    ['production', { a: '1' }],
  ])('follows changed, added and formerly missing files, or not, in %s', (mode, expected) => {
    const files = { 'parts/a.typoscript': 'a = 1' }
    const { treeFor, root } = load("@import 'parts/'\n@import 'late'", { files, mode })
    const before = treeFor()
    expect(treeFor()).toBe(before)
    for (const [name, text] of [
      ['parts/a', 'a = new'],
      ['parts/b', 'b = 2'],
      ['late', 'late = 3'],
    ]) {
      const { revision } = treeFor()
      writeFiles(root, { [`${name}.typoscript`]: text })
      expect(treeFor().revision !== revision).toBe(mode === 'development')
    }
    expect(treeFor().setup).toEqual(expected)
  })
})
