import type { AnyNode, Program } from 'acorn'
import type { Loader } from 'esbuild'
import { lineAt } from '../describe-asset.ts'
import { loadAcorn, loadEsbuild } from '../tools/load-tools.ts'
import { hoistedIn, lexicalNamesOf, namesIn } from './declared-names.ts'
import { findNameUses, isFunction, type NameUses } from './name-uses.ts'

/** A name at the top level of a script. `var` is one without a value, or whose value builds on the earlier one. */
export interface Declaration {
  readonly kind: 'lexical' | 'function' | 'value' | 'var'
  /** For a function, its code without white space. */
  readonly code?: string
}

/** What the text of one script tells about its globals. */
export interface ScriptFacts extends NameUses {
  /** Whether it parses only as a module. */
  readonly isModule: boolean
  readonly hasExports: boolean
  readonly imports: readonly string[]
  readonly declares: ReadonlyMap<string, Declaration>
  /** The line of the source that declares a name, or else the first that has it. */
  lineOf(name: string): number
}

/** Undefined for code that does not parse: the build reports that. */
export function readScriptFacts(text: string, loader: Loader = 'js'): ScriptFacts | undefined {
  try {
    const code =
      loader === 'js' ? text : loadEsbuild().transformSync(text, { loader, logLevel: 'silent' }).code
    const program = parse(code)
    const statements: readonly AnyNode[] = program.body
    return {
      ...findNameUses(program),
      isModule: program.sourceType === 'module',
      hasExports: statements.some(({ type }) => type.startsWith('Export')),
      imports: statements.flatMap((node) =>
        node.type === 'ImportDeclaration' ? String(node.source.value) : [],
      ),
      declares: new Map(statements.flatMap((statement) => declarationsOf(statement, code))),
      lineOf: lineFinder(text),
    }
  } catch {
    return undefined
  }
}

function parse(code: string): Program {
  try {
    return loadAcorn().parse(code, { ecmaVersion: 'latest' })
  } catch {
    return loadAcorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module' })
  }
}

function declarationsOf(statement: AnyNode, code: string): [string, Declaration][] {
  const asFunction = ({ start, end }: AnyNode): Declaration => ({
    kind: 'function',
    code: code.slice(start, end).replace(/\s/g, ''),
  })
  const found = lexicalNamesOf(statement).map((name): [string, Declaration] => [name, { kind: 'lexical' }])
  if (statement.type === 'FunctionDeclaration' && statement.id)
    return [[statement.id.name, asFunction(statement)]]
  // A function in a block is left out: it gives way to a constant, and is mostly a guarded polyfill.
  for (const node of hoistedIn(statement)) {
    if (node.type !== 'VariableDeclaration') continue
    for (const { id, init } of node.declarations) {
      for (const name of namesIn(id)) {
        const replaces =
          init &&
          node === statement &&
          !code
            .slice(init.start, init.end)
            .split(/[^\w$]+/)
            .includes(name)
        found.push([
          name,
          node === statement && isFunction(init) ? asFunction(init) : { kind: replaces ? 'value' : 'var' },
        ])
      }
    }
  }
  return found
}

/** By the text, because the positions of compiled TypeScript are not those of its source. */
function lineFinder(text: string): (name: string) => number {
  return (name) => {
    const word = String.raw`(?<![\w$])${name.replace(/[^\w]/g, (sign) => `[${sign}]`)}(?![\w$])`
    const declared = String.raw`(?:const|let|var|class|enum|function\*?)\s+${word}`
    const indexes = [`^(?:async )?${declared}`, declared, word].map((pattern) =>
      text.search(new RegExp(pattern, 'm')),
    )
    return lineAt(text, indexes.find((index) => index !== -1) ?? 0)
  }
}
