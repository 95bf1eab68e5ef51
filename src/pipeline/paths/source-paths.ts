import { dirname, join, resolve } from 'node:path'
import { shippedExtensions, splitExtensionPath, startFolderOf } from '../../base/configuration/index.ts'
import { AssetNotFoundError, AssetPathError, didYouMean } from '../../base/errors/index.ts'
import type { BuildInputs } from '../build-inputs.ts'
import { detailsOf, nameOf, type Place, whereIs } from '../describe-asset.ts'
import type { SourceKind, SourceRequest } from '../source-resolver.ts'
import { existingFile, type FileLookup, ON_DISK, realPathOf } from './file-lookup.ts'
import { BUILT_TYPES, kindOf, typeOf } from './file-types.ts'
import { checkFolder, FOLDERS, findPackageFolder } from './find-folder.ts'
import { ModuleLookup, type Via } from './module-lookup.ts'
import { contains, PublishableFolders } from './publishable-folders.ts'
import { checkPlainFile } from './server-files.ts'
import { COMPILED_SERVER, type NamedFile, type Prefix, SourceNames } from './source-names.ts'
import { suggestPath } from './suggest-path.ts'
import { nearestConfig } from './tsconfig-paths.ts'
import { isFolderRequest } from './url-request.ts'

/** One file naming another: an import, an `@import` or a `url()`. */
export interface Reference {
  readonly specifier: string
  readonly via: Via
  /** The real path of the file that holds the reference. */
  readonly from: string
  readonly line?: number | undefined
}

interface Search {
  readonly request: SourceRequest
  readonly written: string
  readonly via: Via
  /** Where relative paths start and where the search for packages begins. */
  readonly folder: string
  /** Absent for the registered source itself. */
  readonly place?: Place
  readonly from?: string
  readonly inputs?: BuildInputs
  readonly files?: FileLookup
}

const LOOKED_UP_AS = { script: 'import', style: 'style', file: 'url' } as const

/**
 * Finds the files behind sources, and refuses those that must not be published.
 *
 * @example
 * new SourcePaths(root, { shop: 'packages/shop' }).locate({ kind: 'style', identifier: 'cart', source: 'EXT:shop/cart.css' })
 */
export class SourcePaths {
  /** The real path of the root. */
  readonly root: string
  /** The real path of each extension, by its key. */
  readonly extensions = new Map<string, string>()
  /** Also those that we ship, which any site may name, but in which a build need not look for templates. */
  readonly #reachable = new Map<string, string>()
  readonly #names: SourceNames
  readonly #publishable: PublishableFolders
  readonly #modules = new ModuleLookup()
  /** Another reason than its path for which a registered source may be missing. */
  readonly #whyMissing: (() => string | undefined) | undefined

  constructor(
    root: string,
    extensions: Readonly<Record<string, string>> = {},
    whyMissing?: () => string | undefined,
  ) {
    this.#whyMissing = whyMissing
    this.root = realPathOf(resolve(root))
    const prefixes: Prefix[] = []
    for (const [key, folder] of Object.entries({ ...shippedExtensions(), ...extensions })) {
      const given = resolve(root, folder)
      const real = realPathOf(given)
      this.#reachable.set(key, real)
      if (Object.hasOwn(extensions, key)) this.extensions.set(key, real)
      prefixes.push([real, `EXT:${key}/`], [given, `EXT:${key}/`])
    }
    this.#names = new SourceNames(this.root, resolve(root), prefixes)
    this.#publishable = new PublishableFolders([this.root, ...this.#reachable.values()])
  }

