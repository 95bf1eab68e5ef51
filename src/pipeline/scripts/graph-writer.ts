import type { BuildSettings } from '../build-context.ts'
import { hashedName } from '../output/hashed-name.ts'
import { linkSourceMap, type MappedCode } from '../output/source-map.ts'
import type { PublishedFile } from '../source-resolver.ts'
import { loadEsbuild } from '../tools/load-tools.ts'
import { minifyScript } from './minify-script.ts'
import type { ModuleGraph } from './module-graph.ts'
import type { ScriptModule } from './script-module.ts'

/** Names the modules of a graph and writes them with each other's names filled in. */
export class GraphWriter {
  readonly #graph: ModuleGraph
  readonly #settings: BuildSettings
  readonly #published: WeakMap<ScriptModule, PublishedFile>
  readonly #names = new Map<ScriptModule, string>()

  /** `published` lives longer than the writer, and saves minifying a shared library for each entry. */
  constructor(graph: ModuleGraph, settings: BuildSettings, published: WeakMap<ScriptModule, PublishedFile>) {
    this.#graph = graph
    this.#settings = settings
    this.#published = published
  }

  publish(module: ScriptModule): PublishedFile {
    const { files, mode } = this.#settings
    const name = this.#nameOf(module)
    let published = this.#published.get(module)
    // Development removes the file of a module that nothing has imported for a day.
    if (published?.url !== files.base + name || (mode === 'development' && !files.find(name))) {
      const built = this.#finish(module, './', module.map)
      published = files.write(name, linkSourceMap('script', module.address.file, built, files))
      this.#published.set(module, published)
    }
    return published
  }

  embed(module: ScriptModule): string {
    return this.#finish(module, this.#settings.files.base, undefined).code
  }

  #finish({ parts }: ScriptModule, prefix: string, map: string | undefined): MappedCode {
    const texts = parts.map((part) => {
      if (typeof part === 'string') return part
      const name = 'module' in part ? this.#nameOf(this.#graph.get(part.module)) : part.builtFile
      return JSON.stringify(prefix + name)
    })
    const built = { code: texts.join(''), map }
    return this.#settings.minify ? minifyScript(built, this.#settings.targets) : built
  }

  /** Modules in a cycle contain each other's names, so a hash covers all that goes into a file and not its bytes. */
  #nameOf(module: ScriptModule): string {
    let name = this.#names.get(module)
    if (name === undefined) {
      const { minify, targets } = this.#settings
      const minifier = minify ? JSON.stringify([loadEsbuild().version, targets.script]) : ''
      const digests = this.#graph.reachableFrom(module).map(({ digest }) => digest)
      name = hashedName(module.address.file, '.js', minifier + digests.join(''))
      this.#names.set(module, name)
    }
    return name
  }
}
