import { LRUCache } from 'lru-cache'
import { type FlatConstants, flattenConstants } from '../building/constants.ts'
import { TreeBuilder } from '../building/tree-builder.ts'
import type { ConditionContext } from '../conditions/context.ts'
import { Judge } from '../conditions/judge.ts'
import type { Report } from '../problem.ts'
import type { Change } from '../syntax/statement.ts'
import type { TypoScriptTree } from '../tree.ts'
import type { Program } from './program-reader.ts'

/** The TypoScript that holds for one request. Requests with the same verdicts get the same object. */
export interface ResolvedTypoScript {
  readonly setup: TypoScriptTree
  readonly constants: TypoScriptTree
  readonly flatConstants: FlatConstants
  /** How each condition came out, such as `1/001`: those of the constants, then those of the setup. */
  readonly verdicts: string
  /** Changes whenever the text of a source does. With `verdicts`, it identifies the trees in a cache key. */
  readonly revision: string
}

export interface Programs {
  readonly setup: Program
  readonly constants: Program
  readonly revision: string
}

interface Constants {
  readonly tree: TypoScriptTree
  readonly flat: FlatConstants
  readonly judge: Judge
}

/** The way through a program that its conditions chose. */
interface Way {
  verdicts: string
  readonly runs: (readonly Change[])[]
}

const MAX_VARIANTS = 64

/** Builds a tree once for each set of verdicts. */
export class Variants {
  readonly #programs: Programs
  readonly #report: Report
  readonly #constantsJudge: Judge
  readonly #constants = new LRUCache<string, Constants>({ max: MAX_VARIANTS })
  readonly #resolved = new LRUCache<string, ResolvedTypoScript>({ max: MAX_VARIANTS })

  constructor(programs: Programs, report: Report) {
    this.#programs = programs
    this.#report = report
    this.#constantsJudge = new Judge(new Map(), report)
  }

  resolve(context: ConditionContext): ResolvedTypoScript {
    const constantsWay = follow(this.#programs.constants, this.#constantsJudge, context)
    const constants = this.#constantsFor(constantsWay)
    const way = follow(this.#programs.setup, constants.judge, context)
    const verdicts = `${constantsWay.verdicts}/${way.verdicts}`
    const known = this.#resolved.get(verdicts)
    if (known) return known

    const resolved = {
      setup: this.#build(way, constants.flat),
      constants: constants.tree,
      flatConstants: constants.flat,
      verdicts,
      revision: this.#programs.revision,
    }
    this.#resolved.set(verdicts, resolved)
    return resolved
  }

  #constantsFor(way: Way): Constants {
    const known = this.#constants.get(way.verdicts)
    if (known) return known
    const tree = this.#build(way, new Map())
    const flat = flattenConstants(tree)
    const constants = { tree, flat, judge: new Judge(flat, this.#report) }
    this.#constants.set(way.verdicts, constants)
    return constants
  }

  #build({ runs }: Way, constants: FlatConstants): TypoScriptTree {
    const builder = new TreeBuilder(constants, this.#report)
    for (const change of runs.flat()) builder.apply(change)
    return builder.build()
  }
}

function follow(
  program: Program,
  judge: Judge,
  context: ConditionContext,
  way: Way = { verdicts: '', runs: [] },
): Way {
  for (const part of program) {
    if (part.type === 'changes') {
      way.runs.push(part.changes)
    } else {
      const holds = judge.holds(part, context)
      way.verdicts += holds ? '1' : '0'
      follow(holds ? part.whenTrue : part.whenFalse, judge, context, way)
    }
  }
  return way
}
