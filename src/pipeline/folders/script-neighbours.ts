import { basename, dirname, join } from 'node:path'
import { PagewrightError } from '../../base/errors/index.ts'
import { isFile } from '../../base/text/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import { nameOf, whereIs } from '../describe-asset.ts'
import type { FolderContents } from '../output/built-folder.ts'
import { packageFolderOf } from '../paths/publishable-folders.ts'
import { type FolderReading, readFolder } from './read-folder.ts'

const READS_OWN_URL =
  /(?:\bcurrentScript\b|getElementsByTagName\(\s*["'`]script).{0,400}?\.src\b(?!\s*=[^=])/s
const ADDS_ELEMENTS = /createElement\(\s*["'`](?:script|link)["'`]/
const PLAIN_NAME = /^[\w.-]+\.js$/

/** Whether a package's script works out where it is, and adds scripts or stylesheets to the page. */
export function loadsNeighbours(file: string, code: string): boolean {
  return packageFolderOf(file) !== undefined && ADDS_ELEMENTS.test(code) && READS_OWN_URL.test(code)
}

/**
 * The folder of a classic script that loads its neighbours, with the built `code` in the script's place. Undefined
 * for any other script, and where it is for the app to say that the folder may be published.
 */
export function folderOfScript(
  file: string,
  code: string,
  reading: FolderReading,
  warn: (message: string) => void,
): (FolderContents & { readonly built: string }) | undefined {
  if (!loadsNeighbours(file, code)) return undefined
  const built = basename(file)
  // Built code finds the modules of an import() beside itself.
  const canMove = PLAIN_NAME.test(built) && !/\bimport\(\s*["'`]/.test(code)
  const folder =
    canMove && isPublicPackage(file, reading.inputs) ? readIfAllowed(dirname(file), reading) : undefined
  if (folder !== undefined) {
    // A page would run on the app's origin, which nobody has asked for.
    const files = [...folder.files].filter(([name]) => !/\.html?$/i.test(name))
    return { path: folder.path, files: new Map(files).set(built, Buffer.from(code)), built }
  }
  const { request } = reading
  warn(
    `${nameOf(request)} seems to load files from its own folder, but is published alone${whereIs(request)}. ` +
      `If it misses them, publish the folder: asset.script(asset.folder('…') + '${built}').`,
  )
  return undefined
}

/** A company's own packages have a scope or say that they are private, and may hold server code. */
function isPublicPackage(file: string, inputs: BuildInputs): boolean {
  const folder = packageFolderOf(file)
  if (folder === undefined || basename(dirname(folder)).startsWith('@')) return false
  const manifest = join(folder, 'package.json')
  return isFile(manifest) && !/"private"\s*:\s*true/.test(inputs.readText(manifest))
}

function readIfAllowed(folder: string, reading: FolderReading): FolderContents | undefined {
  try {
    return readFolder(folder, reading)
  } catch (error) {
    if (error instanceof PagewrightError) return undefined
    throw error
  }
}
