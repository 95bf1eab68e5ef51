import { inspect } from 'node:util'
import { ConfigurationError, rejectUnknownOptions } from '../errors/index.ts'

/** Where the Vite plugin looks for the sources to build. */
export interface VitePluginOptions {
  /** Globs, from `root`, of the templates and server code to scan. Default: all of them outside `node_modules`. */
  templates?: string | readonly string[] | undefined
  /** Globs, from `root`, of sources that are computed at run time. `EXT:` globs and package files work too. */
  entries?: string | readonly string[] | undefined
  /** The middleware's `root`. Default: Vite's root. */
  root?: string | undefined
  /** The middleware's `extensions`. */
  extensions?: Readonly<Record<string, string>> | undefined
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean]

const isText = (value: unknown): boolean => typeof value === 'string' && value !== ''
const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const GLOBS: Rule = ['a glob or a list of globs', (value) => [value].flat().every(isText)]

const RULES: Record<keyof VitePluginOptions, Rule> = {
  templates: GLOBS,
  entries: GLOBS,
  root: ['the path of a folder', isText],
  extensions: [
    'an object of folders by key',
    (value) => isObject(value) && Object.values(value).every(isText),
  ],
}

export function checkPluginOptions(options: VitePluginOptions): void {
  if (!isObject(options as unknown)) {
    const message = `The Vite plugin takes an object such as { templates: ['views/**'] }, not ${inspect(options)}.`
    throw new ConfigurationError(6100, message, {})
  }
  rejectUnknownOptions('The Vite plugin', options, Object.keys(RULES))
  for (const [option, [expected, accepts]] of Object.entries(RULES)) {
    const value = options[option as keyof VitePluginOptions]
    if (value === undefined || accepts(value)) continue
    const message = `The Vite plugin's option "${option}" must be ${expected}, not ${inspect(value)}.`
    throw new ConfigurationError(6101, message, { option })
  }
}
