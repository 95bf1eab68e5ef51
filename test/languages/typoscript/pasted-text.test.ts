import { checkTypoScript } from 'pagewright/typoscript'
import { describe, expect, it } from 'vitest'
import { load } from './load.ts'

const PLAIN =
  'a = 1\nb {\n  10 = TEXT\n  20 < a\n  20 := addToList(2)\n  30 (\nx\n  )\n} \n[1 == 2]\na >\n[END ]\nc =< b'

describe('TypoScript that was pasted from a web page', () => {
  it.each([
    ['no-break spaces', PLAIN.replaceAll(' ', '\u00a0'), 'U+00A0'],
    ['wide spaces as indentation', PLAIN.replace(/^ +/gm, '\u2003'), 'U+2003'],
    ['zero-width spaces', PLAIN.replace(/^(?!x)/gm, '\u200b'), 'U+200B'],
    ['a byte-order mark in the middle', PLAIN.replace('b {', '\ufeffb {'), 'U+FEFF'],
  ])('reads like clean text with %s, and warns once', (_name, text, character) => {
    const { treeFor, warnings } = load(text)
    expect(treeFor({}).setup).toEqual(load(PLAIN).treeFor({}).setup)
    expect(warnings).toEqual([expect.stringContaining(character)])
  })

  it('keeps such characters in values, and inside keys', () => {
    const { treeFor, warnings } = load('a = \u00a0|\u200b\nb\u00a0c = 1\nd (\n\u00a0)\n)')
    expect(treeFor({}).setup).toEqual({ a: '\u00a0|\u200b', 'b\u00a0c': '1', d: '\u00a0)' })
    expect(warnings).toEqual([])
  })

  it('warns of a value that starts with one', () => {
    expect(checkTypoScript({ text: 'page =\u00a0PAGE' })).toMatchObject([
      { line: 1, message: expect.stringContaining('U+00A0') },
    ])
  })

  it('reads them as spaces in a condition', () => {
    const { treeFor } = load('[size\u00a0==\u200b 1]\na = 1\n[END]')
    expect(treeFor({ variables: { size: 1 } }).setup).toEqual({ a: '1' })
  })

  it('names curly quotes in a condition', () => {
    expect(checkTypoScript({ text: '[applicationContext == “Production”]\n[END]' })).toMatchObject([
      { line: 1, message: expect.stringContaining('Write straight quotes') },
    ])
  })
})
