import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isDeepStrictEqual } from 'node:util'
import { PagewrightError } from 'pagewright'
import { runAssetsCase } from './areas/assets.ts'
import { runFluidCase } from './areas/fluid.ts'

export const CASES = fileURLToPath(new URL('cases', import.meta.url))

const ADAPTERS = { assets: runAssetsCase, fluid: runFluidCase }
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

/** Why the case fails, or `undefined` when it passes. */
export async function findFailure(area, testCase) {
  if (!(area in ADAPTERS)) return `Pagewright has no "${area}" layer.`
  let actual
  try {
    actual = await ADAPTERS[area](testCase, join(CASES, 'fixture'))
  } catch (error) {
    return testCase.error && error instanceof PagewrightError ? undefined : `threw ${error.stack}`
  }
  if (testCase.error) return `expected an error (${testCase.why}), got ${JSON.stringify(actual)}`
  if (isDeepStrictEqual(actual, testCase.expected)) return undefined
  return `expected ${JSON.stringify(testCase.expected)}\n       got ${JSON.stringify(actual)}`
}
