import { expect, it } from 'vitest'
import { hash } from '../../../src/languages/php/index.ts'

it.each([
  ['crc32b', '123456789', 'cbf43926'],
  ['crc32c', '123456789', 'e3069283'],
  ['adler32', 'Wikipedia', '11e60398'],
  ['fnv132', 'a', '050c5d7e'],
  ['fnv1a32', 'a', 'e40c292c'],
  ['nosuch', 'a', undefined],
])('hashes with %s', (algorithm, text, expected) => {
  expect(hash(algorithm, text)).toBe(expected)
})
