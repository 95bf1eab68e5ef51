import { basename, resolve } from 'node:path'
import type { Invocation } from '../command.ts'
import { appFiles } from '../init/app-files.ts'
import { ENGINES, type EngineName } from '../init/engines.ts'
import { writeNewFiles } from '../init/write-new-files.ts'
import { choose } from '../parse-arguments.ts'

export async function run({ positionals: [given = '.'], flags, cwd, stdout }: Invocation): Promise<0> {
  const engine = choose('engine', flags.engine?.[0] ?? 'ejs', Object.keys(ENGINES) as EngineName[])
  const folder = resolve(cwd, given)
  const files = appFiles({ name: basename(folder), engine: ENGINES[engine], vite: flags.vite !== undefined })
  writeNewFiles(folder, files)

  const enter = folder === cwd ? [] : [`cd ${quoteForShell(given)}`]
  const list = (lines: string[]): string => lines.map((line) => `  ${line}\n`).join('')
  stdout.write(`Wrote an app with ${engine}${flags.vite ? ' and Vite' : ''} to ${folder}:\n`)
  stdout.write(`${list(Object.keys(files).sort())}\nNext:\n${list([...enter, 'npm install', 'npm start'])}`)
  return 0
}

/** Double quotes work in every shell, unless the path has something that a POSIX shell expands in them. */
function quoteForShell(path: string): string {
  if (/^[\w./-]+$/.test(path)) return path
  return /[$`!"]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`
}
