import { basename, resolve } from 'node:path'
import { ownPackageFolder } from '../../base/configuration/index.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { FRAMEWORKS, type FrameworkName } from '../init/frameworks.ts'
import { manifestText, type NewProject } from '../init/manifest.ts'
import { newApp } from '../init/new-app.ts'
import { newSite } from '../init/new-site.ts'
import { hasOnlyPagewright, ownDependency } from '../init/own-dependency.ts'
import { writeNewFiles } from '../init/write-new-files.ts'
import { choose } from '../parse-arguments.ts'

export async function run({ positionals: [given = '.'], flags, cwd, stdout }: Invocation): Promise<0> {
  const project = flags.site ? chooseSite(flags) : chooseApp(flags)
  const folder = resolve(cwd, given)
  const own = ownDependency(ownPackageFolder())
  const manifest = manifestText(basename(folder), project.manifest, own.spec)
  const files = { ...project.files, ...own.files, 'package.json': manifest }
  // Somebody who has just installed Pagewright into the folder has these already.
  const replaced = [...Object.keys(own.files), ...(hasOnlyPagewright(folder) ? ['package.json'] : [])]
  writeNewFiles(folder, files, replaced)

  const enter = folder === cwd ? [] : [`cd ${quoteForShell(given)}`]
  const list = (lines: string[]): string => lines.map((line) => `  ${line}\n`).join('')
  stdout.write(`Wrote ${project.description} to ${folder}:\n`)
  stdout.write(`${list(Object.keys(files).sort())}\nNext:\n${list([...enter, 'npm install', 'npm start'])}`)
  return 0
}

function chooseSite(flags: Invocation['flags']): NewProject {
  const other = ['framework', 'engine', 'vite'].find((name) => flags[name] !== undefined)
  if (other === undefined) return newSite()
  throw new CommandLineError(
    4652,
    `--site writes an Express app with Fluid and no Vite. Leave out --${other}.`,
    {},
  )
}

function chooseApp(flags: Invocation['flags']): NewProject {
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
  return newApp({ framework, engineName, engine, vite: flags.vite !== undefined })
}

/** Double quotes work in every shell, unless the path has something that a POSIX shell expands in them. */
function quoteForShell(path: string): string {
  if (/^[\w./-]+$/.test(path)) return path
  return /[$`!"]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`
}
