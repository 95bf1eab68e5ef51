import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { PagewrightError } from 'pagewright'

export const CASES = fileURLToPath(new URL('cases', import.meta.url))

const differences = JSON.parse(readFileSync(new URL('differences.json', import.meta.url), 'utf8'))

export function areasIn(folder) {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => name.slice(0, -'.json'.length))
}

export function casesOf(folder, area) {
  return JSON.parse(readFileSync(join(folder, `${area}.json`), 'utf8'))
}

export function isSkipped(area, testCase) {
  return differences[area]?.[testCase.name] !== undefined
}

/** The module areas/<area>.ts, with its `runCase(testCase, fixtureFolder, { url, dialect })` and `usesDatabase`. */
export async function adapterOf(area) {
  const file = join(CASES, '../areas', `${area}.ts`)
  return existsSync(file) ? import(pathToFileURL(file).href) : undefined
}

/** Why the case fails, or `undefined` when it passes. */
export async function findFailure(area, testCase, database = { url: 'sqlite::memory:', dialect: 'sqlite' }) {
  const adapter = await adapterOf(area)
  if (adapter === undefined) return `Pagewright has no "${area}" layer.`
  let actual
  try {
    actual = await adapter.runCase(testCase, join(CASES, 'fixture'), database)
  } catch (error) {
    return testCase.error && error instanceof PagewrightError ? undefined : `threw ${error.stack}`
  }
  if (testCase.error) return `expected an error (${testCase.why}), got ${JSON.stringify(actual)}`
  if (isDeepStrictEqual(actual, testCase.expected)) return undefined
  return `expected ${JSON.stringify(testCase.expected)}\n       got ${JSON.stringify(actual)}`
}