  /** The real path of a registered source. Throws an `AssetNotFoundError` or an `AssetPathError`. */
  locate(request: SourceRequest, files: FileLookup = ON_DISK): string {
    const { kind, source } = request
    const via = LOOKED_UP_AS[kind]
    const search: Search = {
      request,
      written: source,
      via,
      folder: this.root,
      files: isFolderRequest(request) ? FOLDERS : files,
    }
    const file = this.#find(search)
    if (!file) throw this.#notFound(search)
    if (search.files === FOLDERS) return checkFolder(file, [this.root, ...this.extensions.values()], request)
    if (kind === 'file' && request.isAnyFile) return checkPlainFile(file, request)
    if (kindOf(file) === kind || BUILT_TYPES[kind].includes(typeOf(file))) return file
    throw new AssetPathError(
      2000,
      `${nameOf(request)} has the wrong file type: ${source}${whereIs(request)}. ` +
        `It must lead to a file that ends in ${BUILT_TYPES[kind].join(', ')}.`,
      detailsOf(request),
    )
  }

  /** Whether a path under the root or in an extension leads to a file. `locate` may still refuse to publish it. */
  exists(request: SourceRequest): boolean {
    const via = LOOKED_UP_AS[request.kind]
    const { folder, path } = this.#startOf({ request, written: request.source, via, folder: this.root })
    return existingFile(join(folder, path), ON_DISK) !== undefined
  }

  /** The source that names a file on any machine: `EXT:key/…`, or a path from the root with forward slashes. */
  sourceOf(absoluteFile: string): string {
    return this.fileAt(absoluteFile).source
  }

  /** For a template or a module that names sources. */
  fileAt(absoluteFile: string): NamedFile {
    return this.#names.fileAt(absoluteFile)
  }

  /** The source for a `file:` URL. It does not ask the disk: a build is deployed without its sources. */
  sourceOfUrl(url: string): string {
    return this.#names.sourceOfUrl(url)
  }

  /** The source for what `import.meta.resolve(specifier)` gives in a module, if there is such a file. */
  sourceOfImport(specifier: string, absoluteFile: string): string | undefined {
    const found = this.#modules.find(specifier, dirname(absoluteFile), 'node')
    return found ? this.sourceOf(realPathOf(found)) : undefined
  }

  /** What a file can be registered as, going by its name. */
  kindOf(file: string): SourceKind | undefined {
    return kindOf(file) ?? (BUILT_TYPES.file.includes(typeOf(file)) ? 'file' : undefined)
  }

  /** The real path that a reference leads to: undefined if there is none, `false` if a package turns it off. */
  follow(reference: Reference, request: SourceRequest, inputs: BuildInputs): string | false | undefined {
    return this.#find({ ...this.#searchFor(reference, request), inputs })
  }

  /** A `tsconfig.json` and those that it extends. */
  filesOfConfig(config: string): string[] {
    return this.#modules.filesOfConfig(config)
  }

  /** The error for a reference that leads nowhere. */
  missing(reference: Reference, request: SourceRequest): AssetNotFoundError {
    return this.#notFound(this.#searchFor(reference, request))
  }

