import { statSync } from 'node:fs'
import { readText } from '../base/text/index.ts'
import { listSettings, type Setting } from '../languages/typoscript/index.ts'
import { scanText } from './syntaxes.ts'
import { isTypoScriptFile } from './typoscript-project.ts'
import type { Use } from './use.ts'

export type PlacedUse = Use & { readonly line: number }

interface Scan {
  readonly mtimeMs: number
  readonly size: number
  readonly uses: readonly PlacedUse[] | undefined
  readonly settings: readonly Setting[]
}

/** Reads and scans a file again only when its time or size has changed. */
export class ScanCache {
  readonly #scans = new Map<string, Scan>()

  /** Undefined for a file that is binary, too large or gone. Throws if it cannot be read. */
  usesIn(file: string, maxSize: number): readonly PlacedUse[] | undefined {
    const stats = statSync(file, { throwIfNoEntry: false })
    if (stats === undefined || stats.size > maxSize) return undefined
    const { mtimeMs, size } = stats
    const known = this.#scans.get(file)
    if (known?.mtimeMs === mtimeMs && known.size === size) return known.uses

    const text = readText(file)
    const uses = text.includes('\0') ? undefined : withLines(scanText(text, file), text)
    const settings = uses && isTypoScriptFile(file) ? listSettings(text) : []
    this.#scans.set(file, { mtimeMs, size, uses, settings })
    return uses
  }

  /** What the TypoScript among these scanned files sets. */
  settingsIn(files: readonly string[]): Map<string, readonly Setting[]> {
    const settings = files.map((file) => [file, this.#scans.get(file)?.settings ?? []] as const)
    return new Map(settings.filter(([, found]) => found.length > 0))
  }

  keepOnly(files: ReadonlySet<string>): void {
    for (const file of this.#scans.keys()) if (!files.has(file)) this.#scans.delete(file)
  }
}

function withLines(uses: readonly Use[], text: string): PlacedUse[] {
  const lineEnds = /\r\n?|\n/g
  let line = 1
  let next = lineEnds.exec(text)
  return uses.map((use) => {
    for (; next && next.index < use.offset; next = lineEnds.exec(text)) line++
    return { line, ...use }
  })
}
