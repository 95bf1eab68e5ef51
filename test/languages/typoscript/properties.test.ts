import fc from 'fast-check'
import { PagewrightError } from 'pagewright'
import { keysOf } from 'pagewright/typoscript'
import { expect, it } from 'vitest'
import { parseExpression } from '../../../src/languages/typoscript/conditions/parse-expression.ts'
import { load } from './load.ts'

const RUNS = { seed: 13, numRuns: 500 }
const SYNTAX = 'a b . \\. = =< < > := { } ( ) [ ] [END] [ELSE] /* */ # {$a} addToList( __proto__ " 1'.split(
  ' ',
)
const EXPRESSIONS = 'a 1 "x" \' ( ) [ ] { } , : ? ?. ?? . .. + - / % ** == not in matches like null'.split(
  ' ',
)

const textOf = (pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'binary', maxLength: 2 }),
      ),
      { size: 'medium' },
    )
    .map((parts) => parts.join(''))

it('reads any text, with warnings that point at its lines, whatever its line ends', () => {
  fc.assert(
    fc.property(textOf([...SYNTAX, ' ', '\n', '\na', '\nb', '\n']), (given) => {
      const text = given.replace(/[\r\uFEFF]/g, '')
      const { treeFor, warnings } = load(text, { constants: 'a = 1' })
      const saved = load(`\uFEFF${text.replaceAll('\n', '\r\n')}`, { constants: 'a = 1' })
      expect(saved.treeFor().setup).toEqual(treeFor().setup)
      for (const warning of warnings) {
        expect(Number(/^setup:(\d+): /.exec(warning)?.[1])).toBeLessThanOrEqual(text.split('\n').length)
      }
    }),
    RUNS,
  )
})

it('reads back any keys and values that are written, in their order', () => {
  const pair = fc.tuple(
    fc.stringMatching(/^[\w.-]{0,5}\w$/),
    fc.string().map((value) => value.trim()),
  )
  fc.assert(
    fc.property(fc.uniqueArray(pair, { selector: ([key]) => key }), (pairs) => {
      const text = pairs.map(([key, value]) => `${key.replaceAll('.', '\\.')} = ${value}`).join('\n')
      const { setup } = load(text).treeFor()
      expect(keysOf(setup).map((key) => [key, setup[key]])).toEqual(pairs)
    }),
    RUNS,
  )
})

it('evaluates any condition, or fails with an error of its own', () => {
  fc.assert(
    fc.property(
      fc.oneof(
        textOf([...EXPRESSIONS, ' ']),
        fc.array(fc.constantFrom(...EXPRESSIONS), { maxLength: 4 }).map((parts) => parts.join(' ')),
      ),
      (text) => {
        try {
          parseExpression(text)({ variables: { a: { a: [1] } } })
        } catch (error) {
          expect(error).toBeInstanceOf(PagewrightError)
        }
      },
    ),
    { ...RUNS, numRuns: 3000 },
  )
})

it('calculates any sum of products as JavaScript does', () => {
  const factors = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 4 })
  fc.assert(
    fc.property(fc.array(factors, { minLength: 1 }), (terms) => {
      const expected = terms.reduce((sum, term) => sum + term.reduce((a, b) => a * b), 0)
      expect(parseExpression(`${terms.map((term) => term.join('*')).join('+')} == ${expected}`)({})).toBe(
        true,
      )
    }),
    RUNS,
  )
})
