import { existsSync, realpathSync } from 'node:fs'
import { extname, join, relative, resolve, sep } from 'node:path'
import { UsageError } from '../../errors/index.ts'
import type { Settings } from '../../options.ts'
import { SourcePaths } from '../../pipeline/index.ts'
import { readText } from '../../text/index.ts'
import { checkTypoScript } from '../../typoscript/index.ts'
import { type Discovery, EntryFinder } from '../../vite/index.ts'
import { checkAssets } from '../check/check-assets.ts'
import { checkWithEngine } from '../check/check-engines.ts'
import { fluidCheck } from '../check/check-fluid.ts'
import type { Finding, SyntaxCheck } from '../check/finding.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { type Config, loadConfig } from '../config.ts'
import { withPagewright } from '../open-pagewright.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

export async function run(invocation: Invocation): Promise<0 | 1> {
  const cwd = realpathSync.native(invocation.cwd)
  const paths = invocation.positionals.map((path) => existingPath(cwd, path))
  const isChosen = (file: string): boolean =>
    paths.length === 0 || paths.some((path) => file === path || file.startsWith(join(path, sep)))
  const config = await loadConfig(invocation)
  const settings = await withPagewright(invocation, config, async (pagewright) => pagewright.settings)

  // The whole project is searched, because the other source of an identifier may be anywhere.
  const discovery = discover(settings)
  const files = discovery.scanned.filter(isChosen)
  if (files.length === 0) {
    const message = `There is nothing to check in ${paths.join(', ') || settings.root}. Templates must be under the app's root or in an extension, and outside folders of tests and packages.`
    throw new UsageError(4660, message, { paths })
  }
  for (const warning of discovery.warnings) invocation.stderr.write(`${warning}\n`)
  const findings = checkAssets(discovery, cwd).filter(({ file }) => isChosen(file))
  const checkSyntax = syntaxCheck(config, settings)
  await withProgress(invocation.stderr, 'Checking', async (report) => {
    for (const [index, file] of files.entries()) {
      report(`${index} of ${count(files.length, 'file')}`)
      findings.push(...(await checkSyntax(file, readText(file))))
    }
  })

  const errors = linesOf(
    findings.filter(({ isWarning }) => !isWarning),
    cwd,
  )
  const warnings = linesOf(
    findings.filter(({ isWarning }) => isWarning),
    cwd,
  )
  const summary = `Checked ${count(files.length, 'file')}: ${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}.`
  invocation.stdout.write(`${[...warnings, ...errors, summary].join('\n')}\n`)
  return errors.length > 0 ? 1 : 0
}

function existingPath(cwd: string, path: string): string {
  if (existsSync(resolve(cwd, path))) return realpathSync.native(resolve(cwd, path))
  throw new CommandLineError(4661, `There is no file or folder ${path}.`, { path })
}

function discover({ root, extensions, outDir, vite }: Settings): Discovery {
  const ignore = [outDir, vite?.outDir ?? join(root, 'dist')]
  return new EntryFinder({ paths: new SourcePaths(root, extensions), root, extensions, ignore }).find()
}

function syntaxCheck(config: Config, settings: Settings): SyntaxCheck {
  const checkFluid = fluidCheck(config, settings)
  return (file, text) => {
    const extension = extname(file).toLowerCase()
    if (['.html', '.htm', '.fluid'].includes(extension)) return checkFluid(file, text)
    if (!['.typoscript', '.tsconfig'].includes(extension)) return checkWithEngine(file, text)
    return checkTypoScript({ file }, settings).map((problem) => ({
      ...problem,
      file: resolve(settings.root, problem.file),
    }))
  }
}

/** In the form that editors link, and once each: a file that others import is checked with every one of them. */
function linesOf(findings: readonly Finding[], cwd: string): string[] {
  const lines = findings
    .toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0))
    .map(({ file, line, message, isWarning }) => {
      const place = relative(cwd, file) + (line === undefined ? '' : `:${line}`)
      return `${place}: ${isWarning ? 'warning' : 'error'}: ${message}`
    })
  return [...new Set(lines)]
}
