import type { DynamicImport, ImportMetaRef, StaticImport } from 'es-module-lexer'
import { AssetBuildError } from '../../base/errors/index.ts'
import type { BuildContext } from '../build-context.ts'
import { cannotBuild, detailsOf, lineAt, type Place } from '../describe-asset.ts'
import { kindOf, typeOf } from '../paths/file-types.ts'
import { isUrl } from '../paths/is-url.ts'
import type { Via } from '../paths/module-lookup.ts'
import { isInPackage } from '../paths/publishable-folders.ts'
import { isBare, type Reference } from '../paths/source-paths.ts'
import { splitUrl } from '../paths/split-url.ts'
import { publishStylesheet } from '../styles/build-stylesheet.ts'
import { isCssModule } from '../styles/css-modules.ts'
import { loadLexer } from '../tools/load-tools.ts'
import { applyEdits, type Edit, onPageOrigin } from './code-edits.ts'
import { bindFromObject, type ImportStatement, parseImportStatement } from './import-statement.ts'
import type { CodePart, Dependency, ModuleAddress } from './script-module.ts'
import { BarrelSkipper } from './skip-barrels.ts'
import type { Transpiled, Transpiler } from './transpiler.ts'

/** `nothing` is a module that the package's `browser` field turns off. */
type Target = ModuleAddress | 'stylesheet' | 'nothing' | 'unresolved' | 'url'

