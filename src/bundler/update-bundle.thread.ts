import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { checkStoredInputs, findOwnManifest, hashedFilesOf } from '../pipeline/index.ts'
import { BundleBuild } from './bundle-build.ts'
import type { BundleJob, BundleReport } from './bundle-job.ts'

/** Gives the build in `outDir` if it fits the sources, and else a new one. */
export async function run(job: BundleJob): Promise<BundleReport> {
  const manifest = findOwnManifest(job.outDir)
  const kept = manifest && { manifest, warnings: [], errors: [] }
  const inputs = manifest?.madeFrom && checkStoredInputs(manifest.madeFrom.inputs, job.root)
  // It was deployed without its sources.
  if (kept && manifest.aheadOfTime && inputs?.missing.length) return kept

  const build = new BundleBuild(job)
  if (kept && inputs?.missing.length === 0 && inputs.changed.length === 0) {
    const files = [...hashedFilesOf(manifest), manifest.joinIndex ?? '']
    const isWhole = files.every((name) => existsSync(join(job.outDir, name)))
    if (isWhole && manifest.madeFrom?.recipe === build.recipe) return kept
  }
  const report = await build.run()
  build.writeManifest(report.manifest)
  if (!manifest?.aheadOfTime) return report
  const outdated = `The build in ${job.outDir} did not fit the sources or the options, and was made anew. Run "npx pagewright build" after each change.`
  return { ...report, warnings: [outdated, ...report.warnings] }
}
