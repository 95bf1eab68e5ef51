import { describe, expect, it } from 'vitest'
import { LimitError, UsageError } from '../../../src/base/errors/index.ts'
import * as php from '../../../src/languages/php/index.ts'

class Product {}

describe('casts', () => {
  it.each([
    [true, '1'],
    [false, ''],
    [undefined, ''],
    [0.1 + 0.2, '0.3'],
    [0.0001, '0.0001'],
    [0.00001, '1.0E-5'],
    [-1.5e25, '-1.5E+25'],
    [1e18, '1000000000000000000'],
    [99999999999999.98, '1.0E+14'],
    [-Infinity, '-INF'],
    [[1], 'Array'],
    [new URL('https://example.org/'), 'https://example.org/'],
  ])('prints %s as "%s"', (value, text) => expect(php.toText(value)).toBe(text))

  it('refuses to print an object without toString(), or a function', () => {
    expect(() => php.toText(new Product())).toThrow(/type Product/)
    expect(() => php.toText(() => 'secret')).toThrow(UsageError)
  })

  it('takes only empty values and "0" as false', () => {
    expect([null, undefined, 0, 0n, '', '0', [], {}, new Map()].filter(php.toBool)).toEqual([])
    expect(['0.0', 'false', ' ', [0], NaN, new Product()].filter(php.isEmpty)).toEqual([])
  })

  it('reads the number that text starts with', () => {
    expect(['12px', ' .5kg', '1e2', '2,5', '0x1A', 'abc'].map(php.toNumber)).toEqual([12, 0.5, 100, 2, 0, 0])
    expect([-3.9, -0.5, Infinity, [7, 8]].map(php.toInt)).toEqual([-3, 0, 0, 1])
  })

  it('takes text as numeric only when it is nothing but a number', () => {
    expect([' 1 ', '1.', '-.5e3', '', '1e', '0x1', '1 2'].filter(php.isNumeric)).toEqual([
      ' 1 ',
      '1.',
      '-.5e3',
    ])
  })
})

describe('comparison', () => {
  it.each([
    ['1e1', '10', true],
    [0, 'a', false],
    [0, '', false],
    [null, '0', false],
    [null, 0, true],
    [null, [], true],
    [true, 'a', true],
    [{ a: 1, b: 2 }, { b: '2', a: 1 }, true],
    [{ a: 1 }, { b: 1 }, false],
    ['9007199254740993', '9007199254740992', false],
    [new Date(5), new Date(5), true],
  ])('%j == %j is %s', (left, right, equal) => {
    expect([php.looseEquals(left, right), php.looseEquals(right, left)]).toEqual([equal, equal])
  })

  it('needs the same types and order for ===', () => {
    expect(php.strictEquals([1, [2]], { 0: 1, 1: [2] })).toBe(true)
    expect(php.strictEquals({ a: 1, b: 2 }, { b: 2, a: 1 })).toBe(false)
    expect(php.strictEquals(1, '1')).toBe(false)
  })

  it('orders numeric text as numbers, other text by code point, and arrays last', () => {
    expect([[], '🦊', '\uffff', 'a', '10', '9'].sort(php.compare)).toEqual([
      '9',
      '10',
      'a',
      '\uffff',
      '🦊',
      [],
    ])
  })
})

describe('arithmetic', () => {
  it('reads operands as numbers and gives 0 for a division by zero', () => {
    expect([php.calculate('4px', '+', true), php.calculate(5, '/', null)]).toEqual([5, 0])
  })

  it('takes the modulo of integers, and not by zero', () => {
    expect(php.modulo(-7.9, 3)).toBe(-1)
    expect(() => php.modulo(5, 0.5)).toThrow(UsageError)
  })
})

describe('arrays', () => {
  it('turns keys that spell an integer into one', () => {
    expect(php.entries({ 7: 'a', '07': 'b' }).map(([key]) => key)).toEqual([7, '07'])
  })

  it('numbers and counts other iterables', () => {
    expect(php.entries(new Set(['a']))).toEqual([[0, 'a']])
    expect(php.count(['a', 'b'].values())).toBe(2)
  })

  it('collects values under the same key when it merges recursively', () => {
    expect(php.jsonEncode(php.mergeRecursive({ a: { x: 1 }, b: 1 }, { a: { y: 2 }, b: 2 }))).toBe(
      '{"a":{"x":1,"y":2},"b":[1,2]}',
    )
  })

  it('stops at a value that contains itself', () => {
    const loop = {}
    loop.next = loop
    expect(() => php.mergeRecursive(loop, loop)).toThrow(LimitError)
    expect(() => php.jsonEncode(loop)).toThrow(LimitError)
  })
})
