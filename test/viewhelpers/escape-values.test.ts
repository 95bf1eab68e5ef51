import fc from 'fast-check'
import { transform } from 'lightningcss'
import { describe, expect, it } from 'vitest'
import { escapeCssValue, escapeJavaScriptValue } from '../../src/base/html/index.ts'

const SYNTAX = [...'\'"`\\\n\r\f;:{}()[]<>/*$!@ aü😀\u2028', 'url(', '</style>', '</script>', 'important']
const text = fc.array(fc.constantFrom(...SYNTAX), { maxLength: 12 }).map((parts) => parts.join(''))
const check = (predicate) => fc.assert(fc.property(text, predicate), { seed: 1, numRuns: 500 })

function parseRules(css) {
  let rules
  const StyleSheet = (sheet) => {
    rules = sheet.rules.map((rule) => rule.value.declarations.declarations)
  }
  transform({ filename: 'a.css', code: Buffer.from(css), visitor: { StyleSheet } })
  return rules
}

describe('escapeJavaScriptValue', () => {
  it('keeps any text in every kind of string, and in JSON', () => {
    check((value) => {
      const escaped = escapeJavaScriptValue(value)
      expect(new Function(`return ['${escaped}', "${escaped}", \`${escaped}\`]`)()).toEqual([
        value,
        value,
        value,
      ])
      expect(JSON.parse(`"${escaped}"`)).toBe(value)
      expect(escaped).not.toContain('<')
    })
  })

  it('leaves numbers and booleans usable without quotes, and prints nothing for nothing', () => {
    const values = [-1.5, 1e21, true, null, undefined]
    expect(values.map(escapeJavaScriptValue)).toEqual(['-1.5', '1e+21', 'true', '', ''])
  })
})

describe('escapeCssValue', () => {
  it.each(['#fff', '1.5rem', 'rgb(0 0 0 / 50%)', 'calc(2*var(--gap) + 1px)', 'Gill Sans, serif', -3])(
    'leaves %s as it is',
    (value) => expect(escapeCssValue(value)).toBe(String(value)),
  )

  it('keeps any text inside its declaration', () => {
    check((value) => {
      const rules = parseRules(`a { --a: ${escapeCssValue(value)}; --b: 1 } b { --c: 1 }`)
      expect(rules.map((rule) => rule.map(({ value }) => value.name))).toEqual([['--a', '--b'], ['--c']])
    })
  })

  it('keeps any text in a string', () => {
    check((value) => {
      const [[declaration]] = parseRules(`a { --a: "${escapeCssValue(value)}" }`)
      expect(declaration.value.value).toEqual([{ type: 'token', value: { type: 'string', value } }])
    })
  })

  it('does not let a value bring its own url()', () => {
    const [[declaration]] = parseRules(`a { --a: ${escapeCssValue('URL(/a.png)')} }`)
    expect(declaration.value.value.map(({ type }) => type)).not.toContain('url')
  })
})
