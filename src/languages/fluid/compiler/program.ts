import { drive } from '../../../base/waiting/index.ts'
import type { Block } from '../runtime/frame.ts'
import type { RunnableTemplate } from '../runtime/runnable-template.ts'

/** One generated function. */
export interface Routine {
  /** It takes `r`, the rendering, `f`, the frame, and `s`, the variables, and then these. */
  readonly parameters: readonly string[]
  readonly lines: readonly string[]
  readonly result: string
  /** Whether it calls something that can turn out to be asynchronous. */
  readonly canSuspend: boolean
}

/** The JavaScript of one block. Nothing from a template gets into it except through `quote` and `constant`. */
export class Program {
  readonly template: RunnableTemplate
  readonly #constants = new Map<unknown, string>()
  readonly #functions: string[] = []
  /** How many variable names are in use. A block gives its own back, so V8 meets few names in a long template. */
  namesInUse: number

  constructor(template: RunnableTemplate, namesInUse = 0) {
    this.template = template
    this.namesInUse = namesInUse
  }

  name(): string {
    return `t${this.namesInUse++}`
  }

  constant(value: unknown): string {
    const name = this.#constants.get(value) ?? `k${this.#constants.size}`
    this.#constants.set(value, name)
    return name
  }

  /**
   * Adds a function and gives its name. One that can suspend is a generator, which runs to its end at once unless it
   * meets a promise. So only a rendering that really waits creates promises.
   */
  define({ parameters, lines, result, canSuspend }: Routine): string {
    const name = `block${this.#functions.length}`
    const list = ['r', 'f', 's', ...parameters].join(', ')
    const body = `{
      const v = f.variables
      let at = 0
      try {\n${lines.join(';\n')};\nreturn ${result}
      } catch (error) { throw ${this.constant(this.template.source)}.place(error, at) }
    }`
    // V8 compiles a function in brackets at once. Otherwise it reads the text twice.
    if (canSuspend) {
      this.#functions.push(`const ${name}steps = (function* (${list}) ${body})`)
      this.#functions.push(
        `function ${name}(${list}) { return ${this.constant(drive)}(${name}steps(${list})) }`,
      )
    } else {
      this.#functions.push(`const ${name} = (function (${list}) ${body})`)
    }
    return name
  }

  link(entry: string): Block {
    const constants = [...this.#constants.values()].map((name, index) => `const ${name} = k[${index}]`)
    const code = ["'use strict'", ...constants, ...this.#functions, `return ${entry}`].join(';\n')
    return new Function('k', code)([...this.#constants.keys()])
  }
}

/** A value as a JavaScript literal. */
export function quote(value: string | number | boolean | null): string {
  return typeof value === 'number' ? `(${value})` : JSON.stringify(value)
}

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export function quoteKey(key: string): string {
  return key === '__proto__' ? `[${quote(key)}]` : quote(key)
}
