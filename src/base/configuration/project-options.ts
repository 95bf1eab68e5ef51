import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { hasMethods, isObject, type OptionRule, oneOf } from './option-rules.ts'

/** Whether to favour quick feedback on changes, or small and cached output. */
export type Mode = 'development' | 'production'

export const PATH: OptionRule = ['a path or a file: URL', isPath]

export const GLOBS: OptionRule = [
  'a glob or a list of globs',
  (value) => [value].flat().every((glob) => typeof glob === 'string' && glob !== ''),
]

/** The options that mean the same wherever they are taken. */
export const PROJECT_RULES = {
  root: ['the path of a folder', isPath],
  extensions: [
    'an object of folders by key',
    (value) => isObject(value) && Object.values(value).every(isPath),
  ],
  mode: oneOf('development', 'production'),
  logger: ['an object with warn() and error()', (value) => hasMethods(value, 'warn', 'error')],
} as const satisfies Record<string, OptionRule>

export function isPath(value: unknown): value is string | URL {
  return value instanceof URL ? value.protocol === 'file:' : typeof value === 'string' && value !== ''
}

export function absolutePath(from: string, path: string | URL): string {
  return resolve(from, path instanceof URL || path.startsWith('file:') ? fileURLToPath(path) : path)
}

/** The options `root` and `extensions` as absolute paths. A relative root starts at `from`. */
export function absoluteFolders(
  options: {
    readonly root?: string | URL | undefined
    readonly extensions?: Readonly<Record<string, string | URL>> | undefined
  },
  from = process.cwd(),
): { root: string; extensions: Record<string, string> } {
  const root = absolutePath(from, options.root ?? '.')
  const folders = Object.entries(options.extensions ?? {})
  return {
    root,
    extensions: Object.fromEntries(folders.map(([key, path]) => [key, absolutePath(root, path)])),
  }
}

export function defaultMode(): Mode {
  return process.env.NODE_ENV === 'production' ? 'production' : 'development'
}
