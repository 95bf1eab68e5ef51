import { resolve } from 'node:path'
import {
  type BuildContext,
  type BuiltSource,
  kindOf,
  publishCssModule,
  publishStylesheet,
  ScriptBuilder,
} from '../../pipeline/index.ts'
import { fileNameOf } from '../bundle-files.ts'
import {
  type ClassicScript,
  finishClassicScript,
  type Loaded,
  prepareClassicScript,
} from './classic-scripts.ts'
import { chunksOf, externalsOf, importsOf } from './metafile.ts'
import { bundleModules, type EsbuildResult } from './run-esbuild.ts'
import { afterImportOf, writeChunks } from './write-chunks.ts'

interface BuiltModule {
  readonly source: BuiltSource
  /** For a classic script that loads it. */
  readonly loaded: Loaded
}

/** All scripts of a build. esbuild bundles the modules; a classic script stays apart, so that its names stay global. */
export class ScriptBundle {
  readonly #leaveOut: (error: unknown) => void
  readonly #modules = new Map<string, BuildContext>()
  readonly #classics: ClassicScript[] = []

  constructor(leaveOut: (error: unknown) => void) {
    this.#leaveOut = leaveOut
  }

  async add(file: string, isClassic: boolean, context: BuildContext): Promise<void> {
    if (!isClassic) return void this.#modules.set(file, context)
    try {
      const script = await prepareClassicScript(file, context)
      this.#classics.push(script)
      for (const { file } of script.calls) {
        if (kindOf(file) !== 'style' && !this.#modules.has(file)) this.#modules.set(file, context)
      }
    } catch (error) {
      this.#leaveOut(error)
    }
  }

  /** Writes the files, and gives what each script has become. */
  async build(): Promise<Map<string, BuiltSource>> {
    const modules = await this.#buildModules()
    const built = new Map(Array.from(modules, ([file, { source }]) => [file, source]))
    for (const script of this.#classics) {
      built.delete(script.file)
      try {
        const source = finishClassicScript(script, (file) => modules.get(file)?.loaded)
        if (source !== undefined) built.set(script.file, source)
      } catch (error) {
        this.#leaveOut(error)
      }
    }
    return built
  }

  async #buildModules(): Promise<Map<string, BuiltModule>> {
    const built = new Map<string, BuiltModule>()
    const all = [...this.#modules.keys()]
    const result = await this.#bundle(all).catch(async (error) => this.#bundle(await this.#sound(all, error)))
    const [first] = this.#modules.values()
    if (result === undefined || first === undefined) return built

    const entries = Object.entries(result.metafile.outputs).flatMap(([draft, { entryPoint = '' }]) => {
      const file = resolve(first.paths.root, entryPoint)
      const context = this.#modules.get(file)
      return context ? { draft, file, context } : []
    })
    const names = writeChunks(
      entries.map(({ draft }) => draft),
      result,
      first,
    )
    for (const { draft, file, context } of entries) {
      try {
        const source = describe(draft, result, names, context)
        const code = `import("./${source.file}")${afterImportOf(draft, result.metafile)}`
        built.set(file, { source, loaded: { code, css: source.css ?? [] } })
      } catch (error) {
        this.#leaveOut(error)
      }
    }
    return built
  }

  async #bundle(files: readonly string[]): Promise<EsbuildResult | undefined> {
    const context = this.#modules.get(files[0] ?? '')
    return context && bundleModules(files, context)
  }

  /** Those of the failed modules that can be built. esbuild does not say which entry an error belongs to, so they are halved. */
  async #sound(failed: readonly string[], error: unknown): Promise<string[]> {
    if (failed.length === 1) {
      this.#leaveOut(error)
      return []
    }
    const sound: string[] = []
    for (const half of [failed.slice(0, failed.length >> 1), failed.slice(failed.length >> 1)]) {
      sound.push(
        ...(await this.#bundle(half).then(
          () => half,
          (cause) => this.#sound(half, cause),
        )),
      )
    }
    return sound
  }
}

function describe(
  output: string,
  { metafile, sources }: EsbuildResult,
  names: ReadonlyMap<string, string>,
  context: BuildContext,
): BuiltSource {
  const { paths, request } = context
  const externals = externalsOf(output, metafile)
  const css = [...new Set(externals.flatMap(({ specifier }) => sources.styles.get(specifier) ?? []))].flatMap(
    ({ file, isScoped }) => (isScoped ? publishCssModule : publishStylesheet)(file, context),
  )
  const unresolved = externals.flatMap(({ specifier, importer }) => {
    const reference = sources.unresolved(resolve(paths.root, importer), specifier)
    return reference ? [[specifier, paths.missing(reference, request).message] as const] : []
  })
  const chunks = chunksOf(output, metafile).map((draft) => names.get(draft) ?? draft)
  const entryPoint = metafile.outputs[output]?.entryPoint ?? ''
  const file = resolve(paths.root, entryPoint)
  // For `type: false`. A deferred module requires itself.
  const standsAlone =
    kindOf(file) === 'script' && importsOf(entryPoint, metafile).every(({ path }) => path === entryPoint)
  const classic = standsAlone && new ScriptBuilder().linkAsClassic(file, context)
  return {
    file: chunks.pop() ?? '',
    module: true,
    css: [...new Set(css.map(fileNameOf))],
    preloads: chunks,
    ...(classic && !classic.module && { classic: fileNameOf(classic) }),
    ...(unresolved.length > 0 && { unresolved: Object.fromEntries(unresolved) }),
  }
}
