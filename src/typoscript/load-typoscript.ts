import { type Logger, rejectUnknownOptions } from '../errors/index.ts'
import type { ConditionContext } from './conditions/context.ts'
import { ProgramReader, type TypoScriptSource } from './loading/program-reader.ts'
import { SourceFiles } from './loading/source-files.ts'
import { type ResolvedTypoScript, Variants } from './loading/variants.ts'
import { describePosition, type Report } from './problem.ts'

/** One source or several, in order. A plain string names a file, as it does for a site. */
export type TypoScriptSources = string | TypoScriptSource | readonly (string | TypoScriptSource)[]

/** The options of {@link loadTypoScript}. */
export interface TypoScriptOptions {
  readonly setup?: TypoScriptSources | undefined
  readonly constants?: TypoScriptSources | undefined
  /** Where relative paths start. Default: the working directory. */
  readonly root?: string | undefined
  /** Folders by key, for `EXT:key/…`. */
  readonly extensions?: Readonly<Record<string, string>> | undefined
  readonly logger?: Logger | undefined
  /** In development, changed files are read again. Default: from `NODE_ENV`. */
  readonly mode?: 'development' | 'production' | undefined
}

/** Parsed TypoScript whose conditions are still open. */
export interface LoadedTypoScript {
  /** Decides the conditions, and gives the trees for those verdicts. */
  treeFor(context?: ConditionContext): ResolvedTypoScript
}

const OPTIONS = ['setup', 'constants', 'root', 'extensions', 'logger', 'mode']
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
  rejectUnknownOptions('loadTypoScript()', options, OPTIONS)
  const { mode = process.env.NODE_ENV === 'production' ? 'production' : 'development' } = options
  let loaded = load(options)
  return {
    treeFor(context = {}): ResolvedTypoScript {
      if (mode === 'development' && loaded.files.hasChanged()) loaded = load(options)
      return loaded.variants.resolve(context)
    },
  }
}

function load(options: TypoScriptOptions): { files: SourceFiles; variants: Variants } {
  const { root = process.cwd(), extensions, logger = console } = options
  const report = reportOnce(logger)
  const files = new SourceFiles()
  const reader = new ProgramReader({ root, extensions }, files, report)
  const constants = reader.read(listOf(options.constants), 'constants')
  const setup = reader.read(listOf(options.setup), 'setup')
  return { files, variants: new Variants({ setup, constants, revision: files.revision }, report) }
}

function listOf(sources: TypoScriptSources = []): TypoScriptSource[] {
  return [sources].flat().map((source) => (typeof source === 'string' ? { file: source } : source))
}

function reportOnce(logger: Logger): Report {
  const logged = new Map<string, Set<string>>()
  return (message, position) => {
    const where = describePosition(position)
    const messages = logged.get(where) ?? new Set()
    if (messages.has(message) || messages.size >= MAX_MESSAGES_A_LINE) return
    logged.set(where, messages.add(message))
    logger.warn(`${where}: ${message}`)
  }
}
