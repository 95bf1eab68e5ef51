import { expect, it } from 'vitest'
import { BoundedMap } from '../../src/pipeline/bounded-map.ts'

it('forgets the oldest key for a new one, but not for one that it has', () => {
  const map = new BoundedMap(2).set('a', 1).set('b', 2).set('b', 3)
  expect([...map.keys()]).toEqual(['a', 'b'])
  expect(Object.fromEntries(map.set('c', 4))).toEqual({ b: 3, c: 4 })
})
