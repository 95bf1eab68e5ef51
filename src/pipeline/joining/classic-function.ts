import type { AnyNode, Program, VariableDeclaration } from 'acorn'
import { hoistedIn, lexicalNamesOf, namesIn, namesOf } from '../globals/declared-names.ts'
import { applyEdits, type Edit } from '../scripts/code-edits.ts'
import { loadAcorn } from '../tools/load-tools.ts'
import { SHARE } from './join-scripts.ts'
import { isWindowName } from './window-names.ts'

/** These depend on having a tag, or on the true top level. */
const NEEDS_OWN_TAG = /\bcurrentScript\b|\beval\(|\.write(?:ln)?\(|getElementsByTagName\(.script/

/**
 * A classic script as a function whose top-level names are still global, or undefined if it cannot be one. Each `var`
 * and function becomes a property of the window. Classes, constants and `let` stay inside, and the window gets accessors.
 */
export function classicAsFunction(code: string): string | undefined {
  const program = NEEDS_OWN_TAG.test(code) ? undefined : parse(code)
  if (program === undefined || program.body.flatMap(lexicalNamesOf).some(isWindowName)) return undefined
  const edits: Edit[] = []
  const hoisted: string[] = []
  const functions: string[] = []
  for (const statement of program.body) {
    if (statement.type === 'FunctionDeclaration') {
      // Without a name of its own, every call goes through the window and finds what a later script put there.
      const { start, end, id } = statement
      functions.push(
        `${SHARE}("${id.name}",true);${id.name}=${code.slice(start, id.start)}${code.slice(id.end, end)};`,
      )
      edits.push({ start, end, parts: [';'] })
      continue
    }
    edits.push(...shareLexicalNames(statement))
    for (const node of hoistedIn(statement)) {
      if (node.type !== 'VariableDeclaration' || !hasPlainNames(node)) return undefined
      hoisted.push(...namesOf(node).map((name) => `${SHARE}("${name}");`))
      edits.push({ start: node.start, end: node.start + 'var'.length, parts: [' '] })
    }
  }
  // After "use strict", which must stay first.
  const start = program.body.find((statement) => !('directive' in statement))?.start ?? code.length
  const first = [...new Set(hoisted), ...functions]
  if (first.length > 0) edits.unshift({ start, end: start, parts: [';', ...first] })
  return `function(${SHARE}){${applyEdits(code, edits).join('')}\n}`
}

function parse(code: string): Program | undefined {
  try {
    return loadAcorn().parse(code, { ecmaVersion: 'latest', allowHashBang: false })
  } catch {
    return undefined
  }
}

/** Each right after its declaration: `const app = window.app || {}` must not read itself, and the next one may. */
function shareLexicalNames(statement: AnyNode): Edit[] {
  const share = (names: readonly string[], isWritable: boolean): string =>
    names.map((name) => `;${SHARE}(${accessors(name, isWritable)});`).join('')
  const { end } = statement
  if (statement.type === 'ClassDeclaration')
    return [{ start: end, end, parts: [share(lexicalNamesOf(statement), true)] }]
  if (statement.type !== 'VariableDeclaration' || statement.kind === 'var') return []
  const { declarations, kind } = statement
  return declarations.map((declaration, index) => {
    const next = declarations[index + 1]
    const parts = [share(namesIn(declaration.id), kind === 'let') || ';', next ? `${kind} ` : '']
    return { start: declaration.end, end: next?.start ?? end, parts }
  })
}

function accessors(name: string, isWritable: boolean): string {
  return `"${name}",function(){return ${name}}${isWritable ? `,function(__pw){${name}=__pw}` : ''}`
}

/** Without its `var`, a statement that starts with a pattern would be read as a block. */
function hasPlainNames({ declarations }: VariableDeclaration): boolean {
  return declarations.every(({ id }) => id.type === 'Identifier')
}
