import { parse, posix } from 'node:path'
import type { Rollup } from 'vite'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { Entry } from '../../discovery/index.ts'
import {
  type ClassicScriptOptions,
  compileClassicScript,
  isUrl,
  type LazyImport,
  lazyImportsIn,
  replaceLazyImports,
} from '../../pipeline/index.ts'
import type { GlueModules } from './glue-modules.ts'

/** A compiled classic script that still waits for the names of the chunks that it loads. */
export interface ClassicScript {
  readonly name: string
  readonly code: string
  readonly loaders: readonly (LazyImport & { readonly reference: string })[]
}

/** Compiles a script apart from the bundle, which would make its globals local and defer it. */
export async function prepareClassicScript(
  { file, source }: Entry,
  options: ClassicScriptOptions,
  glue: GlueModules,
  context: Rollup.PluginContext,
): Promise<ClassicScript> {
  context.addWatchFile(file)
  const code = await compileClassicScript(file, options).catch((cause: Error) => {
    const message = `The script ${source} cannot be built. ${cause.message}`
    throw new AssetBuildError(6103, message, { identifier: source, source }, { cause })
  })
  const loaders: ClassicScript['loaders'][number][] = []
  for (const call of lazyImportsIn(code)) {
    const target = isUrl(call.specifier) ? null : await context.resolve(call.specifier, file)
    if (target === null && call.specifier.startsWith('.')) {
      const message = `The script ${source} imports ${call.specifier}, which was not found. Correct the path.`
      throw new AssetBuildError(6104, message, { identifier: source, source })
    }
    if (target === null || target.external) continue
    // Only an import() inside the bundle also loads the module's CSS.
    const loader = `export const load = () => import(${JSON.stringify(target.id)})`
    const id = glue.add(`${source}/${loaders.length}`, loader)
    const reference = context.emitFile({ type: 'chunk', id, name: 'load', preserveSignature: 'strict' })
    loaders.push({ ...call, reference })
  }
  return { name: `${parse(file).name}.js`, code, loaders }
}

/** Emits the script as a hashed asset, and gives its path in the output folder. */
export function emitClassicScript(
  { name, code, loaders }: ClassicScript,
  assetFolder: string,
  context: Rollup.PluginContext,
): string {
  const calls = loaders.map((call) => {
    const path = posix.relative(`/${assetFolder}`, `/${context.getFileName(call.reference)}`)
    return { ...call, code: `import(${JSON.stringify(`./${path}`)}).then(m=>m.load())` }
  })
  const source = replaceLazyImports(code, calls)
  return context.getFileName(context.emitFile({ type: 'asset', name, source }))
}
