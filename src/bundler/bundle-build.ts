import { mkdirSync } from 'node:fs'
import { join, relative } from 'node:path'
import { messageOf, PagewrightError } from '../base/errors/index.ts'
import { type Discovery, type Entry, EntryFinder } from '../discovery/index.ts'
import {
  type BuildContext,
  BuildInputs,
  type BuildManifest,
  type BuildSettings,
  type BuiltSource,
  digestOf,
  EMPTY_MANIFEST,
  isClassicScript,
  loadEsbuild,
  makeJoinIndex,
  manifestKeyOf,
  OWN_MANIFEST_FILE,
  ownVersion,
  publishCopy,
  publishStylesheet,
  readBrowserTargets,
  SourcePaths,
  writeAtomically,
} from '../pipeline/index.ts'
import { BundleFiles, fileNameOf } from './bundle-files.ts'
import type { BundleJob, BundleReport } from './bundle-job.ts'
import { ScriptBundle } from './scripts/script-bundle.ts'

/** One build of all the sources that discovery finds. A source that fails is left out, and the others are built. */
export class BundleBuild {
  readonly #job: BundleJob
  readonly #discovery: Discovery
  /** In an order of their own: equal sources must give equal builds, however the disk lists the templates. */
  readonly #entries: readonly Entry[]
  readonly #files: BundleFiles
  readonly #settings: BuildSettings
  readonly #inputs = new BuildInputs()
  readonly #warnings = new Set<string>()
  readonly #errors = new Set<string>()

  constructor(job: BundleJob) {
    const { root, extensions, outDir, minify, styles, templates, entries } = job
    const paths = new SourcePaths(root, extensions)
    const warn = (message: string): void => void this.#warnings.add(message)
    const targets = readBrowserTargets(paths.root)
    this.#job = job
    this.#files = new BundleFiles(outDir)
    this.#settings = { paths, files: this.#files, targets, mode: 'production', minify, styles, warn }
    this.#discovery = new EntryFinder({ paths, templates, entries, ignore: [outDir] }).find()
    this.#entries = this.#discovery.entries.toSorted((a, b) =>
      a.kind + a.source < b.kind + b.source ? -1 : 1,
    )
  }

  /** A digest of all that shapes the build, but for the contents of files. */
  get recipe(): string {
    const { paths, targets, minify, styles } = this.#settings
    const loadPaths = styles.loadPaths.map((folder) => relative(this.#job.root, folder))
    const entries = this.#entries.map((entry) => ({ ...entry, file: paths.sourceOf(entry.file) }))
    const tools = [ownVersion(), loadEsbuild().version]
    return digestOf(JSON.stringify([tools, targets, minify, loadPaths, styles.postcss, entries]))
  }

  async run(progress: (state: string) => void = () => {}): Promise<BundleReport> {
    const { paths } = this.#settings
    for (const warning of this.#discovery.warnings) this.#warnings.add(warning)
    for (const { template, line, error } of this.#discovery.broken) {
      this.#errors.add(`${paths.sourceOf(template)}:${line}: ${error.message}`)
    }
    const entries = this.#entries
    const built = new Map<Entry, BuiltSource | undefined>()
    for (const entry of entries.filter(({ kind }) => kind !== 'script')) {
      progress(entry.source)
      built.set(entry, this.#buildAlone(entry))
    }
    progress('scripts')
    for (const [entry, script] of await this.#buildScripts(entries)) built.set(entry, script)

    const sources: Record<Entry['kind'], Record<string, BuiltSource>> = { script: {}, style: {}, file: {} }
    for (const [{ kind, source }, result] of built) if (result) sources[kind][manifestKeyOf(source)] = result
    const manifest = await this.#manifestOf(sources)
    return { manifest, warnings: [...this.#warnings], errors: [...this.#errors] }
  }

  writeManifest(manifest: BuildManifest): void {
    writeAtomically(join(this.#job.outDir, OWN_MANIFEST_FILE), Buffer.from(JSON.stringify(manifest)))
  }

  #contextFor({ kind, source, isAnyFile }: Entry): BuildContext {
    return {
      ...this.#settings,
      inputs: this.#inputs,
      request: { kind, identifier: source, source, isAnyFile },
    }
  }

  #buildAlone(entry: Entry): BuiltSource | undefined {
    const { kind, file } = entry
    try {
      if (kind === 'file') return { file: publishCopy(file, this.#contextFor(entry)) }
      return { file: fileNameOf(publishStylesheet(file, this.#contextFor(entry))) }
    } catch (error) {
      this.#leaveOut(error)
      return undefined
    }
  }

  async #buildScripts(entries: readonly Entry[]): Promise<Map<Entry, BuiltSource | undefined>> {
    const scripts = entries.filter(({ kind }) => kind === 'script')
    const asModules = new Set(scripts.flatMap(({ asModule, file }) => (asModule ? file : [])))
    const bundle = new ScriptBundle((error) => this.#leaveOut(error))
    for (const entry of new Map(scripts.map((script) => [script.file, script])).values()) {
      const isClassic = !asModules.has(entry.file) && isClassicScript(entry.file)
      await bundle.add(entry.file, isClassic, this.#contextFor(entry))
    }
    const byFile = await bundle.build()
    return new Map(scripts.map((entry) => [entry, byFile.get(entry.file)]))
  }

  #leaveOut(error: unknown): void {
    // Nothing else would be written either.
    if (error instanceof PagewrightError && error.details.option === 'outDir') throw error
    this.#errors.add(messageOf(error))
  }

  async #manifestOf(sources: BuildManifest['sources']): Promise<BuildManifest> {
    const { root, outDir } = this.#job
    const { listed, texts } = this.#files
    const names = [...listed.keys()].sort()
    const index = await makeJoinIndex({ entries: this.#entries, sources, files: names, texts })
    mkdirSync(outDir, { recursive: true })
    writeAtomically(join(outDir, index.name), Buffer.from(index.json))
    return {
      ...EMPTY_MANIFEST,
      sources,
      files: Object.fromEntries([...listed].sort(([a], [b]) => (a < b ? -1 : 1))),
      joinIndex: index.name,
      // The mend for an error may be in a file that was never read, so such a build is not used again.
      madeFrom:
        this.#errors.size > 0 ? undefined : { recipe: this.recipe, inputs: this.#inputs.toStored(root) },
    }
  }
}
