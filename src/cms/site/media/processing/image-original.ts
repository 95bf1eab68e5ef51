import { createHash } from 'node:crypto'
import { createReadStream, type Stats, statSync } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { LRUCache } from 'lru-cache'
import { LimitError, UsageError } from '../../../../base/errors/index.ts'
import { statOf } from '../../../../base/text/index.ts'
import { type Eventually, eager, type Work, wait } from '../../../../base/waiting/index.ts'
import type { SiteEnvironment } from '../../contract/index.ts'
import { IMAGE_TYPES, realPathAt, type SiteFile } from '../../files/index.ts'
import type { Size } from './plan-image.ts'

const MOST_BYTES = 100 * 1024 * 1024
/** What browsers assume for an SVG that states no size. */
const DEFAULT_SVG_SIZE = { width: 300, height: 150 }

/** An image on disk. Its size is as it is shown, after the rotation that a camera noted. */
export interface ImageOriginal extends Size {
  readonly path: string
  /** A hash of the content. */
  digest(): Eventually<string>
  /** Whether the file is still as it was measured. */
  isCurrent(): boolean
}

/** Whether the file exists, and is named as an image. */
export function isImage(file: SiteFile): boolean {
  return file.isImage() && realPathAt(file.locate()) !== undefined
}

/** Measures an image, once for each state of its file. */
export const originalOf = eager(function* (site: SiteEnvironment, file: SiteFile): Work<ImageOriginal> {
  const known = site.shared(inspect, () => new LRUCache<string, ImageOriginal>({ max: 5000 }))
  const { folder, name } = file.locate()
  const written = `${folder.path}/${name}`
  // While the name leads to the very same file, the costly look at each link on its way is not repeated.
  const key = `${stateOf(written, statOf(written))} ${folder.closed}`
  const measured = known.get(key)
  if (measured !== undefined) return measured
  const original = yield* wait(inspect(checkedPathOf(file), file))
  known.set(key, original)
  return original
})

function checkedPathOf(file: SiteFile): string {
  const path = file.isImage() ? realPathAt(file.locate()) : undefined
  if (path === undefined) {
    const message = `${file.source} is missing, or is not an image. Images end in ${IMAGE_TYPES.join(', ')}.`
    throw new UsageError(6610, message, { source: file.source })
  }
  const stats = statSync(path)
  if (stats.size > MOST_BYTES) {
    const message = `The image ${file.source} is larger than 100 MB. Upload a smaller one.`
    throw new LimitError(6611, message, { limit: MOST_BYTES, source: file.source })
  }
  return path
}

function stateOf(path: string, stats: Stats | undefined): string {
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs} ${path}`
}

async function inspect(path: string, file: SiteFile): Promise<ImageOriginal> {
  const state = stateOf(path, statOf(path))
  const size = (await measure(path)) ?? (file.extension === 'svg' ? DEFAULT_SVG_SIZE : undefined)
  if (!size) {
    const message = `The image ${file.source} is damaged, or is not an image. Upload it again.`
    throw new UsageError(6612, message, { source: file.source })
  }
  let digest: string | undefined
  return {
    ...size,
    path,
    digest: () => digest ?? hashFile(path).then((hash) => (digest = hash)),
    isCurrent: () => stateOf(path, statOf(path)) === state,
  }
}

async function measure(path: string): Promise<Size | undefined> {
  const { imageSizeFromFile } = await import('image-size/fromFile')
  const found = await imageSizeFromFile(path).catch(() => undefined)
  if (!found?.width || !found.height) return undefined
  const { width, height, orientation = 1 } = found
  // EXIF's orientations 5 to 8 are quarter turns.
  return orientation >= 5 ? { width: height, height: width } : { width, height }
}

async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256')
  await pipeline(createReadStream(path), hash)
  return hash.digest('hex')
}
