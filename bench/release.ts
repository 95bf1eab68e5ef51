import { execFileSync, spawnSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { REPOSITORY } from './installed-project.ts'
import { temporaryProject } from './temporary-project.ts'

export const RELEASE = { name: '0.1.0', commit: 'ce937e0' }

/** A folder with the release, built from the git history. If the checkout lacks its commit, this says so. */
export function buildRelease(): string | undefined {
  const archive = spawnSync('git', ['archive', RELEASE.commit], { cwd: REPOSITORY, maxBuffer: 2 ** 28 })
  if (archive.status !== 0) {
    console.log(
      `\nThis checkout lacks commit ${RELEASE.commit}, so nothing is compared with ${RELEASE.name}.`,
    )
    return undefined
  }
  const folder = temporaryProject([])
  execFileSync('tar', ['x'], { cwd: folder, input: archive.stdout })
  symlinkSync(join(REPOSITORY, 'node_modules'), join(folder, 'node_modules'))
  execFileSync('npm', ['run', '-s', 'build'], { cwd: folder, stdio: 'inherit' })
  return folder
}
