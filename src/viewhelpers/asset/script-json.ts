import { escapeJavaScriptValue } from '../../base/html/index.ts'

// Not a subclass of String: merely declaring one makes V8 slow down every string method in the process.
/** JSON that is safe as code in a script. It prints like a string, and script blocks don't escape it again. */
export class ScriptJson {
  // Engines' filters call a string's methods, which all work on any object that has `toString()`.
  static {
    const members = Object.entries(Object.getOwnPropertyDescriptors(String.prototype))
    for (const [name, member] of members) {
      if (!(name in ScriptJson.prototype)) Object.defineProperty(ScriptJson.prototype, name, member)
    }
    // Nunjucks tells text from other objects by this tag.
    Object.defineProperty(ScriptJson.prototype, Symbol.toStringTag, { value: 'String' })
  }

  readonly length: number
  readonly #json: string

  constructor(value: unknown) {
    this.#json = (JSON.stringify(value) ?? 'null').replace(/[<>&\u2028\u2029]/g, escapeJavaScriptValue)
    this.length = this.#json.length
  }

  /** @internal Liquid's name for the length. */
  get size(): number {
    return this.length
  }

  toString(): string {
    return this.#json
  }

  valueOf(): string {
    return this.#json
  }

  /** Pug asks for this when it writes an object into an attribute. */
  toJSON(): string {
    return this.#json
  }
}
