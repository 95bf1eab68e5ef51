import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { compressWithBrotli, writeAtomically } from '../pipeline/index.ts'
import { BundleBuild } from './bundle-build.ts'
import type { BundleJob, BundleReport } from './bundle-job.ts'

/** Builds for a server that has no sources. With errors, the last build stays in use. */
export async function buildAhead(job: BundleJob, progress: (state: string) => void): Promise<BundleReport> {
  progress('looking for sources')
  const build = new BundleBuild(job)
  const report = await build.run(progress)
  if (report.errors.length > 0) return report

  const paths = Object.keys(report.manifest.files).map((name) => join(job.outDir, name))
  const compressible = paths.filter((path) => existsSync(`${path}.br`))
  let done = 0
  const compress = async (path: string): Promise<void> => {
    writeAtomically(`${path}.br`, await compressWithBrotli(readFileSync(path)))
    progress(`compressed ${++done} of ${compressible.length} files`)
  }
  // Each takes tens of megabytes while it runs.
  const queue = compressible.values()
  const work = async (): Promise<void> => {
    for (const path of queue) await compress(path)
  }
  await Promise.all([work(), work(), work(), work()])
  build.writeManifest({ ...report.manifest, aheadOfTime: true })
  return report
}
