// Writes the public API, as the declarations in dist have it, to docs/api. With --check it only compares.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
// TypeScript 7 has no compiler API. This is version 5, without a second `tsc` command.
import { ts } from 'ts-morph'

const { values: flags } = parseArgs({
  options: { check: { type: 'boolean' }, package: { type: 'string' } },
})
const root = fileURLToPath(new URL('..', import.meta.url))
const packageFolder = resolve(flags.package ?? root)
const reportFolder = join(root, 'docs/api')

// Only the built-in ViewHelpers write these. All of the compiler stands behind them, and may change.
const OPAQUE = new Set(['CompileHook'])

const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const entries = Object.entries(exports)
  .filter(([, target]) => target.types)
  .map(([subpath, { types }]) => ({
    name: `pagewright${subpath.slice(1)}`,
    file: join(packageFolder, types),
  }))

const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed })

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
const byName = (a, b) => Number(a.name > b.name) - Number(a.name < b.name)
const exportsOf = (file) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))

/** The top-level statements of our own files that declare `symbol`. */
function statementsOf(symbol) {
  return (original(symbol).declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent) && !ts.isModuleDeclaration(node))
    .filter((node) => resolve(node.parent.fileName).startsWith(join(packageFolder, 'dist')))
}

/** Adds all that `node` names, directly or not, to `found`. A change there can break users too. */
function collectReferences(node, found) {
  const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
  const symbol = named && !OPAQUE.has(named.name) && original(named)
  if (symbol && !found.has(symbol) && !exported.has(symbol) && statementsOf(symbol).length > 0) {
    found.add(symbol)
    for (const statement of statementsOf(symbol)) collectReferences(statement, found)
  }
  ts.forEachChild(node, (child) => collectReferences(child, found))
}

/** Without comments and file names, so that rewording and moving code leave the report as it is. */
function print(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("\.[^"]*"\)\./g, '')
    .replace(/^ *#private;\n/gm, '')
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2))
}

function isTypeOnly(symbol) {
  const isValue = original(symbol).flags & ts.SymbolFlags.Value
  return isValue && symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration)
}

function printExport(symbol) {
  const note = isTypeOnly(symbol) ? '// Only as a type.\n' : ''
  return statementsOf(symbol).map((statement) => `${note}export ${print(statement)}`)
}

const reported = new Set()

function reportOf({ name, file }) {
  const symbols = exportsOf(file).sort(byName)
  const globals = program.getSourceFile(file).statements.filter(ts.isModuleDeclaration)
  const found = new Set()
  for (const statement of [...symbols.flatMap(statementsOf), ...globals]) collectReferences(statement, found)
  const referenced = [...found].filter((symbol) => !reported.has(symbol)).sort(byName)
  for (const symbol of referenced) reported.add(symbol)

  const code = (parts) => `\`\`\`ts\n${parts.join('\n\n')}\n\`\`\``
  const sections = [
    `# ${name}`,
    'Written by `npm run api` from the declarations. `npm run check:api` fails when they differ.',
    code([...symbols.flatMap(printExport), ...globals.map((node) => `declare ${print(node)}`)]),
  ]
  if (referenced.length > 0) {
    sections.push('## Named above, but not exported', code(referenced.flatMap(statementsOf).map(print)))
  }
  return `${sections.join('\n\n')}\n`
}

function problemsOf({ name, file }) {
  return exportsOf(file).flatMap((symbol) => {
    const [statement] = statementsOf(symbol)
    if (!statement) return `${name}: ${symbol.name} is exported, but not declared.`
    if (original(symbol).getDocumentationComment(checker).length > 0) return []
    return `${name}: ${symbol.name} has no doc comment (${statement.parent.fileName}).`
  })
}

function write(reports) {
  rmSync(reportFolder, { recursive: true, force: true })
  mkdirSync(reportFolder, { recursive: true })
  for (const [name, text] of reports) writeFileSync(join(reportFolder, name), text)
}

function differences(reports) {
  const names = existsSync(reportFolder) ? readdirSync(reportFolder) : []
  const read = (name) => readFileSync(join(reportFolder, name), 'utf8').replaceAll('\r\n', '\n')
  const committed = new Map(names.map((name) => [name, read(name)]))
  return [...new Set([...names, ...reports.keys()])]
    .filter((name) => committed.get(name) !== reports.get(name))
    .map((name) => `The API differs from docs/api/${name}. Run "npm run api", and review the change.`)
}

const exported = new Set(entries.flatMap(({ file }) => exportsOf(file)).map(original))
const reports = new Map(entries.map((entry) => [`${entry.name.split('/').at(-1)}.md`, reportOf(entry)]))
const problems = entries.flatMap(problemsOf)
if (flags.check) problems.push(...differences(reports))
else write(reports)

for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
