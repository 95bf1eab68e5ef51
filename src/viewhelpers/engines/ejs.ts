// EJS tells a helper neither its template's file nor what a block printed, and has no plugins. So this file relies on its
// internals: `Template.prototype.generateSource`, the fields in `EjsTemplate`, and the variables `__output` and
// `escapeFn` of a compiled template.
import { callsHelpers } from './helper-calls.ts'

interface EjsTemplate {
  source: string
  templateText: string
  opts: { filename?: string; localsName: string }
  generateSource(this: EjsTemplate): void
}

/** The part of the `ejs` module that we use. Its published types leave `Template` out or keep it opaque. */
export interface EjsModule {
  renderFile: unknown
  Template?: { prototype: unknown }
}

const CAPTURE = `(block, escapeValue) => {
  const outer = [__output, escapeFn];
  [__output, escapeFn] = ['', escapeValue];
  try { return block(escapeValue) ?? __output } finally { [__output, escapeFn] = outer }
}`

const REGISTERED = Symbol.for('pagewright.registered')

/**
 * `asset` works in EJS without this. It adds block forms, `./…` beside the template, and its name in errors.
 *
 * @example
 * registerEjs(ejs)
 * app.engine('ejs', ejs.renderFile)
 */
export function registerEjs(ejs: EjsModule): void {
  const template = ejs.Template?.prototype as EjsTemplate
  if (REGISTERED in template) return
  const { generateSource } = template
  Object.assign(template, {
    [REGISTERED]: true,
    generateSource(this: EjsTemplate): void {
      generateSource.call(this)
      if (!callsHelpers(this.templateText)) return
      const { filename, localsName } = this.opts
      const helpers = `${localsName}.asset?.forTemplate?.(${JSON.stringify(filename)}, ${CAPTURE})`
      // The braces leave the template free to declare an `asset` of its own.
      this.source = `const asset = ${helpers} ?? ${localsName}.asset;\n{\n${this.source}}\n`
    },
  })
}
