import { existsSync, realpathSync } from 'node:fs'
import { join, resolve, sep } from 'node:path'
import { UsageError } from '../../base/errors/index.ts'
import { readText } from '../../base/text/index.ts'
import { type Discovery, EntryFinder } from '../../discovery/index.ts'
import type { Settings } from '../../options.ts'
import { SourcePaths } from '../../pipeline/index.ts'
import { checkAssets } from '../check/check-assets.ts'
import { checkLibraries } from '../check/check-libraries.ts'
import { checkScripts } from '../check/check-scripts.ts'
import { checkProjectSite } from '../check/check-site.ts'
import { syntaxCheck } from '../check/check-syntax.ts'
import { reportOf } from '../check/report.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withPagewright } from '../open-pagewright.ts'
import { withProgress } from '../progress.ts'
import { count } from '../wording.ts'

export async function run(invocation: Invocation): Promise<0 | 1> {
  const cwd = realpathSync.native(invocation.cwd)
  const paths = invocation.positionals.map((path) => existingPath(cwd, path))
  const isChosen = (file: string): boolean =>
    paths.length === 0 || paths.some((path) => file === path || file.startsWith(join(path, sep)))
  const config = await loadConfig(invocation)
  const pagewright = await withPagewright(invocation, config, async (opened) => opened)
  const { settings } = pagewright

  // The whole project is searched, because the other source of an identifier may be anywhere.
  const sources = new SourcePaths(settings.root, settings.extensions)
  const discovery = discover(settings, sources)
  const site = await checkProjectSite(invocation, config, pagewright, discovery.scanned)
  const isUsed = (file: string): boolean =>
    Boolean(site?.templates.has(file) || site?.typoScriptFiles.has(file))
  const isToCheck = (file: string): boolean => {
    const owner = site?.ownerOf(file) ?? 'project'
    return isChosen(file) && (owner === 'project' || (owner === 'vendor' && isUsed(file)))
  }
  const files = [...new Set([...discovery.scanned, ...(site?.templates ?? [])])].filter(isToCheck)
  const ofSite = site?.findings.filter(({ file }) => isChosen(file)) ?? []
  if (files.length + ofSite.length === 0 && !(site?.isProject && paths.length === 0)) {
    const message = `There is nothing to check in ${paths.join(', ') || settings.root}. Templates must be under the app's root or in an extension, and outside folders of tests and packages.`
    throw new UsageError(4660, message, { paths })
  }
  for (const warning of discovery.warnings) invocation.stderr.write(`${warning}\n`)
  const findings = [
    ...checkAssets(discovery, cwd),
    ...checkScripts(discovery, sources, cwd),
    ...checkLibraries(settings.root),
  ].filter(({ file }) => isToCheck(file))
  const checkSyntax = syntaxCheck(config, settings, site)
  await withProgress(invocation.stderr, 'Checking', async (report) => {
    for (const [index, file] of files.entries()) {
      report(`${index} of ${count(files.length, 'file')}`)
      findings.push(...(await checkSyntax(file, readText(file))))
    }
  })

  // A site package also holds templates for TYPO3's backend, its mails and its plugins.
  const isSpare = (file: string): boolean =>
    site?.isProject === true && /\.html$/i.test(file) && !isUsed(file)
  const all = [...ofSite, ...findings.map((one) => (isSpare(one.file) ? { ...one, isWarning: true } : one))]
  invocation.stdout.write(reportOf(all, files.length, cwd))
  return all.every(({ isWarning }) => isWarning) ? 0 : 1
}

function existingPath(cwd: string, path: string): string {
  if (existsSync(resolve(cwd, path))) return realpathSync.native(resolve(cwd, path))
  throw new CommandLineError(4661, `There is no file or folder ${path}.`, { path })
}

function discover({ root, outDir, vite }: Settings, paths: SourcePaths): Discovery {
  const ignore = [outDir, vite?.outDir ?? join(root, 'dist')]
  return new EntryFinder({ paths, ignore }).find()
}
