import { ModuleGraph } from './module-graph.ts'
import type { ModuleAddress, ScriptModule } from './script-module.ts'

/**
 * The graph of an entry, with one copy of each package that has both a `module` and a `main` file. As in esbuild,
 * imports get `main` too once the package is required. `compile` is called for the importers that this concerns.
 */
export function loadGraph(
  entry: ModuleAddress,
  load: (address: ModuleAddress) => ScriptModule,
  compile: (address: ModuleAddress, required: ReadonlySet<string>) => ScriptModule,
): ModuleGraph {
  const graph = new ModuleGraph(entry, load)
  const required = new Set(graph.modules.flatMap((module) => mainFiles(module, 'required')))
  const isConcerned = (module: ScriptModule): boolean =>
    mainFiles(module, 'passed-over').some((file) => required.has(file))
  if (!graph.modules.some(isConcerned)) return graph
  return new ModuleGraph(entry, (address) => {
    const module = graph.get(address)
    return isConcerned(module) ? { ...compile(address, required), isForOneEntry: true } : module
  })
}

function mainFiles({ dependencies }: ScriptModule, type: 'required' | 'passed-over'): string[] {
  return dependencies.flatMap((dependency) =>
    dependency.type === type && 'main' in dependency ? dependency.main : [],
  )
}
