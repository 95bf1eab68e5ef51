import { describe, expect, it } from 'vitest'
import { LimitError, UsageError } from '../../../src/base/errors/index.ts'
import { pcreToRegExp } from '../../../src/languages/php/index.ts'

describe('pcreToRegExp', () => {
  it.each([
    [String.raw`/\-\/\"/`, 'a-/"', ['-/"']],
    [String.raw`/[\w-.]+/`, 'a-b.c d', ['a-b.c', 'd']],
    ['/[]a]+/', 'b]a', [']a']],
    ['/{x}/', '{x}', ['{x}']],
    ['{a{2}}', 'aaa', ['aa']],
    ['/[[:digit:]]+$/', '1 22\n', ['22']],
    ['/^./m', 'a\nb', ['a', 'b']],
    ['/<.+>/U', '<a><b>', ['<a>', '<b>']],
    ['/a b # [c]\n d/x', 'abd', ['abd']],
    ['/(?i)(?P<one>a)(?P=one)/', 'aA', ['aA']],
    [String.raw`/\Q1+1\E\h\x{263a}/u`, '1+1 ☺', ['1+1 ☺']],
    [String.raw`/\A\w+|\p{Greek}\z/u`, 'Möwe β α', ['Möwe', 'α']],
  ])('translates %s', (pattern, text, matches) => {
    expect(text.match(pcreToRegExp(pattern))).toEqual(matches)
  })

  it.each(['word', '/open', '/a/e', '/(/', '/a++/', '/(?R)/'])('refuses %s', (pattern) => {
    expect(() => pcreToRegExp(pattern)).toThrow(UsageError)
  })

  it('refuses a pattern of more than 5,000 characters', () => {
    expect(() => pcreToRegExp(`/${'a'.repeat(5000)}/`)).toThrow(LimitError)
  })
})
