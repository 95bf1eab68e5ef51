import { absoluteFolders } from '../../base/configuration/index.ts'
import { LimitError } from '../../base/errors/index.ts'
import { describeUnknownModifier, isModifier } from './building/modifiers.ts'
import { describeFailure } from './conditions/judge.ts'
import { parseExpression } from './conditions/parse-expression.ts'
import type { TypoScriptOptions } from './load-typoscript.ts'
import { type Program, ProgramReader, type TypoScriptSource } from './loading/program-reader.ts'
import { SourceFiles } from './loading/source-files.ts'
import type { Problem, Report } from './problem.ts'
import type { Condition } from './syntax/statement.ts'

/**
 * The problems of one source and of what it imports, in every branch: syntax, imports, modifiers and conditions.
 * What depends on other files, such as constants and the sources of copies, is not judged.
 *
 * @example
 * for (const { file, line, message } of checkTypoScript({ file: 'setup.typoscript' }, { root })) log(file, line, message)
 */
export function checkTypoScript(
  source: TypoScriptSource,
  options: Pick<TypoScriptOptions, 'root' | 'extensions'> = {},
): Problem[] {
  const problems = new Map<string, Problem>()
  const report: Report = (message, { file, line }) => {
    problems.set(`${file}:${line}:${message}`, { file, line, message })
  }
  try {
    checkProgram(
      new ProgramReader(absoluteFolders(options), new SourceFiles(), report).read([source], 'setup'),
      report,
    )
  } catch (error) {
    if (!(error instanceof LimitError)) throw error
    report(error.message, { file: String(error.details.file), line: Number(error.details.line) })
  }
  return [...problems.values()].sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line)
}

export function checkProgram(program: Program, report: Report): void {
  for (const part of program) {
    if (part.type === 'condition') {
      checkCondition(part, report)
      checkProgram([...part.whenTrue, ...part.whenFalse], report)
      continue
    }
    for (const change of part.changes) {
      if (change.type === 'modify' && !isModifier(change.name)) {
        report(describeUnknownModifier(change.name), change.position)
      }
    }
  }
}

function checkCondition({ expression, position }: Condition<unknown>, report: Report): void {
  try {
    // A number can stand wherever a constant usually does: alone, in a list or inside quotes.
    parseExpression(expression.replace(/\{\$[^{}]+\}/g, '0'))
  } catch (error) {
    report(describeFailure(expression, error), position)
  }
}
