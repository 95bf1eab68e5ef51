import { expect, it } from 'vitest'
import { load } from './load.ts'

const context = {
  variables: { page: { uid: 3, tags: ['a', 'b'] }, nothing: null, request: { getHost: () => 'shop.test' } },
  functions: { double: (value) => value * 2 },
}

function judge(expression) {
  const { treeFor, warnings } = load(`[${expression}]\nholds = 1`)
  return { holds: treeFor(context).setup.holds === '1', warnings }
}

it.each([
  '1 + 2 * 3 == 7 and 2 ** 3 ** 2 == 512 and 7 - 2 - 1 == 4',
  '"3" == 3 && "3" !== 3 && "3" not in [3] && 3 in 1..5 && "b" in "a".."c"',
  'true xor false',
  'not false and !(1 > 2)',
  '(6 & 3) == 2 and (1 << 3) == 8 and 1_000 == 1e3 and .5 == 0.5',
  `"a" ~ 'b]' === "ab]" and 'it\\'s' contains "'"`,
  'request.getHost() starts with "shop" and request.getHost() ends with ".test"',
  '"/Shop/1" matches "#^/shop/\\\\d$#i"',
  'page["uid"] == page.uid and page.tags[1] == "b" and page.missing === null',
  'nothing?.getHost().trim() === null and (nothing ?? 4) == 4',
  '(0 ?: 5) == 5 and (1 ? 2 : 3) == 2 and {a: 1, "b": [2,]}["b"][0] == 2',
  'double(page.uid) == 6 and max(1, 3, 2) == 3 and min([4, 2]) == 2',
  'like("foobar", "f?o*r") and not like("foobar", "f*x") and like("foobar", "/o+b/")',
  'traverse(page, "tags/0") == "a" and traverse(page, "a/b") === ""',
  'true or unknown()',
])('finds %s true', (expression) => {
  expect(judge(expression)).toEqual({ holds: true, warnings: [] })
})

it.each([
  ['1 ==', /Expected a value/],
  ['{$missing} == 1', /Define the constant/],
  ['pgae.uid', /Did you mean page/],
  ['duoble(1)', /Did you mean double/],
  ['1 / 0', /divides by zero/],
  ['"a" matches "/(/"', /no regular expression/],
  ['1 in 1..999999999', /at most 100000/],
  [`${'('.repeat(200)}1${')'.repeat(200)}`, /nests more than 100/],
  ['page.constructor.constructor("return 1")', /no method constructor/],
  ['page.tags.pop()', /no method pop/],
])('finds %s false, and says why', (expression, message) => {
  const { holds, warnings } = judge(expression)
  expect(holds).toBe(false)
  expect(warnings).toEqual([expect.stringMatching(/^setup:1: The condition/)])
  expect(warnings[0]).toMatch(message)
})

it('builds one tree for each set of verdicts, with the constants that hold', () => {
  const { treeFor } = load('[uid > {$limit}]\nbig = 1', { constants: 'limit = 5\n[uid == 2]\nlimit = 1' })
  const [one, two, three] = [1, 2, 3].map((uid) => treeFor({ variables: { uid } }))
  expect(one).toBe(three)
  expect(one.verdicts).toBe('0/0')
  expect(two).toMatchObject({ verdicts: '1/1', setup: { big: '1' }, constants: { limit: '1' } })
})

it('logs only a few failures of one condition, whatever visitors send', () => {
  const { treeFor, warnings } = load('["a" matches pattern]')
  for (let n = 0; n < 50; n++) treeFor({ variables: { pattern: `bad${n}` } })
  expect(warnings).toHaveLength(5)
})
