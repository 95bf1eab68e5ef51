import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { LimitError, UsageError } from '../../../src/base/errors/index.ts'
import * as php from '../../../src/languages/php/index.ts'

describe('numbers', () => {
  it('rounds the number as it was written', () => {
    expect([php.round(1.005, 2), php.round(1250, -2), php.round(1.5, 400), php.round(5, -400)]).toEqual([
      1.01, 1300, 1.5, 0,
    ])
  })

  it('rounds a negative half by the mode', () => {
    expect(php.ROUNDING_MODES.map((mode) => php.round(-2.5, 0, mode))).toEqual([
      -3, -2, -2, -3, -2, -3, -3, -2,
    ])
  })

  it('groups thousands, and prints no negative zero', () => {
    expect(php.numberFormat(-1234567.895, 2, ',', '$&')).toBe('-1$&234$&567,90')
    expect(php.numberFormat(-0.001, 2)).toBe('0.00')
    expect(php.numberFormat(1e21, 1)).toBe('1,000,000,000,000,000,000,000.0')
    expect(() => php.numberFormat(1, 101)).toThrow(LimitError)
  })
})

describe('sprintf', () => {
  it.each([
    ['%2$s %s %s', ['a', 'b'], 'b a b'],
    ['%05d|%+06.1f|%-04d|', [-42, 2.26, 7], '-0042|+002.3|7   |'],
    ["%'.6s|%4s|%.3s", ['ab', 'é', 'éé'], '....ab|  é|é'],
    ['%*.*f', [6, 2, 1.5], '  1.50'],
    ['%u %c %X', [-1, 65, 255], '18446744073709551615 A FF'],
    ['%e %g %G', [1234.5, 0.00001234, 1e20], '1.234500e+3 1.234e-5 1.0E+20'],
  ])('fills in %s', (format, values, text) => expect(php.sprintf(format, values)).toBe(text))

  it.each(['%s %s', '100%', '%y'])('rejects %s with one value', (format) => {
    expect(() => php.sprintf(format, [1])).toThrow(UsageError)
  })

  it('limits the width', () => expect(() => php.sprintf('%999999999s', [''])).toThrow(LimitError))
})

describe('jsonEncode', () => {
  it('writes lists, objects, floats and dates', () => {
    expect(php.jsonEncode([{ 0: 'a' }, { 1: 'a' }, 1e-5, 0.1 + 0.2, undefined, new Date(0)])).toBe(
      '[["a"],{"1":"a"},1.0e-5,0.30000000000000004,null,"1970-01-01T00:00:00.000Z"]',
    )
    expect(php.jsonEncode([[]], { forceObject: true })).toBe('{"0":{}}')
  })

  it('writes any text as ASCII without angle brackets that reads back the same', () => {
    const property = fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary' })), (text) => {
      expect(php.jsonEncode(text)).not.toMatch(/[<>\u0080-\uffff]/)
      expect(JSON.parse(php.jsonEncode(text))).toBe(text)
    })
    fc.assert(property, { seed: 1 })
  })
})

describe('text', () => {
  it('keeps only real entities when it does not encode twice', () => {
    expect(php.htmlSpecialChars('&amp; &#39; &nope; & "', { doubleEncode: false })).toBe(
      '&amp; &#39; &amp;nope; &amp; &quot;',
    )
  })

  it('strips tags without assembling new ones', () => {
    expect(php.stripTags('<<b>script>a<\0i>b<?php 1 > 2 ?>c<i title="never closed>d')).toBe('abc')
  })

  it('trims ranges and whole characters, and keeps no-break spaces', () => {
    expect([php.trim('abxcb', 'a..c'), php.trim('🦊🦁🦊', '🦊'), php.trim(' \u00a0\0')]).toEqual([
      'x',
      '🦁',
      '\u00a0',
    ])
  })

  it('starts words after hyphens but not after apostrophes', () => {
    expect(php.titleCase("JEAN-luc's élan")).toBe("Jean-Luc's Élan")
  })

  it('encodes forms, and half a surrogate pair', () => {
    expect([php.urlEncode('a b~'), php.rawUrlEncode('\ud83e')]).toEqual(['a+b%7E', '%EF%BF%BD'])
  })
})
