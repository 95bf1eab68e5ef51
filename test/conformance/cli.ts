import { existsSync, statSync } from 'node:fs'
import { resolve } from 'node:path'
import { areasIn, CASES, casesOf, findFailure, isSkipped } from './run-cases.ts'

const words = process.argv.slice(2)
const given = resolve(process.env.INIT_CWD ?? '.', words[0] ?? '')
const hasFolder = words.length > 0 && existsSync(given) && statSync(given).isDirectory()
const folder = hasFolder ? given : CASES
const named = words.slice(hasFolder ? 1 : 0)

const missing = named.find((area) => !areasIn(folder).includes(area))
if (missing !== undefined) {
  console.error(`There is no ${missing}.json in ${folder}. It has: ${areasIn(folder).join(', ')}.`)
  process.exit(2)
}

const count = { passed: 0, failed: 0, skipped: 0 }
for (const area of named.length > 0 ? named : areasIn(folder)) {
  for (const testCase of casesOf(folder, area)) {
    if (!testCase.name.includes(process.env.ONLY ?? '')) continue
    if (isSkipped(area, testCase)) {
      count.skipped++
      continue
    }
    const failure = await findFailure(area, testCase)
    count[failure === undefined ? 'passed' : 'failed']++
    if (failure !== undefined) console.log(`FAIL ${area}: ${testCase.name}\n  ${failure}`)
  }
}
console.log(
  `${count.passed} passed, ${count.failed} failed${count.skipped ? `, ${count.skipped} skipped` : ''}`,
)
process.exitCode = count.failed > 0 ? 1 : 0
