import { readdirSync } from 'node:fs'
import { join, parse } from 'node:path'
import { didYouMean } from '../../base/errors/index.ts'
import { isFile, statOf } from '../../base/text/index.ts'

/** ` Did you mean x?` for a path with a mistyped name or the wrong extension, or `''`. */
export function suggestPath(folder: string, path: string, prefix = ''): string {
  const mended: string[] = []
  for (const name of path.split('/')) {
    const parent = join(folder, ...mended)
    const nearest = statOf(join(parent, name)) ? name : nearestName(name, namesIn(parent))
    if (nearest === undefined) return ''
    mended.push(nearest)
  }
  return isFile(join(folder, ...mended)) ? ` Did you mean ${prefix}${mended.join('/')}?` : ''
}

function nearestName(name: string, known: readonly string[]): string | undefined {
  const sentence = didYouMean(name, known)
  return (
    known.find((candidate) => sentence.endsWith(` mean ${candidate}?`)) ??
    known.find((candidate) => parse(candidate).name === parse(name).name)
  )
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith('.'))
  } catch {
    return []
  }
}
