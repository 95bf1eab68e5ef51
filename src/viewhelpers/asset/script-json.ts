import { escapeJavaScriptValue } from '../../html/index.ts'

/** JSON that is safe as code in a script. It prints like a string, and script blocks don't escape it again. */
export class ScriptJson extends String {
  constructor(value: unknown) {
    super((JSON.stringify(value) ?? 'null').replace(/[<>&\u2028\u2029]/g, escapeJavaScriptValue))
  }

  /** Pug asks for this when it writes an object into an attribute. */
  toJSON(): string {
    return this.toString()
  }
}
