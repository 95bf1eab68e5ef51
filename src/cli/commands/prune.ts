import { relative } from 'node:path'
import { statOf } from '../../base/text/index.ts'
import { trimHistory } from '../../cms/data-handler/index.ts'
import { projectStoragesIn, pruneScaledImages, storagesOf } from '../../cms/site/index.ts'
import type { Settings } from '../../options.ts'
import {
  DAY_MS,
  DEFAULT_DAYS_KEPT,
  findBuild,
  pruneOutDir,
  pruneViteBuild,
  Sweep,
} from '../../pipeline/index.ts'
import { CommandLineError, type Invocation } from '../command.ts'
import { type Config, loadConfig } from '../config.ts'
import { withDatabase } from '../open-database.ts'
import { withPagewright } from '../open-pagewright.ts'
import { withProgress } from '../progress.ts'
import { count, fileSize } from '../wording.ts'

/** One folder to prune. Each gets a line of the report. */
interface Place {
  readonly noun: string
  readonly folder: string
  prune(folder: string, sweep: Sweep): void | Promise<void>
}

const HOUR_MS = DAY_MS / 24
const UNITS: Readonly<Record<string, number>> = { h: HOUR_MS, d: DAY_MS, w: 7 * DAY_MS }

export async function run(invocation: Invocation): Promise<0 | 1> {
  const { flags, cwd, stdout, stderr } = invocation
  const age = flags['older-than']?.[0] ?? `${DEFAULT_DAYS_KEPT}d`
  const olderThanMs = parseAge('older-than', age)
  const historyAge = flags.history?.[0]
  const historyMs = historyAge === undefined ? undefined : parseAge('history', historyAge)
  const isDryRun = flags['dry-run'] !== undefined
  const config = await loadConfig(invocation)
  const settings = await withPagewright(invocation, config, async ({ settings }) => settings)

  let exitCode: 0 | 1 = 0
  const verb = isDryRun ? 'Would remove' : 'Removed'
  stdout.write(`${verb} what nothing has needed for ${age}:\n`)
  for (const { noun, folder, prune } of placesOf(settings, config)) {
    const sweep = new Sweep(olderThanMs, isDryRun)
    await prune(folder, sweep)
    const where = relative(cwd, folder) || '.'
    stdout.write(`  ${noun} in ${where}: ${count(sweep.files, 'file')}, ${fileSize(sweep.bytes)}\n`)
    const [failure] = sweep.failures
    if (failure === undefined) continue
    exitCode = 1
    stderr.write(
      `pagewright: ${count(sweep.failures.length, 'file')} could not be removed, such as ${failure.path} ` +
        `(${failure.code}). Run prune as a user who may write to ${where}.\n`,
    )
  }
  if (historyMs !== undefined) {
    const entries = await pruneHistory(invocation, config, historyMs, isDryRun)
    stdout.write(`${verb} the history that is older than ${historyAge}: ${count(entries, 'change')}\n`)
  }
  return exitCode
}

function pruneHistory(
  invocation: Invocation,
  config: Config,
  olderThanMs: number,
  isDryRun: boolean,
): Promise<number> {
  return withDatabase(invocation, config, (database) =>
    withProgress(invocation.stderr, 'History', (report) =>
      trimHistory(database, {
        before: database.now() - Math.round(olderThanMs / 1000),
        isDryRun,
        onProgress: (entries) => report(count(entries, 'change')),
      }),
    ),
  )
}

function placesOf({ root, outDir, vite }: Settings, { site }: Config): Place[] {
  const places: Place[] = [{ noun: 'Built files', folder: outDir, prune: pruneOutDir }]
  const viteFolder = findBuild({ root, outDir, viteOutDir: vite?.outDir })
  if (viteFolder) places.push({ noun: "Vite's files", folder: viteFolder, prune: pruneViteBuild })
  const storages = site?.storages ?? projectStoragesIn(root)
  for (const { path } of storagesOf({ root, options: { storages } })) {
    if (site || statOf(path)) places.push({ noun: 'Scaled images', folder: path, prune: pruneScaledImages })
  }
  return places
}

function parseAge(option: 'older-than' | 'history', text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([hdw])$/.exec(text) ?? []
  const milliseconds = Number(amount) * (UNITS[unit] ?? Number.NaN)
  if (milliseconds >= HOUR_MS) return milliseconds
  const why = option === 'history' ? '' : ', as running servers mark their files only a few times an hour'
  const message = `--${option} cannot be "${text}". Give hours, days or weeks, such as 12h, 7d or 4w. The least is 1h${why}.`
  throw new CommandLineError(4680, message, { option })
}
