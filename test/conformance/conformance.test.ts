import { describe, expect, it } from 'vitest'
import { areasIn, CASES, casesOf, findFailure, isSkipped } from './run-cases.ts'

describe.each(areasIn(CASES))('TYPO3 conformance: %s', (area) => {
  for (const testCase of casesOf(CASES, area)) {
    it.skipIf(isSkipped(area, testCase))(testCase.name, async () => {
      expect(await findFailure(area, testCase)).toBeUndefined()
    })
  }
})
