import { basename } from 'node:path'
import { type Setting, splitPath } from '../languages/typoscript/index.ts'
import { type Assignment, INCLUDE_LISTS, optionsByInclude, usesOfAssignment } from './scanners/typoscript.ts'
import type { Use } from './use.ts'

type Path = readonly string[]

const CONSTANT = /\{\$([^{}]+)\}/
// Copies can name each other, and each constant multiplies the spellings of a path.
const MAX_COPIES_FOLLOWED = 100
const MAX_SPELLINGS = 100
const MAX_CONSTANTS_IN_A_VALUE = 10

/** Whether a file is worth parsing for constants and copies. Most `.txt` files are no TypoScript. */
export function isTypoScriptFile(file: string): boolean {
  return /\.typoscript$|(?:constants|setup)\.txt$/i.test(basename(file))
}

/**
 * The includes that come from constants and copies, by file. Which files a site loads, in which order and under which
 * conditions, is not known here. So every value that any file gives counts, and each such use is optional.
 */
export function findIndirectUses(
  files: ReadonlyMap<string, readonly Setting[]>,
  siteSettings: readonly Setting[],
): [file: string, use: Use][] {
  const index = new SettingIndex([...files.values(), siteSettings].flat())
  const found = [...files].flatMap(([file, settings]) =>
    settings
      .filter(({ path }) => path.some((key) => INCLUDE_LISTS.has(key) || key === 'shortcutIcon'))
      .flatMap((setting) => {
        const isIndirect = 'source' in setting || CONSTANT.test(setting.value)
        const assignments = 'source' in setting ? index.copiedBy(setting) : [setting]
        return assignments.map((assignment) => ({ file, assignment, isIndirect }))
      }),
  )
  const options = optionsByInclude(found.map(({ assignment }) => assignment))
  return found
    .filter(({ isIndirect }) => isIndirect)
    .flatMap(({ file, assignment }) =>
      index
        .spellingsOf(assignment.value)
        .flatMap((value) => usesOfAssignment({ ...assignment, value }, options))
        .map((use): [string, Use] => [file, { ...use, optional: true }]),
    )
}

class SettingIndex {
  /** By the first key of their path. */
  readonly #settings = new Map<string | undefined, Setting[]>()

  constructor(settings: readonly Setting[]) {
    for (const setting of settings) {
      const group = this.#settings.get(setting.path[0]) ?? []
      this.#settings.set(setting.path[0], group)
      group.push(setting)
    }
  }

  /** What a copy may bring along, under the paths that it then has. */
  copiedBy({ path, source }: { path: Path; source: Path }): Assignment[] {
    return this.#assignmentsAt(source, new Set()).map((found) => ({
      ...found,
      path: [...path, ...found.path],
    }))
  }

  /** The texts that a value can become. None if one of its constants is set nowhere. */
  spellingsOf(value: string): string[] {
    const parts = value.split(CONSTANT)
    if (parts.length > 2 * MAX_CONSTANTS_IN_A_VALUE + 1) return []
    let spellings = ['']
    for (const [index, part] of parts.entries()) {
      const endings = index % 2 === 0 ? [part] : this.#valuesOfConstant(part)
      spellings = spellings
        .flatMap((start) => endings.map((ending) => start + ending))
        .slice(0, MAX_SPELLINGS)
    }
    return spellings
  }

  #valuesOfConstant(names: string): string[] {
    const assignments = names
      .split(' ?? $')
      .flatMap((name) => this.#assignmentsAt(splitPath(name), new Set()))
    return [...new Set(assignments.filter(({ path }) => path.length === 0).map(({ value }) => value))]
  }

  /** The assignments at and below a path, with paths that start there. */
  #assignmentsAt(wanted: Path, followed: Set<Setting>): Assignment[] {
    return (this.#settings.get(wanted[0]) ?? []).flatMap((setting) => {
      const { path } = setting
      if (!path.every((key, index) => index >= wanted.length || key === wanted[index])) return []
      const below = path.slice(wanted.length)
      if ('value' in setting) return path.length < wanted.length ? [] : { ...setting, path: below }
      if (followed.has(setting) || followed.size >= MAX_COPIES_FOLLOWED) return []
      const copied = this.#assignmentsAt(
        [...setting.source, ...wanted.slice(path.length)],
        followed.add(setting),
      )
      return copied.map((found) => ({ ...found, path: [...below, ...found.path] }))
    })
  }
}
