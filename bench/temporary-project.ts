import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

const roots: string[] = []
process.once('exit', () => {
  for (const root of roots) rmSync(root, { recursive: true, force: true })
})

/** A folder with these files, removed when the process ends. */
export function temporaryProject(files: Iterable<readonly [name: string, content: string]>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pagewright-bench-')))
  roots.push(root)
  for (const [name, content] of files) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), content)
  }
  return root
}
