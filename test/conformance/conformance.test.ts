import { beforeAll, describe, expect, it } from 'vitest'
import { describeEachDatabase } from '../support/databases.ts'
import { adapterOf, areasIn, CASES, casesOf, findFailure, isSkipped } from './run-cases.ts'

for (const area of areasIn(CASES)) {
  const title = `TYPO3 conformance: ${area}`
  const cases = casesOf(CASES, area)
  if (!(await adapterOf(area))?.usesDatabase) {
    describe(title, () => itPasses(area, cases))
    continue
  }
  describeEachDatabase(title, (newUrl, dialect) => {
    const database = { dialect }
    beforeAll(async () => {
      database.url = await newUrl()
    })
    itPasses(
      area,
      cases.filter(({ sqliteOnly }) => dialect === 'sqlite' || !sqliteOnly),
      database,
    )
  })
}

function itPasses(area, cases, database) {
  for (const testCase of cases) {
    it.skipIf(isSkipped(area, testCase))(testCase.name, async () => {
      expect(await findFailure(area, testCase, database)).toBeUndefined()
    })
  }
}
