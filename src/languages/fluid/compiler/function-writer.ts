import { isThenable } from '../../../base/waiting/index.ts'
import { toText } from '../../php/index.ts'
import { argumentConverter } from '../runtime/convert-argument.ts'
import type { Block } from '../runtime/frame.ts'
import type { RunnableTemplate } from '../runtime/runnable-template.ts'
import { escapeValue, print } from '../runtime/values.ts'
import type { CodeGenerator, Locals, Sink } from './code-generator.ts'
import { compileComponent } from './compile-component.ts'
import { compileExpression } from './compile-expression.ts'
import { compileHelper } from './compile-helper.ts'
import { compileSwallowed } from './compile-swallowed.ts'
import type { HelperNode, Node } from './nodes.ts'
import { Program, quote } from './program.ts'
import { Scopes } from './scopes.ts'

/** V8's time for a function grows faster than its length, so a longer run of nodes is split. */
const MAX_NODES_IN_FUNCTION = 64

/** Compiles nodes to a function. It is `open` when its caller may add variables that the nodes don't declare. */
export function compileBlock(template: RunnableTemplate, nodes: readonly Node[], isOpen: boolean): Block {
  const program = new Program(template)
  return program.link(new FunctionWriter(program, new Scopes(isOpen)).define(nodes).name)
}

/** Collects the statements of one function, and hands each kind of node to its compiler. */
class FunctionWriter implements CodeGenerator {
  readonly #program: Program
  readonly #lines: string[] = []
  #scopes: Scopes
  #canSuspend = false

  constructor(program: Program, scopes: Scopes) {
    this.#program = program
    this.#scopes = scopes
  }

  /** Ends the function, with the value of these nodes as its result. */
  define(nodes: readonly Node[]): { name: string; canSuspend: boolean } {
    return this.#finish(this.value(nodes))
  }

  line(statement: string): void {
    this.#lines.push(statement)
  }

  block(head: string, body: () => void): void {
    const { namesInUse } = this.#program
    this.line(`${head} {`)
    body()
    this.line('}')
    this.#program.namesInUse = namesInUse
  }

  firstOf(cases: readonly { test: () => string; body: () => void }[], otherwise: () => void): void {
    const label = this.name()
    this.block(`${label}:`, () => {
      for (const { test, body } of cases) {
        this.line('{')
        this.block(`if (${test()})`, () => {
          body()
          this.line(`break ${label}`)
        })
        this.line('}')
      }
      otherwise()
    })
  }

  name(): string {
    return this.#program.name()
  }

  store(expression: string): string {
    const name = this.name()
    this.line(`let ${name} = ${expression}`)
    return name
  }

  constant(value: unknown): string {
    return this.#program.constant(value)
  }

  call(work: (...parameters: never[]) => unknown, ...parameters: string[]): string {
    return `${this.constant(work)}(${parameters.join(', ')})`
  }

  mark(offset: number): void {
    this.line(`at = ${offset}`)
  }

  wait(expression: string): string {
    this.#canSuspend = true
    const result = this.store(expression)
    this.line(`if (${this.call(isThenable, result)}) ${result} = yield ${result}`)
    return result
  }

  value(nodes: readonly Node[] = []): string {
    const [first, second] = nodes
    if (first === undefined) return 'undefined'
    if (second !== undefined) return this.text(nodes)
    if (first.type === 'literal') compileSwallowed(first, this, this.#program.template.source)
    if (first.type === 'escape') {
      return this.store(this.call(escapeValue, this.value([first.operand]), this.constant(first.escape)))
    }
    if (first.type !== 'helper' && first.type !== 'component') return compileExpression(first, this)
    const sink = { variable: this.store('undefined'), isText: false }
    this.#emitOne(first, sink)
    return sink.variable
  }

  text(nodes: readonly Node[]): string {
    const sink = { variable: this.store("''"), isText: true }
    this.emit(nodes, sink)
    return sink.variable
  }

  argument(node: HelperNode, name: string, value = this.value(node.arguments.get(name))): string {
    const convert = argumentConverter(node.name, name, node.helper.arguments[name] ?? { type: 'mixed' })
    if (value === 'undefined') return this.constant(convert(undefined))
    this.mark(node.offset)
    return this.store(this.call(convert, value))
  }

  content(
    node: HelperNode,
    written = this.value(node.arguments.get(node.helper.contentArgument ?? '')),
  ): string {
    const variable = this.store(written)
    this.block(`if (${variable} == null)`, () => this.emit(node.children, { variable, isText: false }))
    return variable
  }

  emit(nodes: readonly Node[], sink: Sink): void {
    if (!sink.isText) {
      this.put(sink, this.value(nodes))
      return
    }
    if (nodes.length > MAX_NODES_IN_FUNCTION) {
      this.#emitInParts(nodes, sink)
      return
    }
    for (const node of nodes) {
      if (node.type === 'literal') {
        compileSwallowed(node, this, this.#program.template.source)
        this.line(`${sink.variable} += ${quote(toText(node.value))}`)
      } else {
        // A block of its own frees the node's variables, which keeps the stack frame of a long template small.
        this.block('', () => this.#emitOne(node, sink))
      }
    }
  }

  put({ variable, isText }: Sink, expression: string): void {
    this.line(isText ? `${variable} += ${this.call(print, expression)}` : `${variable} = ${expression}`)
  }

  asText(sink: Sink, write: (text: Sink) => void): void {
    if (!sink.isText) this.line(`${sink.variable} = ''`)
    write({ variable: sink.variable, isText: true })
  }

  variable(name: string): string {
    return this.#scopes.read(name, this.#program)
  }

  variables(): string {
    return this.#scopes.asObject(this.#program)
  }

  withLocals(locals: Locals, body: () => void): void {
    const outer = this.#scopes
    this.#scopes = outer.with(locals)
    body()
    this.#scopes = outer
  }

  deferred(nodes: readonly Node[]): string {
    const { name } = new FunctionWriter(this.#program, this.#scopes).define(nodes)
    return `${name}(${['r', 'f', 's', ...this.#scopes.captured].join(', ')})`
  }

  openBlock(nodes: readonly Node[]): { name: string; canSuspend: boolean } {
    return new FunctionWriter(this.#program, new Scopes(true)).define(nodes)
  }

  #emitInParts(nodes: readonly Node[], sink: Sink): void {
    const { captured } = this.#scopes
    for (let start = 0; start < nodes.length; start += MAX_NODES_IN_FUNCTION) {
      const part = nodes.slice(start, start + MAX_NODES_IN_FUNCTION)
      this.block('', () => {
        const generator = new FunctionWriter(
          new Program(this.#program.template, this.#program.namesInUse),
          this.#scopes,
        )
        const { name, canSuspend } = generator.#finish(generator.text(part))
        const call = this.call(generator.#program.link(name), 'r', 'f', 's', ...captured)
        this.put(sink, canSuspend ? this.wait(call) : call)
      })
    }
  }

  #finish(result: string): { name: string; canSuspend: boolean } {
    const canSuspend = this.#canSuspend
    const parameters = this.#scopes.captured
    return { name: this.#program.define({ parameters, lines: this.#lines, result, canSuspend }), canSuspend }
  }

  #emitOne(node: Node, sink: Sink): void {
    const { template } = this.#program
    if (node.type === 'helper') compileHelper(node, this, sink, template)
    else if (node.type === 'component') compileComponent(node, this, sink, template)
    else if (node.type !== 'escape') this.put(sink, this.value([node]))
    else {
      const text = this.call(print, this.value([node.operand]))
      this.line(`${sink.variable} += ${this.call(node.escape, text)}`)
    }
  }
}
