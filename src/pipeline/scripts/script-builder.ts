import type { BuildContext } from '../build-context.ts'
import { hashedName } from '../output/hashed-name.ts'
import type { EmbeddedSource, LinkedSource, PublishedFile, SourceDependencies } from '../source-resolver.ts'
import { publishCssModule, publishStylesheet } from '../styles/build-stylesheet.ts'
import { loadEsbuild } from '../tools/load-tools.ts'
import { compileModule } from './compile-module.ts'
import { GraphWriter } from './graph-writer.ts'
import { loadGraph } from './load-graph.ts'
import { keyOf, type ModuleAddress, type ScriptModule } from './script-module.ts'
import { Transpiler } from './transpiler.ts'
import { UnresolvedImports } from './unresolved-imports.ts'

const MAX_PRELOADS = 32

/**
 * Builds every module to a file of its own. Entries turn up one at a time, so a bundle for each would carry its
 * own copy of a shared library, and the browser would run it twice.
 */
export class ScriptBuilder {
  readonly #transpiler = new Transpiler()
  readonly #modules = new Map<string, ScriptModule>()
  readonly #published = new WeakMap<ScriptModule, PublishedFile>()

  link(file: string, context: BuildContext): LinkedSource {
    const { writer, entry, dependencies } = this.#build(file, context)
    return { ...writer.publish(entry), ...dependencies }
  }

  /** A module that only exports loses its exports. One that imports, or awaits at its top level, stays a module. */
  linkAsClassic(file: string, context: BuildContext): LinkedSource {
    const { writer, entry, dependencies } = this.#build(file, context)
    const standsAlone = entry.isModule && entry.dependencies.length === 0
    const code = standsAlone ? withoutExports(writer.embed(entry), context.minify) : undefined
    if (code === undefined) return { ...writer.publish(entry), ...dependencies }
    return { ...context.files.write(hashedName(file, '.js', code), code), ...dependencies, module: false }
  }

  embed(file: string, context: BuildContext): EmbeddedSource {
    const { writer, entry, dependencies } = this.#build(file, context)
    return { code: writer.embed(entry), ...dependencies }
  }

  #build(
    file: string,
    context: BuildContext,
  ): { writer: GraphWriter; entry: ScriptModule; dependencies: SourceDependencies } {
    const load = (address: ModuleAddress): ScriptModule => {
      const known = this.#modules.get(keyOf(address))
      const isCurrent = known && !(isWatched(known, context) && known.inputs.haveChanged())
      return isCurrent ? known : compileModule(address, context, this.#transpiler)
    }
    const graph = loadGraph({ file, role: 'script' }, load, (address, required) =>
      compileModule(address, { ...context, required }, this.#transpiler),
    )
    const { entry, modules } = graph
    const styles = graph
      .stylesheets()
      .flatMap(({ type, file }) => (type === 'style' ? publishStylesheet : publishCssModule)(file, context))
    const writer = new GraphWriter(graph, context, this.#published)
    for (const module of modules) writer.publish(module)

    // Only now that nothing has failed: the mend for a failure may be in any of these files.
    for (const module of modules) {
      if (!module.isForOneEntry) this.#modules.set(keyOf(module.address), module)
      context.inputs.include(module.inputs)
    }
    const imported = graph.reachableFrom(entry, 'static').slice(1, 1 + MAX_PRELOADS)
    const preloads = imported.map((module) => writer.publish(module))
    const unresolved = unresolvedImports(modules, context)
    return { writer, entry, dependencies: { module: entry.isModule, styles, preloads, unresolved } }
  }
}

function withoutExports(code: string, minify: boolean): string | undefined {
  try {
    const result = loadEsbuild().transformSync(code, { format: 'iife', minify, logLevel: 'silent' })
    // A warning means that the code uses import.meta.
    return result.warnings.length === 0 ? `"use strict";${result.code}` : undefined
  } catch {
    return undefined
  }
}

/** In production a module is final, unless it has an import that may turn out to be an error. */
function isWatched({ dependencies }: ScriptModule, { mode }: BuildContext): boolean {
  return mode === 'development' || dependencies.some(({ type }) => type === 'unresolved')
}

function unresolvedImports(
  modules: readonly ScriptModule[],
  { paths, request }: BuildContext,
): UnresolvedImports | undefined {
  const references = modules
    .flatMap(({ dependencies }) => dependencies)
    .flatMap((dependency) => (dependency.type === 'unresolved' ? dependency.reference : []))
  return UnresolvedImports.of(references, paths, request)
}
