import { LocalScope } from '../runtime/variables.ts'
import type { Locals } from './code-generator.ts'
import { type Program, quote } from './program.ts'

/** Knows, at one place in the generated code, where each variable is. */
export class Scopes {
  readonly #locals: readonly Locals[]
  /** Whether `s` may hold more than the frame's variables. */
  readonly #isOpen: boolean

  constructor(isOpen: boolean, locals: readonly Locals[] = []) {
    this.#isOpen = isOpen
    this.#locals = locals
  }

  with(locals: Locals): Scopes {
    return new Scopes(this.#isOpen, [...this.#locals, locals])
  }

  /** The JavaScript variables that a function needs in order to see the same. */
  get captured(): string[] {
    return this.#locals.flatMap(({ names, values }) => (typeof names === 'string' ? [names, values] : values))
  }

  read(name: string, program: Program): string {
    for (const { names, values } of this.#locals.toReversed()) {
      if (typeof names === 'string') return `${this.asObject(program)}.get(${quote(name)})`
      if (names.includes(name)) return `${values}[${names.lastIndexOf(name)}]`
    }
    return this.#isOpen ? `s.get(${quote(name)})` : `v[${quote(name)}]`
  }

  /** Code for a `Variables` object. It is made only where something asks by name while running. */
  asObject(program: Program): string {
    return this.#locals.reduce((outer, { names, values }) => {
      const list = typeof names === 'string' ? names : program.constant(names)
      return `new ${program.constant(LocalScope)}(${outer}, ${list}, ${values})`
    }, 's')
  }
}
