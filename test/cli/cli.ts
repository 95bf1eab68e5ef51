import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { fileURLToPath } from 'node:url'
import { run } from '../../src/cli/run.ts'
import { createProject } from '../support/project.ts'

/** Runs a command line, and gives its exit code and output. */
export async function cli(args, { cwd = createProject(), env = {}, input = '' } = {}) {
  const output = { stdout: '', stderr: '' }
  const to = (name) => ({ write: (text) => (output[name] += text) })
  const stdin = Readable.from([Buffer.from(input)])
  const before = process.cwd()
  process.chdir(cwd)
  try {
    const { chdir } = process
    const code = await run(args, { cwd, chdir, env, stdin, stdout: to('stdout'), stderr: to('stderr') })
    return { code, ...output }
  } finally {
    process.chdir(before)
  }
}

/** A project in which the template engines are installed. */
export function projectWithEngines(files) {
  const root = createProject(files)
  symlinkSync(
    fileURLToPath(new URL('../../node_modules', import.meta.url)),
    join(root, 'node_modules'),
    'junction',
  )
  return root
}

/** The quoted path by which a config can import a part of the source. */
export const source = (path) => JSON.stringify(fileURLToPath(new URL(`../../src/${path}`, import.meta.url)))
