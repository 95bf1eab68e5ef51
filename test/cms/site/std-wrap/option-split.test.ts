import { expect, it } from 'vitest'
import { optionSplit } from '../../../../src/cms/site/std-wrap/index.ts'
import { treeFrom } from '../../../../src/languages/typoscript/index.ts'

it('deals values out at any depth, and shares the branches that have none', () => {
  const conf = treeFrom({ 'a.': { wrap: 'x |*| y |*| z' }, 'b.': { wrap: '[|]' } })
  const items = optionSplit(conf, 3)
  expect(items.map((item) => item['a.'].wrap)).toEqual(['x', 'y', 'z'])
  expect(items[2]['b.']).toBe(conf['b.'])
})
