import { createHash } from 'node:crypto'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { LRUCache } from 'lru-cache'
import { ConfigurationError, LimitError, UsageError } from '../../../../base/errors/index.ts'
import { statOf } from '../../../../base/text/index.ts'
import { drive, eager, type Work, wait } from '../../../../base/waiting/index.ts'
import { toText } from '../../../../languages/php/index.ts'
import { markNeeded, readRecord, writeRecord } from '../../../../pipeline/index.ts'
import type { ContentObjectRenderer, SiteEnvironment } from '../../contract/index.ts'
import {
  type Location,
  locate,
  locateUrl,
  PROCESSED_FOLDER,
  publicFoldersOf,
  SiteFile,
  urlAt,
} from '../../files/index.ts'
import { cropAreaOf } from './crop-area.ts'
import { type ImageOriginal, isImage, originalOf } from './image-original.ts'
import { recipePathOf } from './image-recipes.ts'
import { type ImagePlan, planImage, type Size, type SizeWishes } from './plan-image.ts'
import { type ImageJob, MOST_INPUT_PIXELS, OUTPUT_FORMATS, writeImage } from './write-image.ts'

const LONGEST_SIDE = 8000
const MOST_REMEMBERED = 5000

/** How a template wants an image. */
export interface ImageInstructions extends Omit<SizeWishes, 'crop'> {
  /** Takes the place of the reference's `crop`; `''` turns that off. */
  readonly crop?: string | undefined
  readonly cropVariant?: string | undefined
  readonly extension?: string | undefined
  /** From 1 to 100. */
  readonly quality?: number | undefined
  /** Only the reported size changes, and the browser scales. */
  readonly noScale?: boolean | undefined
}

/** An image that is ready to be shown. */
export interface ProcessedImage extends Size {
  readonly url: string
}

/** A scaled image whose file and recipe this process has seen. */
interface Published {
  readonly path: string
  readonly url: string
}

/** What a scaled image was made from. Pruning writes empty ones. */
interface Recipe {
  readonly source: string
  readonly instructions: ImageInstructions
}

/** Gives the image in the wanted form, and records it on the page. An original that already fits is used as it is. */
export const processImage = eager(function* (
  cObj: ContentObjectRenderer,
  file: SiteFile,
  instructions: ImageInstructions,
): Work<ProcessedImage> {
  const { crop = toText(file.properties.crop) } = instructions
  const image = yield* makeImage(cObj.request.site, file, { ...instructions, crop })
  cObj.page.assets.addMedia(image.url, { width: image.width, height: image.height, original: file.source })
  return image
})

/**
 * Makes the pruned image that a request asks for again, and gives its URL. That is another one if the original has
 * been replaced. Only what a page has once been rendered with can be made.
 */
export async function remakeImage(site: SiteEnvironment, url: string): Promise<string | undefined> {
  const wanted = locateUrl(site, url)
  if (!wanted?.folder.storage) return undefined
  const { source, instructions } =
    readRecord<Partial<Recipe>>(recipePathOf(wanted.folder.path, wanted.name)) ?? {}
  const location = source && locate(site, source)
  if (!location || !instructions) return undefined
  const file = new SiteFile(site, location, {})
  return isImage(file) ? (await drive(makeImage(site, file, instructions))).url : undefined
}

function* makeImage(
  site: SiteEnvironment,
  file: SiteFile,
  instructions: ImageInstructions,
): Work<ProcessedImage> {
  const original = yield* wait(originalOf(site, file))
  const area = cropAreaOf(instructions.crop ?? '', instructions.cropVariant || 'default', original)
  const plan = planImage(original, { ...instructions, crop: area })
  const written = instructions.noScale ? { ...plan.area, area: plan.area } : plan
  const url = yield* publish(site, file, original, written, instructions)
  return { url, width: plan.width, height: plan.height }
}

