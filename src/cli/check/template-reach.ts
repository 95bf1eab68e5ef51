import { parse } from 'node:path'
import { readText } from '../../base/text/index.ts'
import type { SourcePaths } from '../../pipeline/index.ts'

/** Code, TypoScript and layouts add to pages that they do not name, and a component is called in many ways. */
const SHARED = /(?:^|\/)_?(?:layouts?|components?)[/.]|\.(?:[cm]?[jt]sx?|typoscript|tsconfig|txt)$/i
/** A server names every page that it renders, which does not make them one. */
const CODE = /\.[cm]?[jt]sx?$/
/** How the engines name another template, to the end of that line or tag. */
const REFERENCE = /(?:\b(?:include|extends|import|render|partial|layout)|\{\{~?#?>|<(?!f:)\w+:)[^\n>]*/gi

/** Guesses from their text which templates can be part of one page. */
export class TemplateReach {
  readonly #templates: readonly string[]
  readonly #paths: SourcePaths
  readonly #users = new Map<string, ReadonlySet<string>>()
  #named: ReadonlyMap<string, ReadonlySet<string>> | undefined

  constructor(templates: readonly string[], paths: SourcePaths) {
    this.#templates = templates
    this.#paths = paths
  }

  canMeet(a: string, b: string): boolean {
    const [ofA, ofB] = [this.#usersOf(a), this.#usersOf(b)]
    const isShared = (template: string): boolean => SHARED.test(this.#paths.sourceOf(template))
    return [...ofA, ...ofB].some(isShared) || [...ofA].some((user) => ofB.has(user))
  }

  /** The template, and those that include it, directly or not. */
  #usersOf(template: string): ReadonlySet<string> {
    const known = this.#users.get(template)
    if (known) return known
    this.#named ??= new Map(
      this.#templates.filter((file) => !CODE.test(file)).map((file) => [file, namesIn(file)]),
    )
    const users = new Set([template])
    for (const user of users) {
      const name = parse(user).name.toLowerCase()
      for (const [other, names] of this.#named) if (names.has(name)) users.add(other)
    }
    this.#users.set(template, users)
    return users
  }
}

function namesIn(template: string): Set<string> {
  const references = readText(template).match(REFERENCE) ?? []
  return new Set(references.flatMap((reference) => reference.toLowerCase().split(/[^\w-]+/)))
}
