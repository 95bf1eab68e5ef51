import { basename, dirname, join } from 'node:path'
import { entriesOf, readText } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import type { FolderContents } from '../output/built-folder.ts'

const IMAGE_NAME = String.raw`\w[\w@.-]{0,100}\.(?:png|svg|gif|jpe?g|webp|avif)`
const IS_IMAGE = new RegExp(`^${IMAGE_NAME}$`)
// The build rewrites `new URL('a.png', import.meta.url)`, so that needs no name.
const QUOTED_IMAGE = new RegExp(String.raw`(?<=["'])${IMAGE_NAME}(?=["'](?!\s*,\s*import\.meta))`, 'g')
/** A folder with more pairs holds an app's components, and reading them all for each stylesheet would be slow. */
const MAX_LIBRARY_SCRIPTS = 8

interface Group {
  readonly scripts: readonly string[]
  readonly names: readonly string[]
}

/**
 * Finds the images that must keep their names. Some libraries read the URL of one image from their stylesheet, and
 * put the names of others in its place. Their script is `name.js` beside `name.css`, in the images' folder or the
 * one above, and has those names in quotes. It reads each folder once, so make a new one for each build.
 */
export class NamedImages {
  readonly #groups = new Map<string, Group>()

  /** The paths of the images that must stay together with this one, itself included. Empty for most. */
  beside(file: string): string[] {
    return this.#groupOf(file)?.names.map((name) => join(dirname(file), name)) ?? []
  }

  /** The same images, for publishing. */
  folderOf(file: string, inputs: BuildInputs): FolderContents | undefined {
    const group = this.#groupOf(file)
    if (group === undefined) return undefined
    const path = dirname(file)
    for (const script of group.scripts) inputs.watch(script)
    return { path, files: new Map(group.names.map((name) => [name, inputs.readBytes(join(path, name))])) }
  }

  #groupOf(file: string): Group | undefined {
    const name = basename(file)
    if (!IS_IMAGE.test(name)) return undefined
    const folder = dirname(file)
    const group = this.#groups.get(folder) ?? findGroup(folder)
    this.#groups.set(folder, group)
    return group.names.length > 1 && group.names.includes(name) ? group : undefined
  }
}

function findGroup(folder: string): Group {
  const scripts = [folder, dirname(folder)].flatMap(libraryScriptsIn)
  const quoted = new Set(scripts.flatMap((script) => readText(script).match(QUOTED_IMAGE) ?? []))
  return { scripts, names: quoted.size > 1 ? filesIn(folder).filter((name) => quoted.has(name)) : [] }
}

function libraryScriptsIn(folder: string): string[] {
  const names = filesIn(folder)
  const stemOf = (name: string): string => name.replace(/(?:\.min)?\.\w+$/, '')
  const styled = new Set(names.filter((name) => name.endsWith('.css')).map(stemOf))
  const scripts = names.filter((name) => name.endsWith('.js') && styled.has(stemOf(name)))
  return scripts.length > MAX_LIBRARY_SCRIPTS ? [] : scripts.map((name) => join(folder, name))
}

/** Without symbolic links, which could lead anywhere. */
function filesIn(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => (entry.isFile() ? entry.name : []))
}
