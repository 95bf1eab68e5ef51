import { keyOf, type ModuleAddress, type ScriptModule, type StyleDependency } from './script-module.ts'

/** An entry with every module that it reaches. */
export class ModuleGraph {
  readonly entry: ScriptModule
  readonly #byKey = new Map<string, ScriptModule>()
  readonly #byAddress = new Map<ModuleAddress, ScriptModule>()
  readonly #load: (address: ModuleAddress) => ScriptModule

  /** Calls `load` once for each module. */
  constructor(entry: ModuleAddress, load: (address: ModuleAddress) => ScriptModule) {
    this.#load = load
    this.entry = this.get(entry)
    this.reachableFrom(this.entry)
  }

  get modules(): ScriptModule[] {
    return [...this.#byKey.values()]
  }

  get(address: ModuleAddress): ScriptModule {
    // Hashing walks the graph once for each module, so a repeated step must not build a key.
    let module = this.#byAddress.get(address)
    if (!module) {
      const key = keyOf(address)
      module = this.#byKey.get(key) ?? this.#load(address)
      this.#byKey.set(key, module)
      this.#byAddress.set(address, module)
    }
    return module
  }

  /** `start` and what it imports, nearest first. */
  reachableFrom(start: ScriptModule, only?: 'static'): ScriptModule[] {
    const reached = new Set([start])
    for (const { dependencies } of reached) {
      for (const dependency of dependencies) {
        if ('module' in dependency && (!only || dependency.type === only))
          reached.add(this.get(dependency.module))
      }
    }
    return [...reached]
  }

  /** The imported stylesheets in the order in which the imports run; those behind an `import()` come last. */
  stylesheets(): StyleDependency[] {
    const found = new Map<string, StyleDependency>()
    const visited = new Set<ScriptModule>()
    const visit = (module: ScriptModule): void => {
      if (visited.has(module)) return
      visited.add(module)
      for (const dependency of module.dependencies) {
        if ('file' in dependency) found.set(dependency.type + dependency.file, dependency)
        if (dependency.type === 'static') visit(this.get(dependency.module))
      }
    }
    for (const module of this.modules) visit(module)
    return [...found.values()]
  }
}
