import { fork } from 'node:child_process'
import { once } from 'node:events'
import { REPOSITORY } from '../installed-project.ts'
import { type Benchmark, type Goal, printFigures } from '../measure.ts'
import { buildRelease, RELEASE } from '../release.ts'
import { withServer } from './databases.ts'
import type { ImportEnd, ImportReport } from './import-process.ts'
import { type Batch, catalogue, inBatchesOf, shuffled, turmoil } from './workloads.ts'

const WORKLOADS = [
  { name: '5,000 records in order', isTimed: true, batches: inBatchesOf(250, catalogue(5000)) },
  { name: '5,000 records shuffled', isTimed: true, batches: inBatchesOf(250, shuffled(catalogue(5000), 1)) },
  { name: 'changes, deletes and failures', isTimed: false, batches: turmoil(40, 1) },
]

/** The time of a first import on PostgreSQL beside the release's, and whether both come to the same. */
export const firstImport: Benchmark = async () => {
  const release = buildRelease()
  const goals: Goal[] = []
  await withServer('postgres', async (newUrl) => {
    for (const { name, isTimed, batches } of WORKLOADS) {
      const sendNow = await startImport(REPOSITORY, await newUrl())
      const sendThen = release === undefined ? undefined : await startImport(release, await newUrl())
      // They take turns batch by batch, so that noise hits both alike.
      for (const batch of batches) {
        await sendNow(batch)
        await sendThen?.(batch)
      }
      const then = (await sendThen?.({ compared: {} })) as ImportReport | undefined
      const now = (await sendNow({ compared: then?.columns ?? {} })) as ImportReport
      const both = (figure: 'milliseconds' | 'statements'): Record<string, number> => ({
        now: now[figure],
        ...(then && { [RELEASE.name]: then[figure] }),
      })
      printFigures(`Record sync on PostgreSQL: ${name}`, both('milliseconds'), 'ms')
      printFigures('It sends', both('statements'), 'statements')
      if (!then) continue
      const measured = now.milliseconds / then.milliseconds
      if (isTimed) goals.push({ name: `time against ${RELEASE.name}, ${name}`, measured, atMost: 0.25 })
      goals.push({ name: `results that differ, ${name}`, measured: countDifferences(now, then), atMost: 0 })
    }
  })
  return goals
}

/** A process for each, so that neither warms up the drivers for the other. */
async function startImport(
  folder: string,
  url: string,
): Promise<(message: Batch | ImportEnd) => Promise<unknown>> {
  const child = fork(new URL('import-process.ts', import.meta.url), [folder, url])
  const closed = once(child, 'close').then(([code]) => new Error(`The import ended with ${code}.`))
  const answer = async (): Promise<unknown> => {
    const outcome = await Promise.race([once(child, 'message'), closed])
    if (outcome instanceof Error) throw outcome
    return outcome[0]
  }
  await answer()
  return (message) => {
    child.send(message)
    return answer()
  }
}

/** It prints the first difference in each kind of result. */
function countDifferences(now: ImportReport, then: ImportReport): number {
  let count = 0
  for (const [name, old] of Object.entries(then.results)) {
    const lines = now.results[name] ?? []
    const places = [...(old.length > lines.length ? old : lines).keys()].filter((at) => lines[at] !== old[at])
    for (const at of places.slice(0, 1)) console.log(`  ${name} differs:\n  - ${old[at]}\n  + ${lines[at]}`)
    count += places.length
  }
  return count
}
