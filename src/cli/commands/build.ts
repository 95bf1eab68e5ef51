import { join } from 'node:path'
import { UsageError } from '../../base/errors/index.ts'
import { statOf } from '../../base/text/index.ts'
import { buildAhead, bundleJobOf } from '../../bundler/index.ts'
import type { BuildManifest } from '../../pipeline/index.ts'
import type { Invocation } from '../command.ts'
import { loadConfig } from '../config.ts'
import { withPagewright } from '../open-pagewright.ts'
import { withProgress } from '../progress.ts'
import { count, fileSize } from '../wording.ts'

const MAX_ROWS = 40

export async function run(invocation: Invocation): Promise<0 | 1> {
  const { stdout, stderr } = invocation
  const config = await loadConfig(invocation)
  const settings = await withPagewright(invocation, config, async (pagewright) => pagewright.settings)
  if (settings.vite !== undefined) {
    throw new UsageError(4690, 'This app has the option "vite", so Vite builds it. Run "vite build".', {})
  }
  // The build is for production, whatever NODE_ENV says here.
  const given = config.pagewright && 'minify' in config.pagewright ? config.pagewright.minify : undefined
  const job = bundleJobOf({
    ...settings,
    minify: given ?? (settings.minify || settings.mode === 'development'),
  })
  const { manifest, warnings, errors } = await withProgress(stderr, 'Building', (report) =>
    buildAhead(job, report),
  )
  for (const message of [...warnings, ...errors]) stderr.write(`${message}\n`)
  if (errors.length > 0) {
    stderr.write(`The build has ${count(errors.length, 'error')}, so the last one stays in use.\n`)
    return 1
  }
  stdout.write(tableOfSizes(manifest, job.outDir))
  stdout.write(
    `\nDeploy ${job.outDir} with the server, which uses it in production with the option "bundle".\n`,
  )
  if (config.pagewright === undefined) {
    stdout.write('The default options were used. Export others as "pagewright" from pagewright.config.js.\n')
  }
  return 0
}

/** The largest files, each under the source that it was built from. */
function tableOfSizes({ sources, files }: BuildManifest, outDir: string): string {
  const built = Object.values(sources).flatMap((ofKind) => Object.entries(ofKind))
  const labels = new Map(built.map(([source, { file }]) => [file, source]))
  const rows = Object.entries(files)
    .map(([name, { size }]) => ({
      label: labels.get(name) ?? name,
      size,
      sent: statOf(join(outDir, `${name}.br`))?.size ?? size,
    }))
    .sort((a, b) => b.sent - a.sent)
  const sumOf = (label: string, some: typeof rows): (typeof rows)[number] => ({
    label,
    size: some.reduce((sum, { size }) => sum + size, 0),
    sent: some.reduce((sum, { sent }) => sum + sent, 0),
  })
  const rest = rows.slice(MAX_ROWS)
  const shown = [
    ...rows.slice(0, MAX_ROWS),
    ...(rest.length > 0 ? [sumOf(count(rest.length, 'smaller file'), rest)] : []),
    sumOf(`All ${count(rows.length, 'file')}`, rows),
  ]
  const cells = [
    ['', 'Size', 'Brotli'],
    ...shown.map(({ label, size, sent }) => [label, fileSize(size), fileSize(sent)]),
  ]
  const width = Math.max(...shown.map(({ label }) => label.length))
  return cells
    .map(
      ([label = '', size = '', sent = '']) =>
        `${label.padEnd(width)}${size.padStart(12)}${sent.padStart(12)}\n`,
    )
    .join('')
}
