import type { Registers, Row } from '../contract/index.ts'

/** One request's registers. */
export class RegisterStack implements Registers {
  #values = new Map<string, unknown>()
  readonly #saved: Map<string, unknown>[] = []

  get(name: string): unknown {
    return this.#values.get(name)
  }

  set(name: string, value: unknown): void {
    this.#values.set(name, value)
  }

  push(): void {
    this.#saved.push(new Map(this.#values))
  }

  pop(): void {
    this.#values = this.#saved.pop() ?? this.#values
  }

  all(): Row {
    return Object.fromEntries(this.#values)
  }
}
