import type { CodePart } from './script-module.ts'

/** Replaces the characters from `start` up to `end`. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly parts: readonly CodePart[]
}

/** Applies edits that do not overlap. Each keeps the line breaks that it replaces, so the source map stays valid. */
export function applyEdits(code: string, edits: readonly Edit[]): CodePart[] {
  const parts: CodePart[] = []
  let done = 0
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const lineBreaks = code.slice(edit.start, edit.end).replace(/[^\n]/g, '')
    parts.push(code.slice(done, edit.start), ...edit.parts, lineBreaks)
    done = edit.end
  }
  return [...parts, code.slice(done)]
}

/** The source map for the same code with one more line on top. */
export function shiftDown(map: string | undefined): string | undefined {
  if (map === undefined) return undefined
  const parsed: { mappings: string } = JSON.parse(map)
  return JSON.stringify({ ...parsed, mappings: `;${parsed.mappings}` })
}

/** Code for the same path as `url` on the page's origin. A browser starts no worker from a CDN. */
export function onPageOrigin<Url>(url: Url): [string, Url, string] {
  return ['new URL(new URL(', url, ', import.meta.url).pathname, location.href).href']
}
