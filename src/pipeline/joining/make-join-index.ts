import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { type BuildManifest, manifestKeyOf } from '../manifest/build-manifest.ts'
import { withoutSourceMap } from '../manifest/relocate-code.ts'
import { isFolderRequest } from '../paths/url-request.ts'
import { lazyImportsIn } from '../scripts/classic-script.ts'
import type { SourceKind } from '../source-resolver.ts'
import { loadEsbuild } from '../tools/load-tools.ts'
import { classicAsFunction } from './classic-function.ts'
import { JOIN_INDEX_VERSION, type JoinIndex, joinIndexName, type Part } from './join-index.ts'
import { RUNNER, SHARER } from './join-scripts.ts'
import { LARGEST_JOINED_SCRIPT, moduleParts } from './module-parts.ts'

/** A source that a builder was given, as discovery found it. */
interface BuiltEntry {
  readonly kind: SourceKind
  readonly source: string
  readonly file: string
  readonly isMapped?: boolean
  readonly isAnyFile?: boolean
  readonly maybeInline: boolean
}

export interface JoinableBuild {
  readonly entries: readonly BuiltEntry[]
  readonly sources: BuildManifest['sources']
  /** The names of the hashed files. */
  readonly files: readonly string[]
  /** The scripts and stylesheets among them. */
  readonly texts: ReadonlyMap<string, string>
}

const NOT_STRUCTURE = /\/\*.*?\*\/|\\.|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|url\([^"')]*\)/gis
const NAMED_STYLESHEET = /[^/"'`]{1,200}\.css(?=["'`])/g
/** So many sources, with the names of all, are more than anybody could guess. */
const SOURCES_IN_SALT = 32

/** Finds out which of a build's files can be joined. */
export async function makeJoinIndex(build: JoinableBuild): Promise<{ name: string; json: string }> {
  const { entries, sources, files, texts } = build
  const scripts = entries.flatMap(({ kind, source, isMapped = false, maybeInline }) => {
    const built = kind === 'script' ? sources.script[manifestKeyOf(source)] : undefined
    // A listed source says `maybeInline`, as nothing shows how it is used.
    return built ? { ...built, isMapped, mayBeMapped: maybeInline } : []
  })
  const classics = [...new Set(scripts.flatMap(({ module, file }) => (module ? [] : file)))]
  const loadedByClassics = classics.flatMap((file) =>
    lazyImportsIn(texts.get(file) ?? '').map(({ specifier }) => posix.join(posix.dirname(file), specifier)),
  )
  const modules = scripts.filter(({ module }) => module)
  const [runner, sharer, functions] = await Promise.all([
    minifyFunction(RUNNER),
    minifyFunction(SHARER),
    moduleParts(modules, loadedByClassics, texts),
  ])
  const parts = [...styleParts(texts), ...classics.flatMap((file) => classicPart(file, texts)), ...functions]
  const index: JoinIndex = {
    version: JOIN_INDEX_VERSION,
    salt: saltOf(entries),
    runner,
    sharer,
    parts: parts.sort((a, b) => (a.file < b.file ? -1 : 1)),
    files,
  }
  const json = JSON.stringify(index)
  return { name: joinIndexName(json), json }
}

async function minifyFunction(source: string): Promise<string> {
  // By itself it would be dropped as unused.
  const { code } = await loadEsbuild().transform(`run=${source}`, { minify: true, target: 'es2015' })
  return `(${code.trim().slice('run='.length, -';'.length)})`
}

function classicPart(file: string, texts: ReadonlyMap<string, string>): Part | [] {
  const text = texts.get(file)
  const isSmall = text !== undefined && text.length <= LARGEST_JOINED_SCRIPT
  const code = isSmall ? classicAsFunction(withoutSourceMap(text)) : undefined
  return code === undefined ? [] : { file, type: 'classic', code }
}

function styleParts(texts: ReadonlyMap<string, string>): Part[] {
  // Vite's loader for import() adds a stylesheet again, at the end of the cascade, unless it finds a link to it.
  const loadedByScripts = new Set<string>()
  for (const [file, text] of texts) {
    if (file.endsWith('.css') || !text.includes('__vite__mapDeps')) continue
    for (const [name] of text.matchAll(NAMED_STYLESHEET)) loadedByScripts.add(name)
  }
  return [...texts].flatMap(([file, text]): Part | [] => {
    if (!file.endsWith('.css') || loadedByScripts.has(posix.basename(file))) return []
    const structure = text.replace(NOT_STRUCTURE, '')
    if (!endsCleanly(structure) || /@namespace/i.test(structure)) return []
    return /@import/i.test(structure) ? { file, type: 'style', mustLead: true } : { file, type: 'style' }
  })
}

/** What a file leaves open would swallow the next one. */
function endsCleanly(structure: string): boolean {
  const isBalanced = ([open = '', close = '']: string): boolean =>
    structure.split(open).length === structure.split(close).length
  const endsWithRule = /^$|\}$|(?:^|[;}])\s*@[^;{}]*;$/.test(structure.trimEnd().slice(-1000))
  return endsWithRule && !/\/\*|["']/.test(structure) && ['{}', '()', '[]'].every(isBalanced)
}

/** The same on every machine that builds these sources. */
function saltOf(entries: readonly BuiltEntry[]): string {
  const digest = createHash('sha256')
  const sorted = entries.toSorted((a, b) => (a.kind + a.source < b.kind + b.source ? -1 : 1))
  for (const { source } of sorted) digest.update(`${source}\n`)
  const files = sorted.filter((entry) => !isFolderRequest(entry))
  for (const { file } of files.slice(-SOURCES_IN_SALT)) digest.update(readFileSync(file))
  return digest.digest('hex')
}
