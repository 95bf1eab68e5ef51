import { createHmac, timingSafeEqual } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { ConfigurationError } from '../../base/errors/index.ts'
import { digestOf } from '../output/hashed-name.ts'

export const JOIN_INDEX_VERSION = 1

/** A built file that can share a request with others. */
export interface Part {
  /** Its path in the output folder. */
  readonly file: string
  readonly type: 'style' | 'classic' | 'module'
  /** A script as a function. A stylesheet is read from its file. */
  readonly code?: string
  /** The specifiers of a module's static imports, in order. */
  readonly imports?: readonly string[]
  /** A stylesheet with `@import`, which counts only at the top of a file. */
  readonly mustLead?: true
}

/**
 * All that it takes to make any combination of one build. It is a file of its own beside the hashed ones, so that a
 * process of another release can answer this release's URLs.
 */
export interface JoinIndex {
  readonly version: typeof JOIN_INDEX_VERSION
  /** A digest of text that visitors never see. It makes the file's name, and so the signatures, impossible to guess. */
  readonly salt: string
  /** The function that runs the scripts. Another version of Pagewright must write the same bytes for a URL. */
  readonly runner: string
  /** The function that makes the names of classic scripts global. */
  readonly sharer: string
  readonly parts: readonly Part[]
  /** All hashed files of the build, which a process of another release may serve too. */
  readonly files: readonly string[]
}

/** What the name of a combination says. */
export interface CombinationName {
  readonly buildId: string
  /** Places in the index's `parts`. */
  readonly numbers: readonly number[]
}

const INDEX_NAME = /(?:^|\/)pagewright-([\da-f]{8})-([\da-f]{32})\.json$/
const COMBINATION_NAME = /^page-([\da-f]{8})-([\w-]{1,1024})-[\da-f]{12}\.(?:js|css)$/

/** The name holds the build's id, which is public, and the key of its signatures, which is not. */
export function joinIndexName(json: string): string {
  const digest = digestOf(json)
  return `pagewright-${digest.slice(0, 8)}-${digest.slice(8, 40)}.json`
}

/** Undefined for a file that is no join index. */
export function buildIdOf(indexName: string): string | undefined {
  return INDEX_NAME.exec(indexName)?.[1]
}

/** A signed name such as `page-1a2b3c4d-AAIF-0123456789ab.js`. */
export function combinationName(indexName: string, numbers: readonly number[], type: '.js' | '.css'): string {
  const [, buildId, key = ''] = INDEX_NAME.exec(indexName) ?? []
  // UTF-8 gives small numbers one byte, and larger ones what they need.
  const list = Buffer.from(String.fromCodePoint(...numbers)).toString('base64url')
  const signature = createHmac('sha256', key).update(list + type)
  return `page-${buildId}-${list}-${signature.digest('hex').slice(0, 12)}${type}`
}

/** Reads a name without checking its signature. */
export function parseCombinationName(name: string): CombinationName | undefined {
  const [, buildId, list = ''] = COMBINATION_NAME.exec(name) ?? []
  if (buildId === undefined) return undefined
  const characters = Buffer.from(list, 'base64url').toString()
  return { buildId, numbers: Array.from(characters, (character) => character.codePointAt(0) ?? 0) }
}

/** Whether a server that has this index wrote the name. */
export function isSigned(name: string, indexName: string): boolean {
  const numbers = parseCombinationName(name)?.numbers ?? []
  const right = combinationName(indexName, numbers, name.endsWith('.css') ? '.css' : '.js')
  return right.length === name.length && timingSafeEqual(Buffer.from(right), Buffer.from(name))
}

export function readJoinIndex(path: string): JoinIndex {
  const index: JoinIndex = JSON.parse(readBuiltText(path))
  if (index.version === JOIN_INDEX_VERSION) return index
  const message = `${path} has format version ${index.version}, but this Pagewright reads version ${JOIN_INDEX_VERSION}. Build again with the same version of Pagewright as the server has.`
  throw new ConfigurationError(6210, message, { path, version: index.version })
}

export function readBuiltText(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch (cause) {
    const message = `${path} cannot be read, and "bundle" needs it. Deploy the build's whole output folder with the server.`
    throw new ConfigurationError(6211, message, { path }, { cause })
  }
}
