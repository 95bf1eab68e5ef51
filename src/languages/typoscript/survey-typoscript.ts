import { absoluteFolders } from '../../base/configuration/index.ts'
import { toBool } from '../php/index.ts'
import { type FlatConstants, flattenConstants, substituteConstants } from './building/constants.ts'
import { TreeBuilder } from './building/tree-builder.ts'
import { checkProgram } from './check-typoscript.ts'
import { parseExpression } from './conditions/parse-expression.ts'
import { listOf, type TypoScriptOptions } from './load-typoscript.ts'
import { type Program, ProgramReader } from './loading/program-reader.ts'
import { SourceFiles } from './loading/source-files.ts'
import type { Problem, Report } from './problem.ts'
import type { Change } from './syntax/statement.ts'
import type { TypoScriptTree } from './tree.ts'

/** What a setup can become, without a request to decide its conditions. */
export interface TypoScriptSurvey {
  readonly files: readonly string[]
  /** Bad lines, imports, modifiers and conditions. */
  readonly problems: readonly Problem[]
  /** What goes wrong whatever the conditions, such as a copy without a source. */
  readonly slips: readonly Problem[]
  /** The setup with all branches applied. No request sees it, but it has whatever is set anywhere. */
  readonly everything: TypoScriptTree
  /** The setup when no condition holds, and then when each holds alone. */
  setups(): Iterable<TypoScriptTree>
}

/** The conditions that hold, by their text. */
type Choice = ReadonlySet<string> | 'both branches'

const IGNORE: Report = () => {}

/** Reads a site's whole TypoScript for `pagewright check`. */
export function surveyTypoScript(options: Omit<TypoScriptOptions, 'logger' | 'mode'>): TypoScriptSurvey {
  const problems: Problem[] = []
  const slips: Problem[] = []
  const report: Report = (message, position) => problems.push({ ...position, message })
  const reader = new ProgramReader(absoluteFolders(options), new SourceFiles(), report)
  const constants = reader.read(listOf(options.constants), 'constants')
  const setup = reader.read(listOf(options.setup), 'setup')
  checkProgram([...constants, ...setup], report)

  const setupFor = (choice: Choice, onSlip: Report): TypoScriptTree => {
    const flat = flattenConstants(build(constants, choice, new Map(), onSlip))
    return build(setup, choice, flat, onSlip)
  }
  return {
    files: reader.filesRead,
    problems,
    slips,
    everything: setupFor('both branches', (message, position) => slips.push({ ...position, message })),
    *setups() {
      const choices = [[], ...choicesIn([...constants, ...setup], [])]
      for (const choice of new Map(choices.map((one) => [one.join('\n'), one])).values()) {
        yield setupFor(new Set(choice), IGNORE)
      }
    },
  }
}

/** Each condition, with those that must hold for it to be asked. */
function* choicesIn(program: Program, around: readonly string[]): Generator<string[]> {
  for (const part of program) {
    if (part.type !== 'condition') continue
    const choice = [...around, part.expression]
    yield choice
    yield* choicesIn(part.whenTrue, choice)
    yield* choicesIn(part.whenFalse, around)
  }
}

function build(program: Program, choice: Choice, constants: FlatConstants, report: Report): TypoScriptTree {
  const builder = new TreeBuilder(constants, report)
  for (const change of changesOf(program, choice, constants)) builder.apply(change)
  return builder.build()
}

function* changesOf(program: Program, choice: Choice, constants: FlatConstants): Generator<Change> {
  for (const part of program) {
    if (part.type === 'changes') {
      yield* part.changes
      continue
    }
    const { expression, whenTrue, whenFalse } = part
    const verdict = fixedVerdict(substituteConstants(expression, constants))
    if (verdict === undefined && choice === 'both branches') {
      for (const change of changesOf([...whenFalse, ...whenTrue], choice, constants)) {
        if (change.type !== 'unset') yield change
      }
    } else {
      const holds = verdict ?? (choice !== 'both branches' && choice.has(expression))
      yield* changesOf(holds ? whenTrue : whenFalse, choice, constants)
    }
  }
}

/** A switch such as `[{$search.enable} == 1]` needs no request. Any other condition fails without one. */
function fixedVerdict(expression: string): boolean | undefined {
  try {
    return toBool(parseExpression(expression)({}))
  } catch {
    return undefined
  }
}
