import { ConfigurationError, LimitError } from '../../../base/errors/index.ts'
import { describePosition, type Report } from '../problem.ts'
import { splitPath } from '../syntax/key-path.ts'
import { parseStatements } from '../syntax/parse-statements.ts'
import type { Change, Condition, Import, Statement } from '../syntax/statement.ts'
import { type Homes, ImportPaths } from './import-paths.ts'
import type { SourceFiles } from './source-files.ts'

/**
 * TypoScript as `{ text }`, whose `name` stands for the file in messages, or as `{ file }`: a file, a folder or a
 * pattern, under the root or in an extension. `{ values }` sets each path to a text, as it is.
 */
export type TypoScriptSource =
  | { readonly text: string; readonly name?: string | undefined }
  | { readonly file: string }
  | { readonly values: Readonly<Record<string, string>>; readonly name?: string | undefined }

/** Statements with their imports worked in. Runs of changes are grouped, so a request walks only the conditions. */
export type Program = Part[]
export type Part = { readonly type: 'changes'; readonly changes: Change[] } | Condition<Part>

const MAX_IMPORT_DEPTH = 50
const MAX_IMPORTS = 10_000

/** Reads sources and everything that they import, under any condition. */
export class ProgramReader {
  readonly #homes: Homes
  readonly #files: SourceFiles
  readonly #paths: ImportPaths
  readonly #report: Report
  readonly #parsed = new Map<string, readonly Statement[]>()
  #imports = 0

  constructor(homes: Homes, files: SourceFiles, report: Report) {
    this.#homes = homes
    this.#files = files
    this.#paths = new ImportPaths(homes, files)
    this.#report = report
  }

  get filesRead(): string[] {
    return [...this.#parsed.keys()]
  }

  read(sources: readonly TypoScriptSource[], defaultName: string): Program {
    const program: Program = []
    this.#files.note(defaultName)
    for (const source of sources) {
      if ('file' in source) {
        for (const file of this.#entryFiles(source.file)) this.#add(this.#statementsOf(file), program, [file])
      } else if ('values' in source) {
        this.#files.note(JSON.stringify(source.values))
        this.#add(assignmentsOf(source.values, source.name ?? defaultName), program, [])
      } else {
        const text = this.#files.note(source.text)
        this.#add(parseStatements(text, source.name ?? defaultName, this.#report), program, [])
      }
    }
    return program
  }

  #entryFiles(path: string): string[] {
    const found = this.#paths.findEntry(path)
    if ('files' in found) return found.files
    throw new ConfigurationError(1511, `TypoScript not found: ${found.problem}`, { file: path })
  }

  #statementsOf(file: string): readonly Statement[] {
    const statements =
      this.#parsed.get(file) ??
      parseStatements(this.#files.read(file), this.#paths.nameOf(file), this.#report)
    this.#parsed.set(file, statements)
    return statements
  }

  /** `chain` holds the files that led here, the current one last. */
  #add(statements: readonly Statement[], program: Program, chain: readonly string[]): Program {
    for (const statement of statements) {
      const last = program.at(-1)
      if (statement.type === 'import') this.#addImport(statement, program, chain)
      else if (statement.type === 'condition') {
        const whenTrue = this.#add(statement.whenTrue, [], chain)
        program.push({ ...statement, whenTrue, whenFalse: this.#add(statement.whenFalse, [], chain) })
      } else if (last?.type === 'changes') last.changes.push(statement)
      else program.push({ type: 'changes', changes: [statement] })
    }
    return program
  }

  #addImport(statement: Import, program: Program, chain: readonly string[]): void {
    const { target, reach } = statement
    const paths = reach ? new ImportPaths({ ...this.#homes, ...reach }, this.#files) : this.#paths
    const found = paths.findImport(target, chain.at(-1))
    if ('problem' in found) {
      this.#report(`Nothing is imported: ${found.problem}`, statement.position)
      return
    }
    for (const file of found.files) {
      this.#checkLimits(statement, file, chain)
      this.#add(this.#statementsOf(file), program, [...chain, file])
    }
  }

  #checkLimits({ position }: Import, file: string, chain: readonly string[]): void {
    const where = describePosition(position)
    if (chain.includes(file) || chain.length >= MAX_IMPORT_DEPTH) {
      const way = [...chain, file].map((link) => this.#paths.nameOf(link)).join(' -> ')
      throw new LimitError(
        1503,
        `TypoScript imports may not form a loop or nest more than ${MAX_IMPORT_DEPTH} deep: ${way} (${where}). Remove one of them.`,
        { limit: MAX_IMPORT_DEPTH, ...position },
      )
    }
    if (++this.#imports > MAX_IMPORTS) {
      throw new LimitError(
        1504,
        `TypoScript imports more than ${MAX_IMPORTS} files (${where}). Import each file only once.`,
        { limit: MAX_IMPORTS, ...position },
      )
    }
  }
}

function assignmentsOf(values: Readonly<Record<string, string>>, file: string): Change[] {
  const position = { file, line: 1 }
  return Object.entries(values).map(([path, value]) => ({
    type: 'assign',
    path: splitPath(path),
    value: String(value),
    position,
  }))
}
