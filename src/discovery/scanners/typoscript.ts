import { listSettings, type Setting } from '../../languages/typoscript/index.ts'
import type { SourceKind } from '../../pipeline/index.ts'
import { usesOf } from '../expressions/declarations.ts'
import type { Expression, Token } from '../expressions/token.ts'
import type { Use } from '../use.ts'

export type Assignment = Extract<Setting, { value: string }>

export const INCLUDE_LISTS: ReadonlyMap<string | undefined, SourceKind> = new Map([
  ['includeCSS', 'style'],
  ['includeCSSLibs', 'style'],
  ['includeJS', 'script'],
  ['includeJSLibs', 'script'],
  ['includeJSFooter', 'script'],
  ['includeJSFooterlibs', 'script'],
] as const)

/** The includes whose paths are written out. Those from constants and copies need the other files too. */
export function scanTypoScript(text: string): Use[] {
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)]
  const assignments = listSettings(text).filter((setting) => 'value' in setting)
  const options = optionsByInclude(assignments)
  return assignments.flatMap((assignment) =>
    usesOfAssignment(assignment, options, lineStarts[assignment.line - 1]),
  )
}

export function usesOfAssignment(
  { path, value }: Assignment,
  options: ReadonlyMap<string, Map<string, Expression>>,
  offset = 0,
): Use[] {
  const kind = path.length > 1 && path.at(-1) === 'shortcutIcon' ? 'file' : INCLUDE_LISTS.get(path.at(-2))
  if (kind === undefined) return []
  const fields = options.get(path.join('.')) ?? new Map()
  const source = [tokenOf(value, true)]
  return usesOf({ kind, source, options: { fields, isOpen: false }, offset, relativeTo: 'root' })
}

/** The properties of each include, such as `external`. One that a condition sets may or may not hold. */
export function optionsByInclude(assignments: readonly Assignment[]): Map<string, Map<string, Expression>> {
  const options = new Map<string, Map<string, Expression>>()
  for (const { path, value, isConditional } of assignments) {
    if (!INCLUDE_LISTS.has(path.at(-3))) continue
    const owner = path.slice(0, -1).join('.')
    const name = path.at(-1) ?? ''
    const token = tokenOf(value, !isConditional || name === 'type')
    options.set(owner, (options.get(owner) ?? new Map()).set(name, [token]))
  }
  return options
}

function tokenOf(value: string, isCertain: boolean): Token {
  return { type: isCertain && !value.includes('{$') ? 'string' : 'opaque', value: value.trim(), offset: 0 }
}
