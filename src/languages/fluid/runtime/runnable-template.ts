import type { UsedFile } from '../../../page-renderer/index.ts'
import type { TemplateArgument } from '../compiler/declarations.ts'
import type { HelperNode, Node } from '../compiler/nodes.ts'
import type { TemplateOrigin } from '../contract/context.ts'
import type { EscapeFunction } from '../contract/view-helper.ts'
import type { TemplateSource } from '../parser/template-source.ts'
import type { Converter } from './convert-argument.ts'
import type { Block } from './frame.ts'
import type { VariableBag } from './variables.ts'

export interface CheckedArgument extends TemplateArgument {
  readonly isBoolean: boolean
  /** Gives the default for `undefined`. */
  readonly convert: Converter
}

/** A template as the compiler and the running code see it, without how it is found, read and compiled. */
export interface RunnableTemplate {
  readonly library: TemplateLoader
  readonly source: TemplateSource
  readonly label: string
  readonly origin: TemplateOrigin
  readonly version: string
  /** @internal Its own file, and the missing ones that would take its place. */
  readonly usedFiles: readonly UsedFile[]
  readonly nodes: readonly Node[]
  readonly layout: HelperNode | undefined
  readonly sections: ReadonlyMap<string, readonly Node[]>
  readonly arguments: ReadonlyMap<string, CheckedArgument>
  readonly childrenAt: ReadonlyMap<number, readonly Node[]>
  readonly body: Block
  block(nodes: readonly Node[]): Block
  /** A block that can be given more variables than its frame has. */
  openBlock(nodes: readonly Node[]): Block
  /** The same template for use inside a script or stylesheet or, without `codeEscape`, inside HTML. */
  escapedBy(codeEscape: EscapeFunction | undefined): RunnableTemplate
  /** Checks and converts the variables that `f:argument` declares, and adds the defaults. */
  applyArguments(variables: VariableBag, report?: 'here' | 'at the caller'): VariableBag
}

/** Gives the template in a file or a string. */
export interface TemplateLoader {
  load(file: string): RunnableTemplate
  fromString(source: string): RunnableTemplate
}

/** Gives one kind of template by name. */
export interface TemplateFinder {
  find(name: string): RunnableTemplate | undefined
  /** @internal The files that were looked for, where `find` gives nothing. */
  filesMissedFor(name: string): UsedFile[]
  /** Throws when there is none. */
  get(name: string): RunnableTemplate
}

export type TemplateKind = 'template' | 'layout' | 'partial'

export type SearchPaths = Readonly<Record<TemplateKind, TemplateFinder>>