const NEW_URL_BEFORE = /\bnew URL\(\s*(["'`])([^"'`$\n]+)\1,\s*$/d
const LONGEST_NEW_URL = 1000
const FOLDER = /(?:^|\/)\.{0,2}$/

/** Points the imports of one file at built files, and collects what the file depends on. */
export class ImportRewriter {
  readonly dependencies: Dependency[] = []
  /** Bindings from CommonJS. They must run before the file's own code, since imports are hoisted. */
  readonly declarations: string[] = []
  readonly #file: string
  readonly #source: Transpiled
  readonly #transpiler: Transpiler
  readonly #context: BuildContext
  readonly #barrels: BarrelSkipper

  constructor(file: string, source: Transpiled, transpiler: Transpiler, context: BuildContext) {
    this.#file = file
    this.#source = source
    this.#transpiler = transpiler
    this.#context = context
    this.#barrels = new BarrelSkipper(context)
  }

  rewrite(): CodePart[] {
    const { code } = this.#source
    const [imports] = /\b(?:import|export)\b/.test(code) ? loadLexer().parse(code) : [[]]
    const edits = imports.flatMap((found) => {
      if (found.type === 'import-meta') return this.#newUrl(found) ?? []
      if (found.type === 'dynamic') return this.#dynamicImport(found) ?? []
      const parts = this.#staticImport(found)
      return parts ? { start: found.importStart, end: found.importEnd, parts } : []
    })
    return applyEdits(code, edits)
  }

  /** The modules behind `require` calls. A package that is not installed throws in the browser, as it may be optional. */
  require(specifiers: Iterable<string>): Map<string, ModuleAddress | undefined> {
    const required = new Map<string, ModuleAddress | undefined>()
    for (const specifier of specifiers) {
      const target = this.#targetOf(specifier, 'require')
      if (typeof target === 'object') {
        required.set(specifier, target)
        this.dependencies.push({ type: 'static', module: target }, { type: 'required', main: target.file })
      } else if (target === 'unresolved' || target === 'url') {
        const { file, line } = this.#placeOf(specifier)
        this.#context.warn(`${file}:${line}: require("${specifier}") will throw, as it is in no package.`)
      } else {
        required.set(specifier, undefined)
      }
    }
    return required
  }

  #staticImport({ specifier, importStart, start }: StaticImport): CodePart[] | undefined {
    const head = this.#source.code.slice(importStart, start - 1)
    const statement = parseImportStatement(head)
    const shortcut = this.#importPastBarrel(specifier, statement)
    if (shortcut) return shortcut

    const target = this.#targetOf(specifier, 'import', statement.bindings.length > 0)
    if (target === 'unresolved') this.#leaveToImportMap(specifier)
    if (target === 'unresolved' || target === 'url') return undefined
    if (target === 'stylesheet') {
      if (statement.bindings.length === 0) return []
      throw this.#needsVite(
        specifier,
        `Write import "${specifier}" without names, name the file *.module.css`,
      )
    }
    if (target !== 'nothing' && target.role !== 'facade') {
      return [head.replaceAll('\n', ' '), this.#use('static', target)]
    }

    if (statement.bindings.some(({ as }) => as === '*')) {
      throw this.#needsVite(specifier, `${specifier} is CommonJS, so list the names in place of export *`)
    }
    const namespace = `__pagewrightImport${this.declarations.length}`
    const standIn = target === 'nothing' ? `const ${namespace} = { default: {} }; ` : ''
    this.declarations.push(standIn + bindFromObject(statement, namespace))
    return target === 'nothing' ? [] : [`import ${namespace} from `, this.#use('static', target)]
  }

  #importPastBarrel(specifier: string, { keyword, bindings }: ImportStatement): CodePart[] | undefined {
    if (bindings.length === 0 || !isBare(specifier) || isUrl(specifier)) return undefined
    const barrel = this.#follow(specifier, 'import')
    if (!barrel) return undefined
    const shortcuts = bindings.flatMap(({ imported, as }) => {
      const origin = this.#barrels.originOf(barrel, imported)
      return origin ? { ...origin, as } : []
    })
    if (shortcuts.length < bindings.length) return undefined
    return shortcuts.flatMap(({ file, name, as }) => [
      `${keyword} { ${name} as ${as} } from `,
      this.#use('static', { file, role: 'script' }),
      ';',
    ])
  }

  #dynamicImport({ specifier, glob, importStart: start, importEnd: end }: DynamicImport): Edit | undefined {
    if (specifier === undefined || glob) return undefined
    const target = this.#targetOf(specifier, 'import')
    // In a package this is usually an optional dependency, on a path that browsers never take.
    if (target === 'unresolved' && !isInPackage(this.#file)) this.#leaveToImportMap(specifier)
    if (target === 'unresolved' || target === 'url') return undefined
    if (typeof target === 'string') return { start, end, parts: ['Promise.resolve({})'] }
    const unwrap = target.role === 'facade' ? '.then((facade) => facade.default)' : ''
    return { start, end, parts: ['import(', this.#use('dynamic', target), `)${unwrap}`] }
  }

  /** `new URL('./x.png', import.meta.url)`, which is also how workers are started. */
  #newUrl(meta: ImportMetaRef): Edit | undefined {
    const { code } = this.#source
    const offset = Math.max(0, meta.start - LONGEST_NEW_URL)
    const literal = NEW_URL_BEFORE.exec(code.slice(offset, meta.start))?.indices?.[2]
    if (!literal || !code.startsWith('.url', meta.end)) return undefined
    const [start, end] = literal
    const { path, suffix } = splitUrl(code.slice(offset + start, offset + end))
    if (isUrl(path) || FOLDER.test(path)) return undefined

    const file = this.#follow(path, 'url')
    if (!file && isInPackage(this.#file)) return undefined
    if (!file) throw this.#context.paths.missing(this.#referenceTo(path, 'url'), this.#context.request)
    const isOnCdn = kindOf(file) === 'script' && !/^\/(?!\/)/.test(this.#context.files.base)
    const url = this.#urlOf(file)
    const parts = [...(isOnCdn ? onPageOrigin(url) : [url]), suffix && ` + ${JSON.stringify(suffix)}`]
    return { start: offset + start - 1, end: offset + end + 1, parts }
  }

  #urlOf(file: string): CodePart {
    const { files, inputs } = this.#context
    const kind = kindOf(file)
    if (kind === 'script') return this.#use('dynamic', { file, role: 'script' })
    if (kind === 'style') return JSON.stringify(publishStylesheet(file, this.#context).url)
    return { builtFile: files.copy(file, inputs.readBytes(file)) }
  }

  #targetOf(specifier: string, via: 'import' | 'require', takesNames = false): Target {
    if (specifier.startsWith('node:')) return 'unresolved'
    if (isUrl(specifier)) return 'url'
    const file = this.#follow(specifier, via)
    if (file === false) return 'nothing'
    if (file === undefined) {
      if (isBare(specifier)) return 'unresolved'
      throw this.#context.paths.missing(this.#referenceTo(specifier, via), this.#context.request)
    }
    if (specifier.includes('?')) throw this.#needsVite(specifier, `Import ${specifier} without the query`)

    if (takesNames && isCssModule(file)) return { file, role: 'class-names' }
    const kind = kindOf(file)
    if (kind === 'style') {
      this.dependencies.push({ type: 'style', file })
      return 'stylesheet'
    }
    if (kind === undefined) return { file, role: typeOf(file) === '.json' ? 'json' : 'asset' }
    if (this.#transpiler.transpile(file, this.#context).format !== 'commonjs') return { file, role: 'script' }
    return { file, role: via === 'require' ? 'loader' : 'facade' }
  }

  #use(type: 'static' | 'dynamic', module: ModuleAddress): CodePart {
    this.dependencies.push({ type, module })
    return { module }
  }

  #leaveToImportMap(specifier: string): void {
    this.dependencies.push({ type: 'unresolved', reference: this.#referenceTo(specifier, 'import') })
  }

  #follow(specifier: string, via: Via): string | false | undefined {
    const { paths, request, inputs, required } = this.#context
    const reference = this.#referenceTo(specifier, via)
    const file = paths.follow(reference, request, inputs)
    if (!file || via !== 'import' || !isBare(specifier)) return file
    const main = paths.follow({ ...reference, via: 'main' }, request, inputs)
    if (!main || main === file) return file
    if (required?.has(main)) return main
    this.dependencies.push({ type: 'passed-over', main })
    return file
  }

  #referenceTo(specifier: string, via: Via): Reference {
    return { specifier, via, from: this.#file, line: this.#lineOf(specifier) }
  }

  #placeOf(specifier: string): Place {
    return { file: this.#context.paths.sourceOf(this.#file), line: this.#lineOf(specifier) }
  }

  /** Transpiling moves lines, and production has no map, so the specifier is looked up in the original. */
  #lineOf(specifier: string): number | undefined {
    const { original } = this.#source
    const spellings = [`'${specifier}'`, `"${specifier}"`, specifier]
    const index = spellings.map((text) => original.indexOf(text)).find((at) => at !== -1)
    return index === undefined ? undefined : lineAt(original, index)
  }

  #needsVite(specifier: string, advice: string): AssetBuildError {
    const { request } = this.#context
    const place = this.#placeOf(specifier)
    const message = cannotBuild(request, place, `${advice}, or use Vite.`)
    return new AssetBuildError(2221, message, detailsOf(request, place))
  }
}
