import {
  childrenOf,
  keysOf,
  mergeTrees,
  numericKeysOf,
  positionOf,
  toPlainObject,
  treeFrom,
  valueOf,
  withoutKeys,
} from 'pagewright/typoscript'
import { expect, it } from 'vitest'
import { load } from './load.ts'

const parse = (text, name = 'setup') => load({ text, name }).treeFor().setup

it('keeps the order of definition, and sorts numeric keys on request', () => {
  const tree = parse('20 = a\nname.x = b\n3 = c\n20.x = d\n-1 = e\n010 = f')
  expect(keysOf(tree)).toEqual(['20', 'name', '3', '-1', '010'])
  expect(keysOf(withoutKeys(tree, 'name', '010'))).toEqual(['20', '3', '-1'])
  expect(numericKeysOf(tree)).toEqual(['-1', '3', '20'])
})

it('merges branches, and knows where each key came from', () => {
  const merged = childrenOf(mergeTrees(parse('a.x = 1\na.y = 2', 'base'), parse('a.y = 3', 'over')), 'a')
  expect(merged).toEqual({ x: '1', y: '3' })
  expect(positionOf(merged, 'x')).toEqual({ file: 'base', line: 1 })
  expect(positionOf(merged, 'y')).toEqual({ file: 'over', line: 1 })
})

it('converts to plain objects and back', () => {
  const tree = parse('a = TEXT\na.value = x\nb.c = 1')
  expect(toPlainObject(tree)).toEqual({ a: { _typoScriptNodeValue: 'TEXT', value: 'x' }, b: { c: '1' } })
  expect(treeFrom(toPlainObject(tree))).toEqual(tree)
  expect(treeFrom({ a: 'TEXT', 'a.': { value: 'x' }, b: { c: true } })).toEqual(tree)
})

it('takes the names that JavaScript reserves as ordinary keys', () => {
  const tree = parse('__proto__ = a\n__proto__.polluted = b\nconstructor = c')
  expect([valueOf(tree, '__proto__'), valueOf(tree, 'constructor'), tree.toString]).toEqual([
    'a',
    'c',
    undefined,
  ])
  expect(Object.keys(toPlainObject(tree))).toEqual(['__proto__', 'constructor'])
})
