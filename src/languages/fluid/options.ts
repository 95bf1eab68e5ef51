import { join, resolve } from 'node:path'
import {
  absoluteFolders,
  absolutePath,
  CHECKED_LATER,
  checkOptionRules,
  defaultMode,
  isObject,
  isPath,
  type Mode,
  OBJECT,
  type OptionRules,
  PROJECT_RULES,
  splitExtensionPath,
  wrongOption,
} from '../../base/configuration/index.ts'
import { ConfigurationError, didYouMean } from '../../base/errors/index.ts'
import type { ViewHelper, ViewHelpers } from './contract/view-helper.ts'
import { canonicalName } from './parser/parse-template.ts'

/** A folder, or several of which the last wins. Each is absolute, under `root`, or starts with `EXT:key/`. */
export type Folders = string | URL | readonly (string | URL)[]

/** Where templates are found by name. */
export interface LookupOptions {
  readonly templateRootPaths?: Folders | undefined
  readonly layoutRootPaths?: Folders | undefined
  readonly partialRootPaths?: Folders | undefined
  /** The ending of their files. Default: `html`. */
  readonly format?: string | undefined
}

/** The options of `createFluid`. */
export interface FluidOptions extends LookupOptions {
  /** What relative paths start from. Default: the working directory. */
  readonly root?: string | URL | undefined
  /** Folders by prefix: with `{ my: 'components' }`, `<my:card>` is components/Card/Card.html. */
  readonly components?: Readonly<Record<string, Folders>> | undefined
  /** ViewHelpers by prefix. Those under `f` join or replace the built-in ones. */
  readonly namespaces?: Readonly<Record<string, ViewHelpers>> | undefined
  /** Folders by key, for `EXT:` paths. */
  readonly extensions?: Readonly<Record<string, string | URL>> | undefined
  /** In development, changed files are read again. Default: from `NODE_ENV`. */
  readonly mode?: Mode | undefined
}

interface Roots {
  readonly root: string
  readonly extensions: ReadonlyMap<string, string>
}

export interface Lookup {
  readonly template: readonly string[]
  readonly layout: readonly string[]
  readonly partial: readonly string[]
  readonly format: string
}

/** Checked options, with absolute paths. */
export interface FluidSettings extends Roots {
  readonly mode: Mode
  readonly lookup: Lookup
  readonly components: ReadonlyMap<string, readonly string[]>
  readonly namespaces: ReadonlyMap<string, ReadonlyMap<string, ViewHelper>>
}

export const LOOKUP_OPTIONS = ['templateRootPaths', 'layoutRootPaths', 'partialRootPaths', 'format']
const RULES: OptionRules<FluidOptions> = {
  root: PROJECT_RULES.root,
  extensions: PROJECT_RULES.extensions,
  mode: PROJECT_RULES.mode,
  components: OBJECT,
  namespaces: OBJECT,
  templateRootPaths: CHECKED_LATER,
  layoutRootPaths: CHECKED_LATER,
  partialRootPaths: CHECKED_LATER,
  format: CHECKED_LATER,
}
const NO_LOOKUP: Lookup = { template: [], layout: [], partial: [], format: 'html' }

/** `builtIn` are the ViewHelpers under `f`. */
export function checkFluidOptions(options: FluidOptions, builtIn: ViewHelpers): FluidSettings {
  checkOptionRules('Fluid', options, RULES)
  const { root, extensions } = absoluteFolders(options)
  const roots = { root, extensions: new Map(Object.entries(extensions)) }
  const namespaces = mapOf('namespaces', options.namespaces, checkViewHelpers)
  namespaces.set('f', new Map([...Object.entries(builtIn), ...(namespaces.get('f') ?? [])]))
  return {
    ...roots,
    mode: options.mode ?? defaultMode(),
    lookup: resolveLookup(options, roots, NO_LOOKUP),
    components: mapOf('components', options.components, (folders, option) =>
      resolveFolders(option, folders, roots),
    ),
    namespaces,
  }
}

export function resolveLookup(options: LookupOptions, roots: Roots, defaults: Lookup): Lookup {
  const foldersOf = (kind: 'template' | 'layout' | 'partial'): readonly string[] => {
    const folders = options[`${kind}RootPaths`]
    return folders === undefined ? defaults[kind] : resolveFolders(`${kind}RootPaths`, folders, roots)
  }
  const format = options.format ?? defaults.format
  if (!/^\w[\w.]*$/.test(format)) throw invalid('format', "a file's ending without the dot", format)
  return {
    template: foldersOf('template'),
    layout: foldersOf('layout'),
    partial: foldersOf('partial'),
    format,
  }
}

export function resolvePath(option: string, path: unknown, { root, extensions }: Roots): string {
  if (!isPath(path)) throw invalid(option, 'a path', path)
  const { key, path: rest = '' } = splitExtensionPath(String(path)) ?? {}
  if (key === undefined) return absolutePath(root, path)
  const folder = extensions.get(key)
  if (folder !== undefined) return resolve(join(folder, rest))
  const hint = didYouMean(key, extensions.keys()) || ' Add it to "extensions".'
  throw new ConfigurationError(7004, `"${option}" names the unknown extension "${key}".${hint}`, {
    option,
    key,
  })
}

function resolveFolders(option: string, folders: Folders, roots: Roots): string[] {
  return [folders].flat().map((folder) => resolvePath(option, folder, roots))
}

function checkViewHelpers(helpers: ViewHelpers, option: string): Map<string, ViewHelper> {
  const checked = mapOf(option, helpers, (helper, name) => {
    if (helper?.escapeChildren !== undefined && helper.arguments !== undefined) return helper
    throw invalid(name, 'the result of defineViewHelper()', helper)
  })
  return new Map([...checked].map(([name, helper]) => [canonicalName(name), helper]))
}

function mapOf<Given, Checked>(
  option: string,
  record: Readonly<Record<string, Given>> | undefined = {},
  check: (value: Given, option: string) => Checked,
): Map<string, Checked> {
  if (!isObject(record)) throw invalid(option, 'an object with names as keys', record)
  return new Map(Object.entries(record).map(([key, value]) => [key, check(value, `${option}.${key}`)]))
}

function invalid(option: string, expected: string, value: unknown): Error {
  return wrongOption('Fluid', option, expected, value)
}
