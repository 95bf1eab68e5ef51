import type { BuildContext } from '../build-context.ts'
import { BuildInputs } from '../build-inputs.ts'
import { digestOf } from '../output/hashed-name.ts'
import { cssModuleCode } from '../styles/css-modules.ts'
import { shiftDown } from './code-edits.ts'
import { facadeOf, LOADER_START, loaderEnd, requiredBy } from './commonjs.ts'
import { ImportRewriter } from './import-rewriter.ts'
import type { ModuleAddress, Role, ScriptModule } from './script-module.ts'
import type { Transpiler } from './transpiler.ts'

type Compiled = Pick<ScriptModule, 'parts' | 'dependencies'> & Partial<Pick<ScriptModule, 'map' | 'isModule'>>
type Compile = (file: string, context: BuildContext, transpiler: Transpiler) => Compiled

const COMPILERS: Record<Role, Compile> = {
  script(file, context, transpiler) {
    const source = transpiler.transpile(file, context)
    const rewriter = new ImportRewriter(file, source, transpiler, context)
    const parts = rewriter.rewrite()
    const { dependencies, declarations } = rewriter
    const compiled = { parts, map: source.map, dependencies, isModule: source.format === 'module' }
    if (declarations.length === 0) return compiled
    return { ...compiled, parts: [`${declarations.join(' ')}\n`, ...parts], map: shiftDown(source.map) }
  },

  loader(file, context, transpiler) {
    const source = transpiler.transpileCommonJs(file, context)
    const rewriter = new ImportRewriter(file, source, transpiler, context)
    const required = rewriter.require(requiredBy(source.code))
    const parts = [`${LOADER_START}\n`, ...rewriter.rewrite(), ...loaderEnd(required)]
    return { parts, map: shiftDown(source.map), dependencies: rewriter.dependencies }
  },

  facade(file) {
    const module = { file, role: 'loader' } as const
    return { parts: facadeOf(module), dependencies: [{ type: 'static', module }] }
  },

  json(file, context, transpiler) {
    return { parts: [transpiler.transpile(file, context).code], dependencies: [] }
  },

  'class-names'(file, context) {
    return { parts: [cssModuleCode(file, context)], dependencies: [{ type: 'css-module', file }] }
  },

  asset(file, { files, inputs }) {
    const builtFile = files.copy(file, inputs.readBytes(file))
    return {
      parts: ['export default new URL(', { builtFile }, ', import.meta.url).href;\n'],
      dependencies: [],
    }
  },
}

/** Compiles one file, and none of its imports. */
export function compileModule(
  address: ModuleAddress,
  context: BuildContext,
  transpiler: Transpiler,
): ScriptModule {
  const inputs = new BuildInputs()
  const compiled = COMPILERS[address.role](address.file, { ...context, inputs }, transpiler)
  const { parts, dependencies, map, isModule = true } = compiled
  const portable = JSON.stringify([address, parts, map], (key, value) =>
    key === 'file' ? context.paths.sourceOf(value) : value,
  )
  return { address, isModule, parts, map, dependencies, inputs, digest: digestOf(portable) }
}
