import { execFile } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { temporaryProject } from './temporary-project.ts'

export const REPOSITORY = fileURLToPath(new URL('..', import.meta.url))

const COMMANDS = { pagewright: 'dist/cli/index.js', vite: 'node_modules/vite/bin/vite.js' }

/** A temporary project in which the built Pagewright and these of the repository's packages are installed. */
export function installedProject(
  files: Iterable<readonly [name: string, content: string]>,
  packages: readonly string[] = [],
  pagewright = REPOSITORY,
): string {
  const root = temporaryProject([['package.json', '{ "type": "module" }'], ...files])
  for (const name of ['pagewright', ...packages]) {
    const link = join(root, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(name === 'pagewright' ? pagewright : join(REPOSITORY, 'node_modules', name), link, 'junction')
  }
  return root
}

/** Runs `pagewright build` or `vite build` in a project. */
export async function buildWith(command: keyof typeof COMMANDS, root: string): Promise<void> {
  await promisify(execFile)(process.execPath, [join(REPOSITORY, COMMANDS[command]), 'build'], { cwd: root })
}
