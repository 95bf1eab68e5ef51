import { execFileSync } from 'node:child_process'
import { type Benchmark, median, printFigures } from './measure.ts'

const ROUNDS = 21

const SCRIPT = `
  await import('express')
  const start = performance.now()
  await import('pagewright/express')
  console.log(performance.now() - start)
`

/** What an app that has imported Express waits for in addition, in a new process each time. */
export const importTime: Benchmark = async () => {
  const run = (): number => Number(execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT]))
  const measured = median(Array.from({ length: ROUNDS }, run))
  printFigures('Importing', { 'pagewright/express': measured }, 'ms')
  return [{ name: 'import of pagewright/express, in ms', measured, atMost: 50 }]
}
