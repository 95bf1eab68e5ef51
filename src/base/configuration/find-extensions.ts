import { basename, join, relative } from 'node:path'
import { ConfigurationError } from '../errors/index.ts'
import { entriesOf, isFile, isFolder, readText } from '../text/index.ts'
import { ownPackageFolder } from './own-package.ts'
import { absoluteFolders } from './project-options.ts'

type Folders = Record<string, string>

interface ComposerPackage {
  readonly name?: string
  readonly type?: string
  readonly extra?: { readonly 'typo3/cms'?: { readonly 'extension-key'?: string } }
}

const EXTENSION_TYPES = ['typo3-cms-extension', 'typo3-cms-framework']

/** The folders in `config/sites` that hold a site. A root that has one is a TYPO3 project. */
export function siteFoldersIn(root: string): string[] {
  return foldersIn(join(root, 'config', 'sites')).filter((folder) => isFile(join(folder, 'config.yaml')))
}

/** As `absoluteFolders`, with the extensions that a TYPO3 project has without naming them. */
export function projectFolders(
  ...given: Parameters<typeof absoluteFolders>
): ReturnType<typeof absoluteFolders> {
  const { root, extensions } = absoluteFolders(...given)
  if (siteFoldersIn(root).length === 0) return { root, extensions }
  const installed = extensionsAmong(foldersIn(join(root, 'vendor')).flatMap(foldersIn), root)
  const own = extensionsAmong(foldersIn(join(root, 'packages')), root)
  // Ours stand in for TYPO3's of the same key, which need PHP.
  return { root, extensions: { ...installed, ...shippedExtensions(), ...own, ...extensions } }
}

/** The extensions that come with Pagewright, by key. */
export function shippedExtensions(): Folders {
  try {
    const home = ownPackageFolder()
    return Object.fromEntries(foldersIn(join(home, 'extensions')).map((folder) => [basename(folder), folder]))
  } catch {
    // A server that was bundled into one file has no such package beside it.
    return {}
  }
}

function extensionsAmong(folders: readonly string[], root: string): Folders {
  const found: Folders = {}
  for (const folder of folders) {
    const { name = basename(folder), type = '', extra } = readPackage(join(folder, 'composer.json'), root)
    if (!EXTENSION_TYPES.includes(type)) continue
    found[extra?.['typo3/cms']?.['extension-key'] ?? basename(name).replaceAll('-', '_')] = folder
  }
  return found
}

function readPackage(file: string, root: string): ComposerPackage {
  if (!isFile(file)) return {}
  try {
    return JSON.parse(readText(file)) ?? {}
  } catch (cause) {
    const message = `${relative(root, file)} is no valid JSON: ${(cause as Error).message}`
    throw new ConfigurationError(5150, message, { file }, { cause })
  }
}

/** Composer links a project's own packages into `vendor`, so links count. */
function foldersIn(folder: string): string[] {
  return entriesOf(folder)
    .filter(({ name }) => !name.startsWith('.'))
    .map(({ name }) => join(folder, name))
    .filter(isFolder)
    .sort()
}
