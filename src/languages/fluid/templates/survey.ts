import { PagewrightError } from '../../../base/errors/index.ts'
import { type FluidSettings, type LookupOptions, resolveLookup } from '../options.ts'
import { type ParsedTemplate, parseTemplate } from '../parser/parse-template.ts'
import type { CallNode, SyntaxNode } from '../parser/syntax-tree.ts'
import type { TemplateKind } from '../runtime/runnable-template.ts'
import { Library } from './library.ts'
import { SearchPath } from './search-path.ts'

const UNKNOWN_PREFIX = 7014

/** A ViewHelper or component that a template calls. */
export interface SurveyedCall {
  /** As it is registered, such as `f:render`. */
  readonly name: string
  readonly line: number
  /** The text of each argument, with `*` for whatever is only known while rendering. */
  readonly arguments: ReadonlyMap<string, string>
  readonly isInSection: boolean
  /** A component's template. */
  readonly file: string | undefined
}

/** What a template calls. One that does not parse has no calls. */
export interface TemplateOutline {
  readonly calls: readonly SurveyedCall[]
  /** An error for each unknown prefix, ViewHelper and component, where compiling stops at the first. */
  readonly unknown: readonly PagewrightError[]
}

/** Looks at templates without compiling or rendering them, for `pagewright check`. */
export class FluidSurvey {
  readonly #settings: FluidSettings
  readonly #library: Library

  constructor(settings: FluidSettings) {
    this.#settings = settings
    this.#library = new Library(settings)
  }

  searchPath(kind: TemplateKind, options: LookupOptions): Pick<SearchPath, 'fileOf' | 'names'> {
    const lookup = resolveLookup(options, this.#settings, this.#settings.lookup)
    return new SearchPath(this.#library, kind, lookup[kind], lookup.format)
  }

  outline(text: string): TemplateOutline {
    const { namespaces } = this.#library
    const unknown: PagewrightError[] = []
    const calls: SurveyedCall[] = []
    const prefixes = new Set(namespaces.prefixes)
    const parsed = parsePastPrefixes(text, prefixes, unknown)
    if (parsed === undefined) return { calls, unknown }
    const { source, declared } = parsed
    for (const [call, isInSection] of callsIn(parsed.nodes, false)) {
      if (prefixes.has(call.prefix) && !namespaces.prefixes.has(call.prefix)) continue
      try {
        const found = source.at(call.offset, () => namespaces.find(call, declared.get(call.prefix)))
        calls.push({
          name: found.name,
          line: source.positionOf(call.offset).line,
          arguments: new Map(call.arguments.map(({ name, value }) => [name, value.map(textOf).join('')])),
          isInSection,
          file: 'file' in found ? found.file : undefined,
        })
      } catch (error) {
        if (!(error instanceof PagewrightError)) throw error
        unknown.push(error)
      }
    }
    return { calls, unknown }
  }
}

/** Adds each unknown prefix to `prefixes`, and its error to `errors`. */
function parsePastPrefixes(
  text: string,
  prefixes: Set<string>,
  errors: PagewrightError[],
): ParsedTemplate | undefined {
  for (;;) {
    try {
      return parseTemplate(text, { prefixes })
    } catch (error) {
      if (!(error instanceof PagewrightError)) throw error
      if (error.code !== UNKNOWN_PREFIX) return undefined
      errors.push(error)
      prefixes.add(String(error.details.prefix))
    }
  }
}

function* callsIn(nodes: readonly SyntaxNode[], isInSection: boolean): Generator<[CallNode, boolean]> {
  for (const node of nodes) {
    if (node.type === 'array') for (const { value } of node.items) yield* callsIn(value, isInSection)
    if (node.type !== 'call') continue
    yield [node, isInSection]
    for (const { value } of node.arguments) yield* callsIn(value, isInSection)
    yield* callsIn(node.children, isInSection || node.name === 'section')
  }
}

function textOf(node: SyntaxNode): string {
  return node.type === 'literal' ? String(node.value ?? '') : '*'
}