function* publish(
  site: SiteEnvironment,
  file: SiteFile,
  original: ImageOriginal,
  plan: ImagePlan,
  instructions: ImageInstructions,
): Work<string> {
  const isWhole = isSameSize(plan.area, original)
  const wanted = instructions.extension?.toLowerCase().replace(/^web$/, '') || file.extension
  if (wanted === 'svg' && file.extension === 'svg' && isWhole) return file.publicUrl
  const extension = outputExtension(wanted, file)
  const quality = instructions.quality ? Math.min(Math.max(instructions.quality, 1), 100) : undefined
  if (isWhole && isSameSize(plan, original) && extension === file.extension && !quality) return file.publicUrl

  checkLimits(file, original, plan)
  const inputs = JSON.stringify([yield* wait(original.digest()), plan.area, plan.width, plan.height, quality])
  const published = site.shared(publish, () => new LRUCache<string, Published>({ max: MOST_REMEMBERED }))
  const key = `${inputs} ${extension} ${file.source}`
  const known = published.get(key)
  if (known !== undefined && isStillThere(known.path)) return known.url

  const hash = createHash('sha256').update(inputs).digest('hex').slice(0, 16)
  const target = processedLocation(site, file, `${hash}.${extension}`)
  const to = join(target.folder.path, target.name)
  yield* wait(writeOnce(site, { source: file.source, from: original.path, to, plan, extension, quality }))
  keepRecipe(target, { source: file.source, instructions })
  // It was deleted or replaced while it was scaled, too early for this copy to be removed with the others.
  if (!original.isCurrent()) rmSync(to, { force: true })
  const url = urlAt(site, target)
  published.set(key, { path: to, url })
  return url
}

/** It also tells pruning that the image is in use. */
function isStillThere(path: string): boolean {
  const stats = statOf(path)
  if (stats) markNeeded(path, stats)
  return stats !== undefined
}

function keepRecipe({ folder, name }: Location, recipe: Recipe): void {
  const path = recipePathOf(folder.path, name)
  if (readRecord<Partial<Recipe>>(path)?.source === undefined) writeRecord(path, recipe)
}

async function writeOnce(site: SiteEnvironment, job: ImageJob): Promise<void> {
  const running = site.shared(writeOnce, () => new Map<string, Promise<void>>())
  if (!isStillThere(job.to) && !running.has(job.to)) {
    running.set(
      job.to,
      writeImage(job).finally(() => running.delete(job.to)),
    )
  }
  await running.get(job.to)
}

/** All versions of one original share a folder, in its own storage or else in the first. */
export function processedLocation(site: SiteEnvironment, file: SiteFile, version: string): Location {
  const { folder: home, name } = file.locate()
  const folder = [home, ...publicFoldersOf(site)].find(({ storage }) => storage > 0)
  const original = folder === home ? name : home.route + name
  if (folder) return { folder, name: `${PROCESSED_FOLDER}/${original}/${version}` }
  const message = `There is no place for a scaled copy of ${file.source}. Add a folder to the storages option.`
  throw new ConfigurationError(6615, message, { source: file.source })
}

function outputExtension(wanted: string, file: SiteFile): ImageJob['extension'] {
  if (Object.hasOwn(OUTPUT_FORMATS, wanted)) return wanted as ImageJob['extension']
  if (wanted === file.extension) return 'png'
  const known = Object.keys(OUTPUT_FORMATS).join(', ')
  throw new UsageError(6616, `${file.source} cannot become a "${wanted}" file. Use one of ${known}.`, {
    wanted,
  })
}

function checkLimits({ source }: SiteFile, original: Size, { width, height }: Size): void {
  if (original.width * original.height > MOST_INPUT_PIXELS) {
    const message = `The image ${source} has more than 100 megapixels. Upload a smaller one.`
    throw new LimitError(6617, message, { limit: MOST_INPUT_PIXELS, source })
  }
  if (!(width <= LONGEST_SIDE && height <= LONGEST_SIDE)) {
    const message = `${source} would become ${width}x${height} pixels. Ask for at most ${LONGEST_SIDE} a side.`
    throw new LimitError(6618, message, { limit: LONGEST_SIDE, source })
  }
}

function isSameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height
}
