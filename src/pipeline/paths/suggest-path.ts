import { join, parse } from 'node:path'
import { nearestTo } from '../../base/errors/index.ts'
import { entriesOf, statOf } from '../../base/text/index.ts'
import { ON_DISK } from './file-lookup.ts'

/** ` Did you mean x?` for a path with a mistyped name or the wrong extension, or `''`. */
export function suggestPath(folder: string, path: string, prefix = '', files = ON_DISK): string {
  const mended: string[] = []
  for (const name of path.split('/')) {
    const parent = join(folder, ...mended)
    const nearest = statOf(join(parent, name)) ? name : nearestName(name, parent)
    if (nearest === undefined) return ''
    mended.push(nearest)
  }
  return files.isFile(join(folder, ...mended)) ? ` Did you mean ${prefix}${mended.join('/')}?` : ''
}

function nearestName(name: string, folder: string): string | undefined {
  const known = entriesOf(folder).flatMap((entry) => (entry.name.startsWith('.') ? [] : entry.name))
  return nearestTo(name, known) ?? known.find((candidate) => parse(candidate).name === parse(name).name)
}
