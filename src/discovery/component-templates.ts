import { basename, dirname, sep } from 'node:path'
import { readText } from '../base/text/index.ts'

/** `<my:atom.card`, `{my:atom.card(` and `-> my:atom.card(`, with any prefix but Fluid's own. */
const CALL = /<(?!f:)[\w.]+:([\w.]+)(?=[\s/>])|(?:\{|->|\|)\s*(?!f:)[\w.]+:([\w.]+)\(/g

/** Fluid looks for `<my:card>` under a capital, so `mail/mail.html` is no component, and `mail.ts` stays private. */
export function isNamedLikeComponent(template: string): boolean {
  return /^[A-Z].*\.html$/.test(basename(template))
}

/** Tells Fluid components from other templates, without knowing the engine's options. */
export class ComponentTemplates {
  readonly #templates: readonly string[]
  #calledFiles: string[] | undefined

  constructor(templates: readonly string[]) {
    this.#templates = templates
  }

  /** `Card/Card.html` is a component by its folder. A lone `Card.html` is one if a template calls it. */
  includes(template: string): boolean {
    if (basename(template, '.html') === basename(dirname(template))) return true
    this.#calledFiles ??= [...new Set(this.#templates.flatMap(namesCalledIn))].map(fileEnding)
    return this.#calledFiles.some((ending) => template.endsWith(ending))
  }
}

function namesCalledIn(template: string): string[] {
  const calls = readText(template).matchAll(CALL)
  return Array.from(calls, ([, tag, inline]) => tag ?? inline ?? '')
}

/** `atom.iconButton` is in `…/Atom/IconButton.html`. */
function fileEnding(name: string): string {
  const parts = name.split('.').map((part) => part.charAt(0).toUpperCase() + part.slice(1))
  return `${sep}${parts.join(sep)}.html`
}
