import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { checkValue, normalizeSlug, slugify } from '../../../src/cms/data-handler/values/index.ts'

const input = { type: 'input' }
const number = { type: 'number' }
const datetime = { type: 'datetime' }

describe('checkValue', () => {
  it.each([
    [input, ' a ', ' a '],
    [input, 7, '7'],
    [input, null, ''],
    [{ ...input, trim: true }, ' a\t', 'a'],
    [{ ...input, max: 2 }, '😀😀', '😀😀'],
    [{ type: 'text', nullable: true }, null, null],
    [number, '64px', 64],
    [number, '12.9', 12],
    [number, '', 0],
    [{ ...number, required: true }, 0, 0],
    [{ ...number, range: { lower: 0 } }, -40, 0],
    [{ ...number, format: 'decimal' }, '12.9', 12.9],
    [{ type: 'check' }, true, 1],
    [{ type: 'check' }, 2, 0],
    [{ type: 'check', bits: 2 }, '7', 3],
    [{ type: 'select', default: 0, items: [0, 1] }, '42', 42],
    [{ type: 'select' }, [4, -1], '4,-1'],
    [datetime, '2031-03-04T05:06:07Z', 1930367167],
    [datetime, '2031-03-04 06:06:07+01:00', 1930367167],
    [datetime, '1970-01-02', 86400],
    [datetime, new Date(1500), 1],
    [datetime, '31536000', 31536000],
    [datetime, '9999-12-31', 253402214400],
    [{ ...datetime, range: { upper: 10 } }, 11, 10],
    [{ ...datetime, range: { lower: 10 } }, 0, 0],
    [{ type: 'email' }, " o'neil+x@müller.example ", "o'neil+x@müller.example"],
    [{ type: 'link' }, 't3://page?uid=2 _blank', 't3://page?uid=2 _blank'],
    [{ type: 'slug', prefixParentPageSlug: true }, 'A b', '/a-b'],
    [{ type: 'slug', prefixParentPageSlug: true }, ' ', ''],
    [{ type: 'slug' }, 'A b', 'a-b'],
    [{ type: 'json' }, { a: [1] }, '{"a":[1]}'],
    [{ type: 'json' }, '{"a":[1]}', '{"a":[1]}'],
  ])('stores for %j the value %j as %j', (column, given, value) => {
    expect(checkValue(column, given)).toEqual({ value })
  })

  it.each([
    [{ ...input, max: 2 }, 'abc', 'is too long: 3 characters, and at most 2'],
    [{ ...input, required: true, trim: true }, '  ', 'is required'],
    [{ ...number, required: true }, '', 'is required'],
    [input, 'a\0b', 'NUL'],
    [input, 'a\ud83d', 'surrogate'],
    [input, { a: 1 }, 'must be text, not an object'],
    [number, 'abc', 'must be a number, not "abc"'],
    [number, '1,5', 'must be a number'],
    [number, 1e20, 'within'],
    [{ type: 'select', default: 0 }, 2 ** 31, 'within'],
    [{ type: 'check' }, 'yes', 'true, false'],
    [datetime, '2031-02-30', 'must be a date'],
    [datetime, 1930367167000, 'could be milliseconds'],
    [{ ...datetime, range: { upper: 4291747200 } }, '1930367167000', 'could be milliseconds'],
    [datetime, -631152000000, 'could be milliseconds'],
    [datetime, '20990317120000', 'without separators'],
    [datetime, '20990317', 'without separators'],
    [datetime, 20990317, 'without separators'],
    [datetime, '17032099', 'without separators'],
    [datetime, '2099', 'without separators'],
    [datetime, '72761', 'without separators'],
    [datetime, 'tomorrow', 'must be a date'],
    [{ type: 'email' }, 'a@b@c', 'e-mail address'],
    [{ type: 'email' }, 'nobody', 'e-mail address'],
    [{ type: 'link' }, 'Java\tScript:alert(1)', 'runs no script'],
    [{ type: 'json' }, '{a', 'must be JSON'],
  ])('refuses for %j the value %j', (column, given, problem) => {
    expect(checkValue(column, given)).toEqual({ problem: expect.stringContaining(problem) })
  })

  it('refuses text of more than 4 MiB', () => {
    expect(checkValue({ type: 'text' }, 'ü'.repeat(2 ** 21 + 1)).problem).toContain('4194306 bytes')
  })
})

describe('slugs', () => {
  it.each([
    ['Süße Äpfel für Köln', 'suesse-aepfel-fuer-koeln'],
    ['Ko\u0308ln', 'koeln'],
    ['Crème brûlée', 'creme-brulee'],
    ["Salt & pepper: what's next?", 'salt-pepper-whats-next'],
    ['<b>Loud</b> -- one_two+3', 'loud-one-two-3'],
    ['Either / or', 'either/or'],
    ['日本語 ❤️ हिन्दी', '日本語-हिन्दी'],
    ['../?!', ''],
  ])('makes of %j the slug %j', (text, slug) => {
    expect(slugify(text)).toBe(slug)
  })

  it('gives a path one leading slash and keeps a trailing one', () => {
    expect(['a//b', '/a/', '/', ''].map(normalizeSlug)).toEqual(['/a/b', '/a/', '/', '/'])
  })

  it('leaves a slug as it is', () => {
    const isStable = (text) => normalizeSlug(normalizeSlug(text)) === normalizeSlug(text)
    fc.assert(fc.property(fc.string({ unit: 'grapheme' }), isStable), { seed: 1 })
  })
})
