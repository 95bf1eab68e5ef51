import {
  type BuildContext,
  type BuiltSource,
  compileClassicScript,
  hashedName,
  isBare,
  isInPackage,
  isUrl,
  kindOf,
  type LazyImport,
  lazyImportsIn,
  publishAmongNeighbours,
  publishStylesheet,
  replaceLazyImports,
} from '../../pipeline/index.ts'
import { fileNameOf } from '../bundle-files.ts'
import { explain } from './run-esbuild.ts'
import { ScriptSource } from './script-source.ts'

/** A compiled classic script that waits for the names of the modules that it loads. */
export interface ClassicScript {
  readonly file: string
  readonly code: string
  readonly calls: readonly (LazyImport & { readonly file: string })[]
  readonly unresolved: Readonly<Record<string, string>>
  readonly context: BuildContext
}

/** What an `import()` becomes, and the stylesheets that it needs. */
export interface Loaded {
  readonly code: string
  readonly css: readonly string[]
}

export async function prepareClassicScript(from: string, context: BuildContext): Promise<ClassicScript> {
  const { paths, request, inputs, targets, minify } = context
  const source = new ScriptSource(from, context)
  const options = { ...targets.script, define: { 'process.env.NODE_ENV': '"production"' }, minify }
  const code = await compileClassicScript(from, options).catch((cause) => {
    throw explain(cause, context, from)
  })
  const unresolved: Record<string, string> = {}
  const calls = lazyImportsIn(code).flatMap((call) => {
    if (isUrl(call.specifier)) return []
    const reference = source.referenceTo(call.specifier, 'import')
    const file = paths.follow(reference, request, inputs)
    if (file !== undefined) return file ? { ...call, file } : []
    const error = paths.missing(reference, request)
    if (!isBare(call.specifier)) throw error
    if (!isInPackage(from)) unresolved[call.specifier] = error.message
    return []
  })
  return { file: from, code, calls, unresolved, context }
}

/** Writes the script. Undefined if one of its modules has failed. */
export function finishClassicScript(
  { file, code, calls, unresolved, context }: ClassicScript,
  load: (module: string) => Loaded | undefined,
): BuiltSource | undefined {
  const loadStyle = (style: string): Loaded => ({
    code: 'Promise.resolve({})',
    css: [fileNameOf(publishStylesheet(style, context))],
  })
  const loaded = calls.flatMap((call) => {
    const result = kindOf(call.file) === 'style' ? loadStyle(call.file) : load(call.file)
    return result ? { ...call, ...result } : []
  })
  if (loaded.length < calls.length) return undefined
  const text = replaceLazyImports(code, loaded)
  const published =
    publishAmongNeighbours(file, text, context) ?? context.files.write(hashedName(file, '.js', text), text)
  return {
    file: fileNameOf(published),
    css: [...new Set(loaded.flatMap(({ css }) => css))],
    ...(Object.keys(unresolved).length > 0 && { unresolved }),
  }
}
