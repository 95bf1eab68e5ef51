import type { HelperNode, Node } from './nodes.ts'

/** Where a result goes: appended to the text in a JavaScript variable, or assigned to one with its type. */
export interface Sink {
  readonly variable: string
  readonly isText: boolean
}

/** Writes the code for one use of a ViewHelper. */
export type CompileHook = (node: HelperNode, code: CodeGenerator, sink: Sink) => void

/** The variables that a loop or an alias adds. Their values are in an array, which the template indexes directly. */
export interface Locals {
  /** The names, or, when only the running template knows them, the JavaScript variable that holds them. */
  readonly names: readonly string[] | string
  readonly values: string
}

/**
 * Writes one function, statement by statement. Methods that return a string return a JavaScript expression.
 * In the code, `r` is the rendering and `f` the frame.
 */
export interface CodeGenerator {
  line(statement: string): void
  /** `head { … }` */
  block(head: string, body: () => void): void
  /** An `if` for each case, of which only the first that holds runs. A test is evaluated only when it is reached. */
  firstOf(cases: readonly { test: () => string; body: () => void }[], otherwise: () => void): void
  /** An identifier that is unused until the current block ends. */
  name(): string
  /** Evaluates an expression now, into a new variable. */
  store(expression: string): string
  /** Makes any value available to the code. */
  constant(value: unknown): string
  call(work: (...parameters: never[]) => unknown, ...parameters: string[]): string
  /** Errors from here on are reported at this offset. */
  mark(offset: number): void
  /** Evaluates an expression, and waits if it turns out to be a promise. */
  wait(expression: string): string

  /** The value of one node, the text of several, or `undefined` for none. */
  value(nodes?: readonly Node[]): string
  text(nodes: readonly Node[]): string
  /** An argument of a ViewHelper, with its default and in its declared type. `value` replaces what is written. */
  argument(node: HelperNode, name: string, value?: string): string
  /** The content argument, or the children when that is missing or null. */
  content(node: HelperNode, written?: string): string

  emit(nodes: readonly Node[], sink: Sink): void
  put(sink: Sink, expression: string): void
  /** Gives `write` a sink that collects text, whatever kind `sink` is. */
  asText(sink: Sink, write: (text: Sink) => void): void

  variable(name: string): string
  /** All visible variables, as a `Variables` object. */
  variables(): string
  withLocals(locals: Locals, body: () => void): void
  /** A call that renders the nodes later, with the variables of this place and the `r` of that time. */
  deferred(nodes: readonly Node[]): string
  /** The nodes as a `Block` of their own, which takes any variables. */
  openBlock(nodes: readonly Node[]): { name: string; canSuspend: boolean }
}
