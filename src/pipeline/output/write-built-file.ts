import { randomUUID } from 'node:crypto'
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { brotliCompressSync, constants, gzipSync } from 'node:zlib'
import { statOf } from '../../base/text/index.ts'
import { markNeeded } from './needed-files.ts'

const COMPRESSIBLE = /\.(?:m?js|css|svg|json|txt|xml|html|wasm|ttf|otf|eot|ico)$/

/** A smaller file fits into one packet as it is. */
export const SMALLEST_COMPRESSED = 1024

// The build runs inside a request. Brotli's best level saves a tenth more and takes thirty times as long.
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }

/** The precompressed copies of a file, best first. */
export const ENCODINGS = [
  { name: 'br', suffix: '.br', compress: (bytes: Buffer): Buffer => brotliCompressSync(bytes, BROTLI) },
  { name: 'gzip', suffix: '.gz', compress: (bytes: Buffer): Buffer => gzipSync(bytes) },
] as const

/** Writes a content-hashed file and its compressed copies, unless it is already there. */
export function writeBuiltFile(path: string, bytes: Buffer): void {
  const stats = statOf(path)
  if (stats?.size === bytes.length) {
    markNeeded(path, stats)
    return
  }
  mkdirSync(dirname(path), { recursive: true })
  // The copies come first: whoever sees the file may rely on them.
  writeCompressedCopies(path, bytes)
  writeAtomically(path, bytes)
}

/** Writes the brotli and gzip copies beside a file, if its type gains from them. */
export function writeCompressedCopies(path: string, bytes: Buffer, write = writeAtomically): void {
  if (!COMPRESSIBLE.test(path)) return
  for (const { suffix, compress } of ENCODINGS) write(path + suffix, compress(bytes))
}

/** Where something is written before it gets its name. */
export function draftOf(path: string): string {
  return `${path}.${randomUUID()}.tmp`
}

/** The name that a draft was to get. Undefined for any other file. */
export function finishedNameOf(draft: string): string | undefined {
  return /^(.+)\.[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/.exec(draft)?.[1]
}

/** A reader sees the old file or the new one, never a part. */
export function writeAtomically(path: string, bytes: Buffer): void {
  const draft = draftOf(path)
  try {
    writeFileSync(draft, bytes)
    renameSync(draft, path)
  } catch (error) {
    rmSync(draft, { force: true })
    // Windows refuses to replace a file that another process has just written and is reading.
    if (statOf(path)?.size !== bytes.length) throw error
  }
}
