import { AssetCollector } from '../../asset-collector/index.ts'
import type { PageState } from '../declarations/page-content.ts'
import { PageDeclarations } from '../declarations/page-declarations.ts'
import type { FileVersion } from './file-versions.ts'

/** A place in cached HTML that is rendered for each request. */
export interface Hole {
  readonly hole: string
  readonly data?: unknown
}

/** What is cached of a fragment or a page: its HTML around its holes, and its declarations. Never tags. */
export interface Recording {
  readonly parts: readonly (string | Hole)[]
  readonly state: PageState
  /** The templates and label files that it was made from. */
  readonly files?: readonly FileVersion[] | undefined
  /** That of the site in which it was made. */
  readonly revision?: string | undefined
}

class ScratchPage extends PageDeclarations {}

/** Tries the state out, so that a damaged one is a miss and leaves nothing on a real page. */
export function isRecording(value: unknown): value is Recording {
  try {
    const { parts, state, files = [] } = value as Recording
    new ScratchPage(new AssetCollector()).mergeState(state)
    if (!files.every(([source]) => typeof source === 'string')) return false
    return parts.every((part) => typeof part === 'string' || typeof part.hole === 'string')
  } catch {
    return false
  }
}

/** A nonce is good for one response. Engines escape its `+`, `/` and `=`, so its longest plain stretch is sought. */
export function holdsNonce(recorded: object, nonces: readonly (string | undefined)[]): boolean {
  const stretches = nonces.flatMap(
    (nonce) =>
      nonce
        ?.split(/[+/=]/)
        .sort((a, b) => b.length - a.length)
        .slice(0, 1) ?? [],
  )
  if (stretches.length === 0) return false
  const text = JSON.stringify(recorded)
  return stretches.some((stretch) => text.includes(stretch))
}

/** A URL that was asked for before the recording began, and handed to its template, can go stale in it too. */
export function withOuterUrls(recording: Recording, outer: PageState['urls'] = []): Recording {
  if (outer.length === 0) return recording
  const text = JSON.stringify(recording)
  // Engines escape other characters, each in its own way.
  const held = outer.filter(([, url]) => url.split(/[^\w-]+/).every((word) => text.includes(word)))
  if (held.length === 0) return recording
  return { ...recording, state: { ...recording.state, urls: [...held, ...(recording.state.urls ?? [])] } }
}
