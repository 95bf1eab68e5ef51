import { basename, resolve } from 'node:path'
import { AssetBuildError, messageOf } from '../../base/errors/index.ts'
import {
  type BuildContext,
  type BuiltSource,
  cannotBuild,
  compileClassicScript,
  detailsOf,
  findTsconfig,
  hashedName,
  isUrl,
  kindOf,
  type LazyImport,
  lazyImportsIn,
  publishCssModule,
  publishStylesheet,
  replaceLazyImports,
  ScriptBuilder,
} from '../../pipeline/index.ts'
import { fileNameOf } from '../bundle-files.ts'
import { chunksOf, externalsOf } from './metafile.ts'
import { bundleModules, DRAFT_NAME, type EsbuildResult } from './run-esbuild.ts'
import { STYLE_MARK } from './source-plugin.ts'

const STYLE_IMPORT = new RegExp(String.raw`import\s*"${STYLE_MARK}[^"]*";?`, 'g')
const LAZY_IMPORT = new RegExp(String.raw`import\(\s*"\./(${DRAFT_NAME.source})"\s*\)`, 'g')
/** esbuild gives a CommonJS file only a default export here. In development its names work too. */
const WITH_NAMES = '.then(({default:m})=>Object.assign({default:m},m))'

/** A compiled classic script that waits for the names of the modules that it loads. */
interface ClassicScript {
  readonly code: string
  readonly calls: readonly (LazyImport & { readonly file: string })[]
  readonly context: BuildContext
}

/** All scripts of a build. esbuild bundles the modules; a classic script stays apart, so that its names stay global. */
export class ScriptBundle {
  readonly #leaveOut: (error: unknown) => void
  readonly #modules = new Map<string, BuildContext>()
  readonly #classics = new Map<string, ClassicScript>()
  readonly #commonJs = new Set<string>()

  constructor(leaveOut: (error: unknown) => void) {
    this.#leaveOut = leaveOut
  }

  async add(file: string, isClassic: boolean, context: BuildContext): Promise<void> {
    if (!isClassic) return void this.#modules.set(file, context)
    try {
      const script = await prepareClassicScript(file, context)
      this.#classics.set(file, script)
      for (const call of script.calls) this.#modules.set(call.file, context)
    } catch (error) {
      this.#leaveOut(error)
    }
  }

  /** Writes the files, and gives what each script has become. */
  async build(): Promise<Map<string, BuiltSource>> {
    const built = await this.#buildModules()
    for (const [file, { code, calls, context }] of this.#classics) {
      const loaded = calls.flatMap((call) => {
        const module = built.get(call.file)
        const names = this.#commonJs.has(call.file) ? WITH_NAMES : ''
        return module ? { ...call, code: `import("./${module.file}")${names}`, css: module.css ?? [] } : []
      })
      if (loaded.length < calls.length) continue
      const text = replaceLazyImports(code, loaded)
      const published = context.files.write(hashedName(file, '.js', text), text)
      built.set(file, { file: fileNameOf(published), css: [...new Set(loaded.flatMap(({ css }) => css))] })
    }
    return built
  }

