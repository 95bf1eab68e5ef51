// EJS tells a helper neither its template's file nor what a block printed, and has no plugins. So this file relies on its
// internals: `Template.prototype.generateSource`, the fields in `EjsTemplate`, and the variables `__output` and
// `escapeFn` of a compiled template.
import { createRequire } from 'node:module'
import { callsHelpers, declaresAsset } from './helper-calls.ts'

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

const LOCALS = '__assetLocals'
const REGISTERED = Symbol.for('pagewright.registered')
const MAIN_FILE = /[/\\]node_modules[/\\]ejs[/\\]lib[/\\](?:cjs[/\\])?ejs\.js$/

let isRegistered = false

/**
 * `asset` works in EJS without this. It adds block forms, `./…` beside the template, and its name in errors. It also
 * serves the copies of EJS that Express and layout packages load for themselves.
 *
 * @example
 * registerEjs(ejs)
 */
export function registerEjs(ejs: EjsModule): void {
  isRegistered = true
  extendTemplate(ejs)
  registerLoadedEjs()
}

/** @internal After `registerEjs()`, extends each copy of EJS that `require()` has loaded by now. */
export function registerLoadedEjs(): void {
  if (!isRegistered) return
  for (const [file, loaded] of Object.entries(createRequire(import.meta.url).cache)) {
    if (MAIN_FILE.test(file)) extendTemplate(loaded?.exports.default ?? loaded?.exports)
  }
}

function extendTemplate(ejs: EjsModule): void {
  // ejs-mate is a function without the class.
  const template = ejs.Template?.prototype as EjsTemplate | undefined
  if (template === undefined || REGISTERED in template) return
  const { generateSource } = template
  Object.assign(template, {
    [REGISTERED]: true,
    generateSource(this: EjsTemplate): void {
      generateSource.call(this)
      if (callsHelpers(this.templateText) && !declaresAsset(this.templateText)) {
        const helpers = `${LOCALS}.asset?.forTemplate?.(${JSON.stringify(this.opts.filename)}, ${CAPTURE})`
        // The braces leave the template free to declare an `asset` of its own.
        this.source = `const asset = ${helpers} ?? ${LOCALS}.asset;\n{\n${this.source}}\n`
      }
      const locals = localsExpression(this.opts.localsName)
      this.source = `const ${LOCALS} = ${locals}; ${LOCALS}?.asset?.watchLocals?.(${LOCALS});${this.source}`
    },
  })
}

/** The data may hide either way to reach it: ejs-mate has a variable `locals` there, and an app may have `arguments`. */
function localsExpression(localsName: string): string {
  return `({}).toString.call(arguments) === '[object Arguments]' ? arguments[0] : ${localsName}`
}
