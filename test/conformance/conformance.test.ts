import { beforeAll, describe, expect, it } from 'vitest'
import { describeEachDatabase, sqliteFiles } from '../support/databases.ts'
import { adapterOf, areasIn, CASES, casesOf, findFailure, isSkipped } from './run-cases.ts'

// One file for all cases saves a migration for each. A case starts by replacing what it holds.
const sqlite = { dialect: 'sqlite', url: '' }
const newFile = sqliteFiles()
beforeAll(async () => {
  sqlite.url = await newFile()
})

for (const area of areasIn(CASES)) {
  const title = `TYPO3 conformance: ${area}`
  const cases = casesOf(CASES, area)
  if (!(await adapterOf(area))?.usesDatabase) {
    describe(title, () => itPasses(area, cases, sqlite))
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
