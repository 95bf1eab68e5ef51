import { BoundedMap, loadEsbuild, usedDefines } from '../../pipeline/index.ts'

const MAX_SCRIPTS = 200

/** Puts the values of Vite's `define` into classic scripts, as the build does. */
export class DefinedConstants {
  readonly #define: Readonly<Record<string, string>>
  readonly #results = new BoundedMap<string, string>(MAX_SCRIPTS)

  constructor(define: Readonly<Record<string, string>>) {
    this.#define = define
  }

  get isEmpty(): boolean {
    return Object.keys(this.#define).length === 0
  }

  /** The same code if it names none of them. */
  replaceIn(code: string): string {
    const define = usedDefines(this.#define, code)
    if (Object.keys(define).length === 0) return code
    const options = { define, charset: 'utf8', logLevel: 'silent' } as const
    return (
      this.#results.get(code) ?? this.#results.keep(code, loadEsbuild().transformSync(code, options).code)
    )
  }
}
