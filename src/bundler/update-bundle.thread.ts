import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { checkStoredInputs, findOwnManifest, hashedFilesOf, kindOf } from '../pipeline/index.ts'
import { BundleBuild } from './bundle-build.ts'
import type { BundleJob, BundleReport } from './bundle-job.ts'

/** Gives the build in `outDir` if it fits the sources, and else a new one. */
export async function run(job: BundleJob): Promise<BundleReport> {
  const manifest = findOwnManifest(job.outDir)
  const kept = manifest && { manifest, warnings: [], errors: [] }
  const inputs = manifest?.madeFrom && checkStoredInputs(manifest.madeFrom.inputs, job.root)
  const outdated = `The build in ${job.outDir} does not fit the sources or the options. Run "npx pagewright build" after each change.`
  // It was deployed without its sources, or without some.
  if (kept && manifest.aheadOfTime && inputs?.missing.length) {
    return inputs.changed.some(kindOf) ? { ...kept, warnings: [outdated] } : kept
  }

  const build = new BundleBuild(job)
  if (kept && inputs?.missing.length === 0 && inputs.changed.length === 0) {
    const isWhole = hashedFilesOf(manifest).every((name) => existsSync(join(job.outDir, name)))
    if (isWhole && manifest.madeFrom?.recipe === build.recipe) return kept
  }
  const report = await build.run()
  if (kept && manifest.aheadOfTime && report.errors.length > 0)
    return { ...kept, warnings: [outdated], errors: report.errors }
  build.writeManifest(report.manifest)
  return manifest?.aheadOfTime
    ? { ...report, warnings: [`${outdated} It was made anew.`, ...report.warnings] }
    : report
}
