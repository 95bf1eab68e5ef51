import { TemplateRenderError } from '../../../base/errors/index.ts'
import type { UsedFile } from '../../../page-renderer/index.ts'
import { Binder } from '../compiler/binder.ts'
import type { TemplateArgument } from '../compiler/declarations.ts'
import { compileBlock } from '../compiler/function-writer.ts'
import type { HelperNode, Node } from '../compiler/nodes.ts'
import type { TemplateOrigin } from '../contract/context.ts'
import type { EscapeFunction } from '../contract/view-helper.ts'
import { parseTemplate } from '../parser/parse-template.ts'
import type { TemplateSource } from '../parser/template-source.ts'
import { templateArgumentConverter } from '../runtime/convert-argument.ts'
import { type Block, Frame } from '../runtime/frame.ts'
import type {
  CheckedArgument,
  RunnableTemplate,
  SearchPaths,
  TemplateLoader,
} from '../runtime/runnable-template.ts'
import { VariableBag } from '../runtime/variables.ts'
import type { Namespaces } from './namespaces.ts'
import type { TemplateFiles } from './template-files.ts'

/** What a template needs of the library that it belongs to. */
interface TemplateLibrary extends TemplateLoader {
  readonly files: TemplateFiles
  readonly namespaces: Namespaces
  readonly paths: SearchPaths
  readonly isDevelopment: boolean
}

/** A template that has been read and checked. Each part of it is compiled when it is first needed. */
export class Template implements RunnableTemplate {
  readonly library: TemplateLibrary
  readonly source: TemplateSource
  readonly nodes: readonly Node[]
  readonly layout: HelperNode | undefined
  readonly sections: ReadonlyMap<string, readonly Node[]>
  readonly arguments: ReadonlyMap<string, CheckedArgument>
  readonly childrenAt: ReadonlyMap<number, readonly Node[]>
  readonly #blocks = new Map<readonly Node[], Block>()
  readonly #openBlocks = new Map<readonly Node[], Block>()
  readonly #codeEscape: EscapeFunction | undefined
  #variants: Map<EscapeFunction | undefined, Template> | undefined
  #body: Block | undefined
  #used: UsedFile | undefined

  constructor(library: TemplateLibrary, text: string, file?: string, codeEscape?: EscapeFunction) {
    const parsed = parseTemplate(text, {
      file,
      prefixes: library.namespaces.prefixes,
      findsSwallowed: library.isDevelopment,
    })
    const binder = new Binder(parsed, library.namespaces)
    this.library = library
    this.source = parsed.source
    this.nodes = binder.bind(codeEscape)
    this.#codeEscape = codeEscape
    this.childrenAt = binder.childrenAt
    const { layout, sections, arguments: declared } = binder.declarations
    this.layout = layout
    this.sections = sections
    this.arguments = new Map([...declared].map(([name, argument]) => [name, this.#checked(name, argument)]))
  }

  get label(): string {
    return this.source.file ?? 'the template string'
  }

  get origin(): TemplateOrigin {
    const { file, text } = this.source
    return file === undefined ? { source: text } : { file }
  }

  get version(): string {
    return this.#ownFile.version
  }

  get usedFiles(): readonly UsedFile[] {
    const { file } = this.source
    return [this.#ownFile, ...(file === undefined ? [] : this.library.files.passedOver(file))]
  }

  get body(): Block {
    this.#body ??= this.block(this.nodes)
    return this.#body
  }

  escapedBy(codeEscape: EscapeFunction | undefined): Template {
    if (codeEscape === this.#codeEscape) return this
    this.#variants ??= new Map([[this.#codeEscape, this]])
    let variant = this.#variants.get(codeEscape)
    if (variant === undefined) {
      variant = new Template(this.library, this.source.text, this.source.file, codeEscape)
      variant.#variants = this.#variants.set(codeEscape, variant)
    }
    return variant
  }

  block(nodes: readonly Node[]): Block {
    return this.#blocks.get(nodes) ?? this.#compile(nodes, this.#blocks)
  }

  openBlock(nodes: readonly Node[]): Block {
    return this.#openBlocks.get(nodes) ?? this.#compile(nodes, this.#openBlocks)
  }

  applyArguments(variables: VariableBag, report: 'here' | 'at the caller' = 'here'): VariableBag {
    for (const [name, argument] of this.arguments) {
      try {
        if (argument.isRequired && !(name in variables)) throw this.#missing(name)
        variables[name] = argument.convert(variables[name])
      } catch (error) {
        throw report === 'here' ? this.source.place(error, argument.offset) : error
      }
    }
    return variables
  }

  get #ownFile(): UsedFile {
    this.#used ??= this.library.files.used(this.source.file, this.source.text)
    return this.#used
  }

  #missing(name: string): Error {
    return new TemplateRenderError(7300, `The argument "${name}" of ${this.label} is required. Pass it.`, {
      argument: name,
    })
  }

  #compile(nodes: readonly Node[], cache: Map<readonly Node[], Block>): Block {
    const block = compileBlock(this, nodes, cache === this.#openBlocks)
    cache.set(nodes, block)
    return block
  }

  #checked(name: string, argument: TemplateArgument): CheckedArgument {
    let fallback: unknown
    const getDefault = (): unknown => {
      fallback ??= argument.default && this.#evaluateAlone(argument.default)
      return fallback
    }
    const label = { owner: this.label, name, expected: argument.type }
    const convert = templateArgumentConverter(label, argument.isRequired, getDefault)
    return { ...argument, isBoolean: /^bool(?:ean)?$/.test(argument.type), convert }
  }

  /** A default sees no variables, so it is the same for every call. */
  #evaluateAlone(nodes: readonly Node[]): unknown {
    const frame = new Frame(this, new VariableBag())
    const rendering = {
      findPage: () => undefined,
      services: {},
      state: new Map(),
      paths: this.library.paths,
      hooks: {},
    }
    return this.block(nodes)(rendering, frame, frame)
  }
}
