import { escapeJavaScriptValue } from '../../html/index.ts'

// Not a subclass of String: merely declaring one makes V8 slow down every string method in the process.
/** JSON that is safe as code in a script. It prints like a string, and script blocks don't escape it again. */
export class ScriptJson {
  readonly #json: string

  constructor(value: unknown) {
    this.#json = (JSON.stringify(value) ?? 'null').replace(/[<>&\u2028\u2029]/g, escapeJavaScriptValue)
  }

  toString(): string {
    return this.#json
  }

  /** Pug asks for this when it writes an object into an attribute. */
  toJSON(): string {
    return this.#json
  }
}
