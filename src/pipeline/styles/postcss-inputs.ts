import { join, resolve, sep } from 'node:path'
import { entriesOf, statOf } from '../../base/text/index.ts'
import type { BuildContext } from '../build-context.ts'
import { realPathOf } from '../paths/file-lookup.ts'
import { contains, wayFrom } from '../paths/publishable-folders.ts'
import { loadPicomatch } from '../tools/load-tools.ts'
import type { PostcssOutput, ScannedFolder } from './postcss.thread.ts'

/** Records what the plugins read and scanned, except our own output. Gives the time of the newest change in it. */
export function watchPostcssInputs(
  { files, folders }: PostcssOutput,
  { inputs, styles }: BuildContext,
): number {
  const outDir = realPathOf(styles.outDir)
  const found = new Set(files.map((file) => resolve(file)))

  const scan = ({ folder: base, glob }: ScannedFolder): void => {
    const matches = glob === '' ? () => false : loadPicomatch()(glob)
    const depth = glob.includes('**') ? Number.POSITIVE_INFINITY : glob.split('/').length
    const visit = (folder: string, way: readonly string[]): void => {
      if (contains(outDir, folder)) return
      inputs.watchFolder(folder, contains(folder, outDir) ? wayFrom(folder, outDir).split(sep)[0] : undefined)
      for (const entry of entriesOf(folder)) {
        const { name } = entry
        if (name.startsWith('.') || name === 'node_modules') continue
        if (entry.isDirectory() && way.length + 1 < depth) visit(join(folder, name), [...way, name])
        else if (matches([...way, name].join('/'))) found.add(join(folder, name))
      }
    }
    visit(resolve(base), [])
  }
  for (const folder of folders) scan(folder)

  let newest = 0
  for (const file of found) {
    if (contains(outDir, file)) continue
    inputs.watch(file)
    newest = Math.max(newest, statOf(file)?.ctimeMs ?? 0)
  }
  return newest
}
