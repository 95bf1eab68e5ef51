import { basename, resolve } from 'node:path'
import { CommandLineError, type Invocation } from '../command.ts'
import { appFiles } from '../init/app-files.ts'
import { FRAMEWORKS, type FrameworkName } from '../init/frameworks.ts'
import { writeNewFiles } from '../init/write-new-files.ts'
import { choose } from '../parse-arguments.ts'

export async function run({ positionals: [given = '.'], flags, cwd, stdout }: Invocation): Promise<0> {
  const framework = choose(
    'framework',
    flags.framework?.[0] ?? 'express',
    Object.keys(FRAMEWORKS) as FrameworkName[],
  )
  const { engines } = FRAMEWORKS[framework]
  const choices = Object.keys(engines)
  const known = Object.values(FRAMEWORKS).flatMap((other) => Object.keys(other.engines))
  const engineName = choose('engine', flags.engine?.[0] ?? choices[0], [...new Set(known)])
  const engine = engines[engineName]
  if (engine === undefined) {
    const message = `init has no app for ${framework} with ${engineName}. Leave out --engine, or choose from: ${choices.join(', ')}.`
    throw new CommandLineError(4651, message, { choices })
  }
  const folder = resolve(cwd, given)
  const files = appFiles({ name: basename(folder), framework, engine, vite: flags.vite !== undefined })
  writeNewFiles(folder, files)

  const enter = folder === cwd ? [] : [`cd ${quoteForShell(given)}`]
  const list = (lines: string[]): string => lines.map((line) => `  ${line}\n`).join('')
  stdout.write(
    `Wrote an app ${framework === 'express' ? '' : `for ${framework} `}with ${engineName}${flags.vite ? ' and Vite' : ''} to ${folder}:\n`,
  )
  stdout.write(`${list(Object.keys(files).sort())}\nNext:\n${list([...enter, 'npm install', 'npm start'])}`)
  return 0
}

/** Double quotes work in every shell, unless the path has something that a POSIX shell expands in them. */
function quoteForShell(path: string): string {
  if (/^[\w./-]+$/.test(path)) return path
  return /[$`!"]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`
}
