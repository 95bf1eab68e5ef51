import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ConfigurationError, LimitError, UsageError } from '../../../../base/errors/index.ts'
import { toText } from '../../../../languages/php/index.ts'
import type { ContentObjectRenderer, SiteEnvironment } from '../../contract/index.ts'
import { type Location, PROCESSED_FOLDER, publicFoldersOf, type SiteFile, urlAt } from '../../files/index.ts'
import { cropAreaOf } from './crop-area.ts'
import { type ImageOriginal, originalOf } from './image-original.ts'
import { type ImagePlan, planImage, type Size, type SizeWishes } from './plan-image.ts'
import { type ImageJob, MOST_INPUT_PIXELS, OUTPUT_FORMATS, writeImage } from './write-image.ts'

const LONGEST_SIDE = 8000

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

/** Gives the image in the wanted form, and records it on the page. An original that already fits is used as it is. */
export async function processImage(
  cObj: ContentObjectRenderer,
  file: SiteFile,
  instructions: ImageInstructions,
): Promise<ProcessedImage> {
  const { site } = cObj.request
  const original = await originalOf(site, file)
  const { crop = toText(file.properties.crop), cropVariant } = instructions
  const area = cropAreaOf(crop, cropVariant || 'default', original)
  const plan = planImage(original, { ...instructions, crop: area })
  const written = instructions.noScale ? { ...plan.area, area: plan.area } : plan
  const url = await publish(site, file, original, written, instructions)
  const image = { url, width: plan.width, height: plan.height }
  cObj.page.assets.addMedia(url, { width: image.width, height: image.height, original: file.source })
  return image
}

async function publish(
  site: SiteEnvironment,
  file: SiteFile,
  original: ImageOriginal,
  plan: ImagePlan,
  instructions: ImageInstructions,
): Promise<string> {
  const isWhole = isSameSize(plan.area, original)
  const wanted = instructions.extension?.toLowerCase().replace(/^web$/, '') || file.extension
  if (wanted === 'svg' && file.extension === 'svg' && isWhole) return file.publicUrl
  const extension = outputExtension(wanted, file)
  const quality = instructions.quality ? Math.min(Math.max(instructions.quality, 1), 100) : undefined
  if (isWhole && isSameSize(plan, original) && extension === file.extension && !quality) return file.publicUrl

  checkLimits(file, original, plan)
  const recipe = JSON.stringify([await original.digest(), plan.area, plan.width, plan.height, quality])
  const hash = createHash('sha256').update(recipe).digest('hex').slice(0, 16)
  const target = processedLocation(site, file, `${hash}.${extension}`)
  const to = join(target.folder.path, target.name)
  await writeOnce(site, { source: file.source, from: original.path, to, plan, extension, quality })
  return urlAt(site, target)
}

async function writeOnce(site: SiteEnvironment, job: ImageJob): Promise<void> {
  const running = site.shared(writeOnce, () => new Map<string, Promise<void>>())
  if (!running.has(job.to) && !existsSync(job.to)) {
    running.set(
      job.to,
      writeImage(job).finally(() => running.delete(job.to)),
    )
  }
  await running.get(job.to)
}

/** All versions of one original share a folder, in its own storage or else in the first. */
function processedLocation(site: SiteEnvironment, file: SiteFile, version: string): Location {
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
