import { createRequire } from 'node:module'
import { dirname, sep } from 'node:path'
import type { AcceptedPlugin, CssSyntaxError, Message, Plugin } from 'postcss'
import type { Mode } from '../../base/configuration/index.ts'
import type { Origin } from './compiled-style.ts'

export interface PostcssJob {
  readonly css: string
  readonly file: string
  readonly config: string
  readonly mode: Mode
  readonly outDir: string
  /** The main files of the two packages. */
  readonly postcss: string
  readonly loadConfig: string
}

export interface PostcssProblem extends Origin {
  readonly message: string
}

/** The files below `folder` that match `glob`. */
export interface ScannedFolder {
  readonly folder: string
  readonly glob: string
}

export interface PostcssOutput {
  readonly css: string
  readonly map: string
  readonly hasTailwind: boolean
  readonly files: readonly string[]
  readonly folders: readonly ScannedFolder[]
  readonly warnings: readonly PostcssProblem[]
}

export type PostcssOutcome =
  PostcssOutput | { readonly failure: PostcssProblem } | { readonly configFailure: string }

const require = createRequire(import.meta.url)
const TAILWIND = '@tailwindcss/postcss'
/** Its main plugin has the same name as that of Tailwind 3. */
const PART_OF_TAILWIND = 'tailwindcss-postcss-fix-relative-paths'

/** Each load would import the plugins anew, and Node never frees a module. */
let config: import('postcss-load-config').Result | undefined

/** Runs one stylesheet through the config. A thread serves one config in one mode. */
export async function run(job: PostcssJob): Promise<PostcssOutcome> {
  const { file, mode } = job
  const home = dirname(job.config)
  // Plugins expect to be run by an npm script beside the config. A thread has its own `process`, but no chdir().
  process.cwd = () => home
  process.env.NODE_ENV = mode

  const postcss: typeof import('postcss').default = require(job.postcss)
  const loadConfig: typeof import('postcss-load-config') = require(job.loadConfig)
  try {
    config ??= await loadConfig({ cwd: home, env: mode }, home)
  } catch (error) {
    return { configFailure: String(error) }
  }

  try {
    const processor = postcss(config.plugins as AcceptedPlugin[])
    const hasTailwind = processor.plugins.some(
      (plugin) => (plugin as Plugin).postcssPlugin === PART_OF_TAILWIND,
    )
    if (hasTailwind) processor.plugins.unshift(keepTailwindOutOf(job.outDir))
    const map = { prev: false, sourcesContent: false, inline: false, annotation: false, absolute: true }
    const result = await processor.process(job.css, { ...config.options, from: file, to: file, map })
    const files = result.messages.flatMap((message) => (message.type === 'dependency' ? message.file : []))
    const folders = result.messages.flatMap(scannedFolder)
    // Tailwind scans its whole base, but reports only the folders in which it has found files.
    if (result.messages.some(({ plugin }) => plugin === TAILWIND)) folders.push({ folder: home, glob: '' })
    const warnings = result.warnings().map(({ text, node, plugin }) => ({
      message: `${text} (${plugin})`,
      file: node?.source?.input.file ?? file,
      line: node?.source?.start?.line,
    }))
    return { css: result.css, map: result.map.toString(), hasTailwind, files, folders, warnings }
  } catch (error) {
    const { reason, line, column, file: origin = file } = error as Partial<CssSyntaxError>
    return { failure: { message: reason ?? String(error), file: origin, line, column } }
  }
}

/** Tailwind 4 would find class names in what we have built, and so never drop one. */
function keepTailwindOutOf(outDir: string): Plugin {
  const params = `not ${JSON.stringify(outDir.replaceAll(sep, '/'))}`
  return {
    postcssPlugin: 'pagewright',
    Once: (root) => void root.append({ name: 'source', params }),
    // Tailwind leaves a file alone that has nothing for it to do.
    OnceExit: (root) =>
      void root.walkAtRules('source', (rule) => void (rule.params === params && rule.remove())),
  }
}

function scannedFolder({ type, dir, glob }: Message): ScannedFolder[] {
  return type === 'dir-dependency' ? [{ folder: dir, glob: glob || '**/*' }] : []
}
