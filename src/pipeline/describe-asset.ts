import type { AssetErrorDetails } from '../base/errors/index.ts'
import { isFolderRequest } from './paths/url-request.ts'
import type { SourceRequest } from './source-resolver.ts'

/** A place in a source. `file` is written as a user would register it; lines and columns count from 1. */
export interface Place {
  readonly file: string
  readonly line?: number | undefined
  readonly column?: number | undefined
}

const LABELS = { script: 'Script', style: 'Stylesheet', file: 'File' } as const

/** How an error message starts: `Stylesheet "card"`. */
export function nameOf(request: SourceRequest): string {
  return `${isFolderRequest(request) ? 'Folder' : LABELS[request.kind]} "${request.identifier}"`
}

/** Where to look: ` (card.css:3, views/home.ejs)`, or `''` when nothing is known. */
export function whereIs({ declaredIn }: SourceRequest, place?: Place): string {
  const position = place && [place.file, place.line, place.column].filter(Boolean).join(':')
  const known = [position, declaredIn].filter(Boolean)
  return known.length > 0 ? ` (${known.join(', ')})` : ''
}

/** The message for a source that exists but cannot be built. */
export function cannotBuild(request: SourceRequest, place: Place, reason: string): string {
  return `${nameOf(request)} cannot be built${whereIs(request, place)}: ${reason}`
}

/** The details that every asset error carries. */
export function detailsOf(request: SourceRequest, place?: Place): AssetErrorDetails {
  const { identifier, source, declaredIn } = request
  return { identifier, source, declaredIn, ...place }
}

/** The line that holds the character at `index`. */
export function lineAt(text: string, index: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at !== -1 && at < index; at = text.indexOf('\n', at + 1)) line++
  return line
}
