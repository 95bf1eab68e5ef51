import { parse } from 'es-module-lexer'
import type { DevEnvironment, EnvironmentModuleNode, TransformResult } from 'vite'
import { directUrlOf, isPassingError, isStylesheet, moduleUrlOf } from '../vite-internals.ts'

interface Transformed {
  readonly node?: EnvironmentModuleNode | undefined
  readonly result?: TransformResult | null
  /** The URLs of its static imports, in order. Vite's graph does not tell them from dynamic ones. */
  readonly imports: readonly string[]
  readonly error?: Error | undefined
}

export interface ImportedStyle {
  readonly url: string
  /** What Vite's client knows the stylesheet by. */
  readonly id: string
}

/** What Vite made of the entries and their imports, kept so that a page can ask without waiting. */
export class TransformedModules {
  readonly #environment: DevEnvironment
  readonly #modules = new Map<string, Transformed>()

  constructor(environment: DevEnvironment) {
    this.#environment = environment
  }

  /** Transforms whatever is new or has changed, and gives the compile errors. */
  async update(urls: Iterable<string>): Promise<Error[]> {
    const seen = new Set<string>()
    const errors: Error[] = []
    const visit = async (url: string): Promise<void> => {
      if (seen.has(url)) return
      seen.add(url)
      const { imports, error } = this.#current(url) ?? (await this.#transform(url))
      if (error) errors.push(error)
      await Promise.all(imports.map(visit))
    }
    await Promise.all([...urls].map(visit))
    return errors
  }

  codeOf(url: string): string | undefined {
    return this.#current(url)?.result?.code
  }

  nodeOf(url: string): EnvironmentModuleNode | undefined {
    return this.#modules.get(url)?.node
  }

  /** The stylesheets that running the module would add, in that order. */
  stylesOf(entry: string): ImportedStyle[] {
    const seen = new Set<string>()
    const styles: ImportedStyle[] = []
    const visit = (url: string): void => {
      const module = this.#modules.get(url)
      if (module === undefined || seen.has(url)) return
      seen.add(url)
      for (const imported of module.imports) visit(imported)
      const id = module.node?.id
      if (id && isStylesheet(url)) styles.push({ url: directUrlOf(url), id })
    }
    visit(entry)
    return styles
  }

  #current(url: string): Transformed | undefined {
    const known = this.#modules.get(url)
    return known?.result && known.result === known.node?.transformResult ? known : undefined
  }

  async #transform(url: string): Promise<Transformed> {
    let module: Transformed
    try {
      const result = await this.#environment.transformRequest(url)
      const node = await this.#environment.moduleGraph.getModuleByUrl(url)
      module = { node, result, imports: result && !isStylesheet(url) ? this.#importsIn(result.code) : [] }
    } catch (thrown) {
      const error = thrown as Error
      module = { imports: [], error: isPassingError(error) ? undefined : error }
    }
    this.#modules.set(url, module)
    return module
  }

  #importsIn(code: string): string[] {
    const { base } = this.#environment.config
    return parse(code)[0].flatMap((found) => {
      if (found.type === 'dynamic' || found.type === 'import-meta') return []
      return found.specifier.startsWith(base) ? [moduleUrlOf(found.specifier.slice(base.length))] : []
    })
  }
}