  async #buildModules(): Promise<Map<string, BuiltSource>> {
    const built = new Map<string, BuiltSource>()
    const all = [...this.#modules.keys()]
    const result = await this.#bundle(all).catch(async () => this.#bundle(await this.#sound(all)))
    const [context] = this.#modules.values()
    if (result === undefined || context === undefined) return built

    const names = this.#write(result, context)
    for (const [output, { entryPoint }] of Object.entries(result.metafile.outputs)) {
      const file = resolve(context.paths.root, entryPoint ?? '')
      const own = this.#modules.get(file)
      try {
        if (own !== undefined) built.set(file, describe(output, result, names, own))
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

  /** Those of the modules that can be built. esbuild does not say which entry an error belongs to, so they are halved. */
  async #sound(files: readonly string[]): Promise<readonly string[]> {
    try {
      await this.#bundle(files)
      return files
    } catch (error) {
      if (files.length === 1) this.#leaveOut(error)
      const halves =
        files.length > 1 ? [files.slice(0, files.length >> 1), files.slice(files.length >> 1)] : []
      return (await Promise.all(halves.map((half) => this.#sound(half)))).flat()
    }
  }

  /** Gives our name for each of esbuild's. That one already changes with the file and with all that it imports. */
  #write({ metafile, outputFiles }: EsbuildResult, { files, paths }: BuildContext): Map<string, string> {
    const names = new Map<string, string>()
    const commonJs = new Set<string>()
    for (const [draft, { entryPoint }] of Object.entries(metafile.outputs)) {
      names.set(draft, hashedName(entryPoint ?? 'shared', '.js', draft))
      if (entryPoint === undefined || metafile.inputs[entryPoint]?.format !== 'cjs') continue
      commonJs.add(draft)
      this.#commonJs.add(resolve(paths.root, entryPoint))
    }
    for (const { path, text } of outputFiles) {
      const code = text
        .replace(STYLE_IMPORT, '')
        .replace(LAZY_IMPORT, (call, draft: string) => (commonJs.has(draft) ? call + WITH_NAMES : call))
        .replace(DRAFT_NAME, (draft) => names.get(draft) ?? draft)
      files.write(names.get(basename(path)) ?? '', code)
    }
    return names
  }
}

function describe(
  output: string,
  { metafile, sources }: EsbuildResult,
  names: ReadonlyMap<string, string>,
  context: BuildContext,
): BuiltSource {
  const externals = externalsOf(output, metafile)
  const css = externals.flatMap((specifier) => {
    const style = sources.styles.get(specifier)
    if (style === undefined) return []
    return style.isScoped ? publishCssModule(style.file, context) : publishStylesheet(style.file, context)
  })
  const unresolved = [...sources.unresolved].filter(([specifier]) => externals.includes(specifier))
  const chunks = chunksOf(output, metafile).map((draft) => names.get(draft) ?? draft)
  const { entryPoint = '', exports = [] } = metafile.outputs[output] ?? {}
  const onlyExports = exports.length > 0 && metafile.inputs[entryPoint]?.imports.length === 0
  const classic =
    onlyExports && new ScriptBuilder().linkAsClassic(resolve(context.paths.root, entryPoint), context)
  return {
    file: chunks.pop() ?? '',
    module: true,
    css: [...new Set(css.map(fileNameOf))],
    preloads: chunks,
    ...(classic && !classic.module && { classic: fileNameOf(classic) }),
    ...(unresolved.length > 0 && { unresolved: Object.fromEntries(unresolved) }),
  }
}

async function prepareClassicScript(from: string, context: BuildContext): Promise<ClassicScript> {
  const { paths, request, inputs, targets, minify } = context
  for (const input of [from, findTsconfig(from, context)]) if (input !== undefined) inputs.readBytes(input)
  const options = { ...targets.script, define: { 'process.env.NODE_ENV': '"production"' }, minify }
  const code = await compileClassicScript(from, options).catch((cause) => {
    const place = { file: paths.sourceOf(from) }
    throw new AssetBuildError(
      2301,
      cannotBuild(request, place, messageOf(cause)),
      detailsOf(request, place),
      { cause },
    )
  })
  const calls = lazyImportsIn(code).flatMap((call) => {
    const reference = { specifier: call.specifier, via: 'import', from } as const
    const file = isUrl(call.specifier) ? undefined : paths.follow(reference, request, inputs)
    if (file === undefined && call.specifier.startsWith('.')) throw paths.missing(reference, request)
    if (file && kindOf(file) === 'style') {
      const place = { file: paths.sourceOf(from) }
      const reason = `Register ${call.specifier} as a stylesheet, or import it from a module.`
      throw new AssetBuildError(2302, cannotBuild(request, place, reason), detailsOf(request, place))
    }
    return file ? { ...call, file } : []
  })
  return { code, calls, context }
}
