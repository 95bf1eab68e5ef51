import {
  absoluteFolders,
  absolutePath,
  checkOptionRules,
  defaultMode,
  isObject,
  isPath,
  type Mode,
  type OptionRule,
  type OptionRules,
  PROJECT_RULES,
} from '../../base/configuration/index.ts'
import type { Logger } from '../../base/errors/index.ts'
import type { ConditionContext } from './conditions/context.ts'
import { ProgramReader, type TypoScriptSource } from './loading/program-reader.ts'
import { SourceFiles } from './loading/source-files.ts'
import { type ResolvedTypoScript, Variants } from './loading/variants.ts'
import { describePosition, type Report } from './problem.ts'

/** One source or several, in order. A plain string or a URL names a file. */
export type TypoScriptSources = string | URL | TypoScriptSource | readonly (string | URL | TypoScriptSource)[]

/** The options of {@link loadTypoScript}. */
export interface TypoScriptOptions {
  readonly setup?: TypoScriptSources | undefined
  readonly constants?: TypoScriptSources | undefined
  /** Where relative paths start. Default: the working directory. */
  readonly root?: string | URL | undefined
  /** Folders by key, for `EXT:key/…`. */
  readonly extensions?: Readonly<Record<string, string | URL>> | undefined
  readonly logger?: Logger | undefined
  /** In development, changed files are read again. Default: from `NODE_ENV`. */
  readonly mode?: Mode | undefined
}

/** Parsed TypoScript whose conditions are still open. */
export interface LoadedTypoScript {
  /** Decides the conditions, and gives the trees for those verdicts. */
  treeFor(context?: ConditionContext): ResolvedTypoScript
}

export const SOURCES_RULE: OptionRule = [
  'a file, { text }, or a list of them',
  (value) => [value].flat().every((source) => isPath(source) || isSourceObject(source)),
]
const RULES: OptionRules<TypoScriptOptions> = {
  ...PROJECT_RULES,
  setup: SOURCES_RULE,
  constants: SOURCES_RULE,
}
// A failing condition may quote a visitor's value, so only so many messages are logged for one line.
const MAX_MESSAGES_A_LINE = 5

/**
 * Reads and parses TypoScript, with all that it imports.
 *
 * @example
 * const typoScript = loadTypoScript({ setup: 'site/setup.typoscript', root })
 * const { setup } = typoScript.treeFor({ variables: { page: { uid: 1 } } })
 */
export function loadTypoScript(options: TypoScriptOptions): LoadedTypoScript {
  checkOptionRules('loadTypoScript()', options, RULES)
  const { mode = defaultMode() } = options
  let loaded = load(options)
  return {
    treeFor(context = {}): ResolvedTypoScript {
      if (mode === 'development' && loaded.files.hasChanged()) loaded = load(options)
      return loaded.variants.resolve(context)
    },
  }
}

function load(options: TypoScriptOptions): { files: SourceFiles; variants: Variants } {
  const report = reportOnce(options.logger ?? console)
  const files = new SourceFiles()
  const reader = new ProgramReader(absoluteFolders(options), files, report)
  const constants = reader.read(listOf(options.constants), 'constants')
  const setup = reader.read(listOf(options.setup), 'setup')
  return { files, variants: new Variants({ setup, constants, revision: files.revision }, report) }
}

export function listOf(sources: TypoScriptSources = []): TypoScriptSource[] {
  return [sources].flat().map((source) => {
    if (source instanceof URL) return { file: absolutePath('.', source) }
    return typeof source === 'string' ? { file: source } : source
  })
}

function isSourceObject(value: unknown): boolean {
  return (
    isObject(value) &&
    (typeof value.text === 'string' || typeof value.file === 'string' || isObject(value.values))
  )
}

export function reportOnce(logger: Logger): Report {
  const logged = new Map<string, Set<string>>()
  return (message, position) => {
    const where = describePosition(position)
    const messages = logged.get(where) ?? new Set()
    if (messages.has(message) || messages.size >= MAX_MESSAGES_A_LINE) return
    logged.set(where, messages.add(message))
    logger.warn(`${where}: ${message}`)
  }
}
