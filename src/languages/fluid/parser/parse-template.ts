import { didYouMean, TemplateSyntaxError } from '../../../base/errors/index.ts'
import { isNumeric, toNumber } from '../../php/index.ts'
import { CONTENT_NAMESPACE, type Directives, readDirectives } from './directives.ts'
import type { Excerpt } from './excerpt.ts'
import type { InlineHost } from './inline-parser.ts'
import { parseCdata, parseText, type TextPlace } from './parse-text.ts'
import { scanTags, type Tag } from './scan-tags.ts'
import { readSwallowed } from './swallowed.ts'
import { type CallNode, literal, type SyntaxNode } from './syntax-tree.ts'
import { TemplateSource } from './template-source.ts'

/** A template's tree, with what its directives say. */
export interface ParsedTemplate {
  readonly nodes: readonly SyntaxNode[]
  /** Turns the nodes' offsets into lines and columns. */
  readonly source: TemplateSource
  readonly isEscaped: boolean
  /** The prefixes that the template declares, with their PHP namespaces. */
  readonly declared: ReadonlyMap<string, string>
}

/** How to parse. */
export interface ParseOptions {
  /** Named in errors. */
  readonly file?: string | undefined
  /** The registered prefixes; any other must be declared or ignored by the template. Without them, all pass. */
  readonly prefixes?: ReadonlySet<string>
  /** @internal Notes on each text the variables that braces hide in it. */
  readonly findsSwallowed?: boolean
}

type OpenTag = CallNode & { readonly children: SyntaxNode[] }

/**
 * Parses Fluid, without looking up ViewHelpers or reading files.
 *
 * @example
 * const { nodes, source } = parseTemplate('<f:asset.css href="card.css" />')
 */
export function parseTemplate(text: string, options: ParseOptions = {}): ParsedTemplate {
  const source = new TemplateSource(text, options.file)
  const directives = readDirectives(source)
  const { body, isParsed, isEscaped, declared } = directives
  const parser = new TemplateParser(source, directives, options)
  return {
    nodes: isParsed ? parser.parse(body, 0, false) : [literal(body.text)],
    source,
    isEscaped,
    declared,
  }
}

/** The first letter of each part of a name may be written in either case. */
export function canonicalName(name: string): string {
  return name.replace(/(?<![^.])[A-Z]/g, (letter) => letter.toLowerCase())
}

class TemplateParser implements InlineHost {
  readonly #source: TemplateSource
  readonly #directives: Directives
  readonly #prefixes: ReadonlySet<string> | undefined
  readonly #onHidden: TextPlace['onHidden']

  constructor(source: TemplateSource, directives: Directives, { prefixes, findsSwallowed }: ParseOptions) {
    this.#source = source
    this.#directives = directives
    this.#prefixes = prefixes
    this.#onHidden = findsSwallowed
      ? (excerpt, index, outer) => readSwallowed(excerpt, index, outer, (prefix) => this.#knows(prefix))
      : undefined
  }

  parse(excerpt: Excerpt, depth: number, isArgument: boolean): SyntaxNode[] {
    const root: SyntaxNode[] = []
    const open: OpenTag[] = []
    const onHidden = isArgument ? undefined : this.#onHidden
    const place = { source: this.#source, host: this, depth, isArgument, onHidden }
    const nodes = (): SyntaxNode[] => open.at(-1)?.children ?? root
    let copied = 0
    for (const tag of scanTags(excerpt)) {
      parseText(excerpt.slice(copied, tag.start), nodes(), place)
      copied = tag.end
      const offset = excerpt.offsetOf(tag.start)
      this.#source.checkNesting(depth + open.length, offset)
      if (tag.kind === 'cdata') parseCdata(tag.content, nodes(), place)
      else if (!this.handles(tag.prefix, offset)) parseText(excerpt.slice(tag.start, tag.end), nodes(), place)
      else if (tag.kind === 'closing') this.#checkClosing(tag, open.pop(), offset)
      else {
        const call = this.#call(tag, excerpt, depth)
        nodes().push(call)
        if (tag.kind === 'opening') open.push(call)
      }
    }
    parseText(excerpt.slice(copied, excerpt.text.length), nodes(), place)
    this.#checkAllClosed(open.pop())
    return root
  }

  parseArgument(excerpt: Excerpt, depth: number): SyntaxNode[] {
    const { text } = excerpt
    if (!/[{<]/.test(text)) return [literal(isNumeric(text) ? toNumber(text) : text)]
    if (text === '{}') return []
    this.#source.checkNesting(depth, excerpt.offsetOf(0))
    return this.parse(excerpt, depth + 1, true)
  }

  handles(prefix: string, offset: number): boolean {
    if (this.#knows(prefix)) return true
    const { ignored } = this.#directives
    if (ignored.has(prefix) || [...ignored].some((pattern) => matchesWildcard(prefix, pattern))) return false
    if (this.#prefixes === undefined || (prefix === 'ce' && this.#prefixes.has(CONTENT_NAMESPACE)))
      return true
    const hint = didYouMean(prefix, this.#prefixes)
    const message = `The prefix "${prefix}" is unknown.${hint} Register it under "namespaces" or "components", or, if this is not Fluid, put {namespace ${prefix}} in the template.`
    throw this.#source.place(new TemplateSyntaxError(7014, message, { prefix }), offset)
  }

  #knows(prefix: string): boolean {
    return prefix === 'f' || this.#prefixes?.has(prefix) === true || this.#directives.declared.has(prefix)
  }

  #call({ prefix, name, attributes, start }: Tag, excerpt: Excerpt, depth: number): OpenTag {
    const given = attributes.map((attribute) => ({
      name: attribute.name,
      value: this.parseArgument(attribute.value, depth + 1),
      offset: excerpt.offsetOf(attribute.index),
    }))
    const offset = excerpt.offsetOf(start)
    return { type: 'call', prefix, name, isInline: false, arguments: given, children: [], offset }
  }

  #checkClosing({ prefix, name }: Tag, open: OpenTag | undefined, offset: number): void {
    if (open === undefined) {
      const message = `</${prefix}:${name}> closes nothing. If it has an opening tag, check that each of its arguments has a value in quotes.`
      throw this.#source.place(new TemplateSyntaxError(7015, message, {}), offset)
    }
    if (open.prefix === prefix && canonicalName(open.name) === canonicalName(name)) return
    const { line } = this.#source.positionOf(open.offset)
    const message = `Found </${prefix}:${name}>, but <${open.prefix}:${open.name}> from line ${line} must be closed first.`
    throw this.#source.place(new TemplateSyntaxError(7016, message, {}), offset)
  }

  #checkAllClosed(open: OpenTag | undefined): void {
    if (open === undefined) return
    const name = `${open.prefix}:${open.name}`
    const message = `<${name}> is never closed. Add </${name}>, or end the tag with "/>".`
    throw this.#source.place(new TemplateSyntaxError(7017, message, {}), open.offset)
  }
}

function matchesWildcard(prefix: string, pattern: string): boolean {
  const [first = '', ...middle] = pattern.split('*')
  const last = middle.pop()
  if (last === undefined || !prefix.startsWith(first)) return false
  let index = first.length
  for (const part of middle) {
    index = prefix.indexOf(part, index)
    if (index === -1) return false
    index += part.length
  }
  return prefix.slice(index).endsWith(last)
}
