import { mkdir, readFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { ConfigurationError, UsageError } from '../../../../base/errors/index.ts'
import { writeAtomically } from '../../../../pipeline/index.ts'
import type { ImagePlan } from './plan-image.ts'

/** The encoder for each file extension that can be written. */
export const OUTPUT_FORMATS = {
  avif: 'avif',
  gif: 'gif',
  jpeg: 'jpeg',
  jpg: 'jpeg',
  png: 'png',
  webp: 'webp',
} as const

/** The most pixels that an original may have. A small file can unpack to gigabytes. */
export const MOST_INPUT_PIXELS = 100_000_000

/** One image to write. */
export interface ImageJob {
  /** The original's name, for messages. */
  readonly source: string
  readonly from: string
  readonly to: string
  readonly plan: ImagePlan
  readonly extension: keyof typeof OUTPUT_FORMATS
  readonly quality: number | undefined
}

/** Crops, scales and encodes with sharp, which also drops the metadata, such as where a photo was taken. */
export async function writeImage({ source, from, to, plan, extension, quality }: ImageJob): Promise<void> {
  const sharp = await loadSharp(source)
  const format = OUTPUT_FORMATS[extension]
  // A buffer, because sharp keeps files by name and would miss that one was replaced.
  const image = sharp(await readFile(from), { limitInputPixels: MOST_INPUT_PIXELS, autoOrient: true })
    .extract(plan.area)
    .resize(plan.width, plan.height, { fit: 'fill' })
    .toFormat(format, quality === undefined ? {} : { quality })
  if (format === 'jpeg') image.flatten({ background: 'white' })
  const bytes = await image.toBuffer().catch((cause: Error) => {
    const message = `The image ${source} cannot be scaled: ${cause.message.trim()}. Upload it again.`
    throw new UsageError(6613, message, { source })
  })
  await mkdir(dirname(to), { recursive: true })
  writeAtomically(to, bytes)
}

async function loadSharp(source: string): Promise<typeof import('sharp')> {
  try {
    return (await import('sharp')).default
  } catch (error) {
    const message = `Scaling ${source} needs the package sharp. Run: npm install sharp`
    throw new ConfigurationError(6614, message, { package: 'sharp', reason: String(error) })
  }
}