  #searchFor({ specifier, via, from, line }: Reference, request: SourceRequest): Search {
    const place = { file: this.sourceOf(from), line }
    return { request, written: specifier, via, folder: dirname(from), place, from }
  }

  #find(search: Search): string | false | undefined {
    const { folder, path, prefix } = this.#startOf(search)
    const { via, place, inputs, files = ON_DISK } = search
    const direct = join(folder, path)
    // Only a file may reach out of its own folder; where that ends is judged below.
    if ((prefix || !place) && !contains(folder, direct)) throw outside(search)

    const isImport = place !== undefined && ['import', 'main', 'require'].includes(via)
    let found: string | false | undefined
    if (isImport && (prefix || isRelative(path))) {
      found = this.#modules.find(isRelative(path) ? path : `./${path}`, folder, via, inputs)
    } else if (!isImport) {
      inputs?.watch(direct)
      found = existingFile(direct, files)
    }
    if (found === undefined && !prefix && !isRelative(path)) {
      if (path.split('/').includes('..')) {
        // In a stylesheet `img/../a.png` is a plain path, which has just been tried.
        if (place && !isImport) return undefined
        throw outside(search)
      }
      // webpack taught stylesheets to write `~package`.
      const inPackage =
        files === FOLDERS
          ? findPackageFolder(path, folder)
          : this.#modules.find(isImport ? path : path.replace(/^~/, ''), folder, via, inputs)
      found = this.#mapped(path, search, inPackage !== undefined) ?? inPackage
    }
    if (found === undefined && !prefix && !place)
      found = existingFile(join(startFolderOf(folder, path), path), files)
    return found && this.#admit(found, search)
  }

  /** `paths` come before packages, unless they lead back to the importer, or to a workspace's unpublishable sources. */
  #mapped(path: string, { from, via, folder, inputs }: Search, isInstalled: boolean): string | undefined {
    const config = from && nearestConfig(from, inputs)
    const file = config && this.#modules.findMapped(path, config, via, inputs)
    if (!file || file === from) return undefined
    return isInstalled && 'refused' in this.#publishable.judge(file, folder, ON_DISK) ? undefined : file
  }

  #startOf({ request, written, folder, place }: Search): { folder: string; path: string; prefix: string } {
    const path = written.replaceAll('\\', '/')
    const named = splitExtensionPath(path)
    if (named === undefined) return { folder, path, prefix: '' }
    const { prefix, key } = named
    const extension = this.#reachable.get(key)
    if (extension !== undefined) return { folder: extension, path: named.path, prefix }
    throw new AssetNotFoundError(
      2001,
      `${nameOf(request)} names the unknown extension "${key}": ${written}${whereIs(request, place)}.` +
        (didYouMean(key, this.extensions.keys()) || ' Add its folder to the extensions option.'),
      detailsOf(request, place),
    )
  }

  #admit(path: string, search: Search): string {
    const verdict = this.#publishable.judge(path, search.folder, search.files ?? ON_DISK)
    if ('file' in verdict) return verdict.file
    if (verdict.refused === 'outside') throw outside(search)
    const { request, written, place } = search
    throw new AssetPathError(
      2002,
      `${nameOf(request)} leads to a hidden file: ${written}${whereIs(request, place)}. ` +
        'Files and folders whose names start with a dot are never published; rename or move it.',
      detailsOf(request, place),
    )
  }

  #notFound(search: Search): AssetNotFoundError {
    const { request, written, place } = search
    const { folder, path, prefix } = this.#startOf(search)
    const start = place ? 'the file that names them' : 'the root option'
    const config = search.from && nearestConfig(search.from, undefined)
    const orMapped = config ? ` or be in the paths of ${this.sourceOf(config)}` : ''
    const orInstall = isRelative(path) ? '' : `, and packages must be installed${orMapped}`
    const advice = prefix ? " Check the extension's folder." : ` Paths start at ${start}${orInstall}.`
    const wasUrl = !place && this.#names.cameFromUrl(written)
    const hint = suggestPath(folder, path, prefix, search.files) || (wasUrl ? ` ${COMPILED_SERVER}` : advice)
    const otherReason = place ? undefined : this.#whyMissing?.()
    return new AssetNotFoundError(
      2003,
      `${nameOf(request)} ${place ? 'needs a file that was not found' : 'not found'}: ` +
        `${written}${whereIs(request, place)}.${hint}${otherReason ? ` ${otherReason}` : ''}`,
      detailsOf(request, place),
    )
  }
}

/** Whether a specifier names a package, or an entry of an import map, and not a path. */
export function isBare(specifier: string): boolean {
  return !isRelative(specifier) && splitExtensionPath(specifier) === undefined
}

function isRelative(path: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(path)
}

function outside({ request, written, place }: Search): AssetPathError {
  return new AssetPathError(
    2004,
    `${nameOf(request)} leads outside the folders that may be published: ${written}${whereIs(request, place)}. ` +
      'Move the file under the root, or add its folder to the extensions option.',
    detailsOf(request, place),
  )
}
