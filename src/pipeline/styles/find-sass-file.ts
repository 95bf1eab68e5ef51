import { dirname, join, posix, relative } from 'node:path'
import { splitExtensionPath } from '../../base/configuration/index.ts'
import { isFile } from '../../base/text/index.ts'
import type { BuildContext } from '../build-context.ts'
import { realPathOf } from '../paths/file-lookup.ts'
import { isSass, typeOf } from '../paths/file-types.ts'
import { isUrl } from '../paths/is-url.ts'
import { contains, isHidden, wayFrom } from '../paths/publishable-folders.ts'
import { isBare } from '../paths/source-paths.ts'

/** The ways in which people say that a package follows. */
const PACKAGE_MARK = /^(?:pkg:|~(?!\/)|(?:\.{1,2}\/)*node_modules\/)/

/** The real path of what `@use`, `@forward` or `@import` names: beside `from`, in a load path, or in a package. */
export function findSassFile(
  specifier: string,
  from: string,
  isImport: boolean,
  context: BuildContext,
): string | undefined {
  const path = specifier.replace(PACKAGE_MARK, '')
  if (isUrl(path)) return undefined
  const follow = (name: string): string | undefined => {
    const file = context.paths.follow({ specifier: name, via: 'sass', from }, context.request, context.inputs)
    return file && isReadBySass(file) ? file : undefined
  }

  if (splitExtensionPath(path) === undefined) {
    const names = fileNamesFor(specifier, isImport)
    for (const folder of [dirname(from), ...context.styles.loadPaths]) {
      const file = firstFile(folder, names, context)
      if (file === undefined) continue
      return inLoadPath(file, context) ?? follow(`./${relative(dirname(from), file)}`)
    }
    if (!isBare(path)) return undefined
  }
  // The name as it stands comes first, as the package's `exports` or its `sass` field may know it.
  for (const name of new Set([path, ...fileNamesFor(path, isImport)])) {
    const file = follow(name)
    if (file !== undefined) return file
  }
  return undefined
}

/** Sass's own rules: the ending and the underscore of a partial may be left out, and a folder means its index. */
function fileNamesFor(path: string, isImport: boolean): string[] {
  const endings = [...(isImport ? ['.import.scss', '.import.sass'] : []), '.scss', '.sass', '.css']
  const names = isReadBySass(path)
    ? [path]
    : [path, `${path}/index`].flatMap((stem) => endings.map((ending) => stem + ending))
  return names.flatMap((name) => {
    const base = posix.basename(name)
    return [name, `${name.slice(0, -base.length)}_${base}`]
  })
}

function firstFile(folder: string, names: readonly string[], { inputs }: BuildContext): string | undefined {
  for (const name of names) {
    const file = join(folder, name)
    inputs.watch(file)
    if (isFile(file)) return file
  }
  return undefined
}

/** The app has named these folders for Sass to read, so they need not be under the root. */
function inLoadPath(path: string, { styles }: BuildContext): string | undefined {
  const file = realPathOf(path)
  const folders = styles.loadPaths.map(realPathOf)
  return folders.some((folder) => contains(folder, file) && !isHidden(wayFrom(folder, file)))
    ? file
    : undefined
}

function isReadBySass(file: string): boolean {
  return isSass(file) || typeOf(file) === '.css'
}
