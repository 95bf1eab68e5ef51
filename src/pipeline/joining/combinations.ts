import { hash } from 'node:crypto'
import { join, posix } from 'node:path'
import { gzipSync } from 'node:zlib'
import { LRUCache } from 'lru-cache'
import { relocateStylesheet, withoutSourceMap } from '../manifest/relocate-code.ts'
import type { Combination, Joinable, Joiner } from '../source-resolver.ts'
import { combinationName, type JoinIndex, type Part, readBuiltText, readJoinIndex } from './join-index.ts'
import { joinScripts, needsOf } from './join-scripts.ts'

const MAX_KEPT_BYTES = 32 * 1024 * 1024
const ENTRY_OVERHEAD_BYTES = 1024
/** Hardly any CSS shrinks more than this, so a larger text is not compressed just to be measured. */
const BEST_COMPRESSION = 40
/** In a `<style>` it would start at the page. */
const RELATIVE_IMPORT = /@import\s*["']\./i
const OPENING_MARKS = /^\ufeff?(?:@charset\s*"[^"]*";)?/i

export interface JoinSettings {
  readonly integrity: boolean
  /** The most compressed bytes of CSS that a page gets inline. */
  readonly inlineCss: number
}

/** The combinations of one build. They exist only in memory: a name says all that it takes to make one again. */
export class Combinations implements Joiner {
  readonly #folder: string
  readonly #indexName: string
  readonly #index: JoinIndex
  readonly #settings: JoinSettings
  readonly #numbers: ReadonlyMap<string, number>
  readonly #stylesheets = new Map<Part, string>()
  readonly #made = new LRUCache<string, Combination>({
    maxSize: MAX_KEPT_BYTES,
    sizeCalculation: ({ inline }, key) => 4 * (inline?.code.length ?? 0) + key.length + ENTRY_OVERHEAD_BYTES,
  })

  /** `indexName` is the path of a join index in `folder`. */
  constructor(folder: string, indexName: string, settings: JoinSettings) {
    this.#folder = folder
    this.#indexName = indexName
    this.#index = readJoinIndex(join(folder, indexName))
    this.#settings = settings
    this.#numbers = new Map(this.#index.parts.map(({ file }, number) => [file, number]))
  }

  /** How a built file takes part, if it can. */
  joinable(file: string): Joinable | undefined {
    const number = this.#numbers.get(file)
    const part = this.#partAt(file)
    if (number === undefined || part === undefined) return undefined
    const { type, mustLead = false } = part
    const imports = [...needsOf([part], (other) => this.#partAt(other)).files]
    const { dir: folder, base: name } = posix.parse(file)
    return { joiner: this, number, type, mustLead, folder, name, imports }
  }

  combine(members: readonly Joinable[], besideUrl: string): Combination {
    const folderUrl = besideUrl.slice(0, besideUrl.lastIndexOf('/') + 1)
    const numbers = members.map(({ number }) => number)
    const key = `${numbers}${folderUrl}`
    let combination = this.#made.get(key)
    if (combination === undefined) {
      combination = this.#describe(numbers, members[0]?.type === 'style', folderUrl)
      this.#made.set(key, combination)
    }
    return combination
  }

  /** The text of the combination of these parts. */
  codeOf(numbers: readonly number[]): string {
    const members = numbers.flatMap((number) => this.#index.parts[number] ?? [])
    if (members[0]?.type === 'style') return members.map((part) => this.#stylesheet(part)).join('')
    const needs = needsOf(members, (file) => this.#partAt(file))
    return joinScripts(members, needs, this.#index)
  }

  #describe(numbers: readonly number[], isStyle: boolean, folderUrl: string): Combination {
    const code = this.codeOf(numbers)
    const url = folderUrl + combinationName(this.#indexName, numbers, isStyle ? '.css' : '.js')
    const integrity = this.#settings.integrity ? `sha384-${hash('sha384', code, 'base64')}` : undefined
    const file = { url, integrity, size: Buffer.byteLength(code) }
    const { inlineCss } = this.#settings
    const cost = isStyle && file.size < inlineCss * BEST_COMPRESSION ? gzipSync(code).length : Infinity
    if (cost > inlineCss || RELATIVE_IMPORT.test(code)) return { file }
    return { file, inline: { code: relocateStylesheet(code, folderUrl, 'page.css'), cost } }
  }

  #partAt(file: string): Part | undefined {
    return this.#index.parts[this.#numbers.get(file) ?? -1]
  }

  #stylesheet(part: Part): string {
    let text = this.#stylesheets.get(part)
    if (text === undefined) {
      text = withoutSourceMap(readBuiltText(join(this.#folder, part.file))).replace(OPENING_MARKS, '')
      this.#stylesheets.set(part, text)
    }
    return text
  }
}
