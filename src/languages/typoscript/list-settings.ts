import { LimitError } from '../../base/errors/index.ts'
import { parseStatements } from './syntax/parse-statements.ts'
import type { Statement } from './syntax/statement.ts'

/** A line that gives a key a value, or copies another key to it. Paths are absolute. */
export type Setting = {
  readonly path: readonly string[]
  readonly line: number
  readonly isConditional: boolean
} & ({ readonly value: string } | { readonly source: readonly string[] })

/**
 * What one text sets, in every branch, for tools that search TypoScript without running it. Constants stay as
 * written, imports are not followed, and nothing is reported: a text that breaks a limit sets nothing.
 */
export function listSettings(text: string): Setting[] {
  try {
    return settingsIn(
      parseStatements(text, '', () => {}),
      false,
    )
  } catch (error) {
    if (error instanceof LimitError) return []
    throw error
  }
}

function settingsIn(statements: readonly Statement[], isConditional: boolean): Setting[] {
  return statements.flatMap((statement): Setting | Setting[] => {
    if (statement.type === 'condition')
      return settingsIn([...statement.whenTrue, ...statement.whenFalse], true)
    if (statement.type !== 'assign' && statement.type !== 'copy') return []
    const place = { path: statement.path, line: statement.position.line, isConditional }
    return statement.type === 'copy'
      ? { ...place, source: statement.source }
      : { ...place, value: statement.value }
  })
}
