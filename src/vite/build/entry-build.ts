import { readFileSync } from 'node:fs'
import { basename, parse, posix } from 'node:path'
import type { ResolvedConfig, Rollup } from 'vite'
import type { Entry } from '../../discovery/index.ts'
import {
  type BuildManifest,
  type BuiltSource,
  isClassicScript,
  isFolderRequest,
  manifestKeyOf,
} from '../../pipeline/index.ts'
import { classicScriptOptions } from './build-config.ts'
import { needsOf } from './chunk-graph.ts'
import { type ClassicScript, emitClassicScript, prepareClassicScript } from './classic-scripts.ts'
import type { GlueModules } from './glue-modules.ts'
import { assetPatternFor } from './output-names.ts'
import { PublishedFolders } from './published-folders.ts'

type Context = Rollup.PluginContext

/** What has been asked of the bundler for one file. */
type Job =
  | { readonly type: 'module' | 'style' | 'file'; readonly reference: string }
  | { readonly type: 'in-folder'; readonly file: string }
  | { readonly type: 'classic'; readonly script: ClassicScript }

/** Takes the entries through one run of the bundler, and keeps track of what each becomes. */
export class EntryBuild {
  readonly folders: PublishedFolders
  readonly #config: ResolvedConfig
  readonly #glue: GlueModules
  /** Each job with the entries that lead to its file. */
  readonly #jobs = new Map<Job, readonly Entry[]>()
  readonly #built = new Map<Job, BuiltSource>()

  constructor(config: ResolvedConfig, glue: GlueModules) {
    this.folders = new PublishedFolders(config)
    this.#config = config
    this.#glue = glue
  }

  get entries(): Entry[] {
    return [...this.#jobs.values()].flat()
  }

  /** Emitting chunks leaves the user's own `input` as it is, whatever its form. */
  async start(entries: readonly Entry[], context: Context): Promise<void> {
    const byFile = new Map<string, [Entry, ...Entry[]]>()
    for (const entry of entries) {
      const key = `${entry.kind} ${entry.file}`
      byFile.set(key, [entry, ...(byFile.get(key) ?? [])])
    }
    // One after the other: the order of the entries shapes the chunks, and equal sources must give equal builds.
    for (const group of byFile.values()) this.#jobs.set(await this.#emit(group, context), group)
  }

  /** Call before Vite's own plugins change the bundle. */
  collect(bundle: Rollup.OutputBundle, output: Rollup.NormalizedOutputOptions, context: Context): void {
    for (const job of this.#jobs.keys()) this.#built.set(job, this.#resultOf(job, bundle, output, context))
  }

  /** `written` has the files that are left in the end, and `onlyStylesheet` is there without `cssCodeSplit`. */
  sources(written: ReadonlySet<string>, onlyStylesheet: string | undefined): BuildManifest['sources'] {
    const sources: Record<Entry['kind'], Record<string, BuiltSource>> = { script: {}, style: {}, file: {} }
    for (const [job, built] of this.#built) {
      let final = built.preloads
        ? { ...built, preloads: built.preloads.filter((name) => written.has(name)) }
        : built
      if (onlyStylesheet && job.type === 'style') final = { file: onlyStylesheet }
      if (onlyStylesheet && job.type === 'module') final = { ...final, css: [onlyStylesheet] }
      for (const { kind, source } of this.#jobs.get(job) ?? []) sources[kind][manifestKeyOf(source)] = final
    }
    return sources
  }

  async #emit(group: readonly [Entry, ...Entry[]], context: Context): Promise<Job> {
    const [entry] = group
    const { kind, file } = entry
    if (kind === 'file') {
      context.addWatchFile(file)
      if (isFolderRequest(entry)) return { type: 'in-folder', file: this.folders.addFolder(entry) }
      const reference = context.emitFile({ type: 'asset', name: basename(file), source: readFileSync(file) })
      return { type: 'file', reference }
    }
    const name = parse(file).name
    if (kind === 'style') {
      return { type: 'style', reference: context.emitFile({ type: 'chunk', id: this.#styleId(entry), name }) }
    }
    if (!group.some(({ asModule }) => asModule) && isClassicScript(file)) {
      const options = classicScriptOptions(this.#config)
      const script = await prepareClassicScript(entry, options, this.#glue, context)
      const inFolder = this.folders.addScript(entry, script.code)
      return inFolder === undefined ? { type: 'classic', script } : { type: 'in-folder', file: inFolder }
    }
    // Import maps need the exports as they are. A strict chunk also lends no code to others, who would import
    // the file and so run an inlined copy a second time.
    const reference = context.emitFile({ type: 'chunk', id: idOf(file), name, preserveSignature: 'strict' })
    return { type: 'module', reference }
  }

  /** Without `cssCodeSplit`, Vite takes a stylesheet only as the import of a script. */
  #styleId({ file, source }: Entry): string {
    if (this.#config.build.cssCodeSplit) return idOf(file)
    return this.#glue.add(source, `import ${JSON.stringify(idOf(file))}`)
  }

  #resultOf(
    job: Job,
    bundle: Rollup.OutputBundle,
    output: Rollup.NormalizedOutputOptions,
    context: Context,
  ): BuiltSource {
    if (job.type === 'in-folder') return { file: job.file }
    if (job.type === 'classic') {
      const folder = posix.dirname(assetPatternFor(job.script.name, output))
      return { file: emitClassicScript(job.script, folder, context) }
    }
    const file = context.getFileName(job.reference)
    if (job.type === 'file') return { file }
    const { chunks, css } = needsOf(file, bundle)
    if (job.type === 'module') return { file, module: true, css, preloads: chunks }
    // Vite writes no file for a stylesheet that comes out empty.
    const empty = { type: 'asset', name: 'empty.css', source: '' } as const
    return { file: css.at(-1) ?? context.getFileName(context.emitFile(empty)) }
  }
}

/** Vite spells ids with forward slashes on every system. */
function idOf(file: string): string {
  return process.platform === 'win32' ? file.replaceAll('\\', '/') : file
}
