import { join } from 'node:path'
import { didYouMean, TemplateNotFoundError, TemplateSyntaxError } from '../../../base/errors/index.ts'
import type { ViewHelper } from '../contract/view-helper.ts'
import type { FluidSettings } from '../options.ts'
import { CONTENT_NAMESPACE } from '../parser/directives.ts'
import { canonicalName } from '../parser/parse-template.ts'
import type { CallNode } from '../parser/syntax-tree.ts'
import { listTemplates, type TemplateFiles } from './template-files.ts'

const BUILT_IN = ['TYPO3Fluid\\Fluid\\ViewHelpers', 'TYPO3\\CMS\\Fluid\\ViewHelpers']

type Found = { name: string; helper: ViewHelper } | { name: string; file: string }

/** Finds the ViewHelper or component that a tag names. */
export class Namespaces {
  readonly prefixes: ReadonlySet<string>
  readonly #settings: FluidSettings
  readonly #files: TemplateFiles

  constructor(settings: FluidSettings, files: TemplateFiles) {
    this.prefixes = new Set([...settings.namespaces.keys(), ...settings.components.keys()])
    this.#settings = settings
    this.#files = files
  }

  /** `declaredAs` is the PHP namespace that the template gives the call's prefix. */
  find(call: CallNode, declaredAs: string | undefined): Found {
    const prefix = this.#registeredAs(call.prefix, declaredAs)
    const name = canonicalName(call.name)
    const helpers = this.#settings.namespaces.get(prefix)
    const helper = helpers?.get(name)
    if (helper !== undefined) return { name: `${prefix}:${name}`, helper }

    const written = `${call.prefix}:${name}`
    const folders = this.#settings.components.get(prefix) ?? []
    const searched = folders.toReversed().flatMap((folder) => componentFiles(folder, name))
    const file = this.#files.first(searched)
    if (file !== undefined) return { name: written, file }

    const known = [...(helpers?.keys() ?? []), ...listTemplates(folders, '.html').map(componentName)]
    const hint = didYouMean(name, known).replace('mean ', `mean ${call.prefix}:`)
    if (searched.length > 0) {
      const message = `The component ${written} was not found.${hint} Searched:\n  ${searched.join('\n  ')}`
      throw new TemplateNotFoundError(7303, message, { name: written, searched })
    }
    const php = prefix === declaredAs ? ` It stands for PHP code in ${declaredAs}.` : ''
    const advice = hint || `${php} Register it in namespaces.${call.prefix} with defineViewHelper().`
    throw new TemplateSyntaxError(7304, `The ViewHelper ${written} is unknown.${advice}`, { name: written })
  }

  #registeredAs(prefix: string, declaredAs: string | undefined): string {
    if (this.prefixes.has(prefix)) return prefix
    if (declaredAs === undefined) return prefix === 'ce' ? CONTENT_NAMESPACE : prefix
    return BUILT_IN.includes(declaredAs) ? 'f' : declaredAs
  }
}

/** `atom.iconButton` is Atom/IconButton/IconButton.html, or else Atom/IconButton.html. */
function componentFiles(folder: string, name: string): string[] {
  const parts = name.split('.').map((part) => part.charAt(0).toUpperCase() + part.slice(1))
  const path = join(folder, parts.join('/'))
  return parts.includes('') ? [] : [join(path, `${parts.at(-1)}.html`), `${path}.html`]
}

function componentName(path: string): string {
  const parts = path.split('/')
  return canonicalName((parts.at(-1) === parts.at(-2) ? parts.slice(0, -1) : parts).join('.'))
}
