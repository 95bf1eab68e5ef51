import { createHash } from 'node:crypto'
import { escapeHtml } from '../../../base/html/index.ts'
import { statOf } from '../../../base/text/index.ts'
import { toText } from '../../../languages/php/index.ts'
import { markNeeded, readRecord, writeRecord } from '../../../pipeline/index.ts'
import type { Config, ContentObjectRenderer, SiteEnvironment } from '../contract/index.ts'
import { locate, locateUrl, realPathAt, type SiteFile, urlAt } from '../files/index.ts'
import { wrap } from '../std-wrap/index.ts'
import { recipePathOf } from './processing/image-recipes.ts'
import { type ProcessedImage, processedLocation, remakeImage } from './processing/process-image.ts'

/** The page that shows an enlarged image. It is kept among the recipes, so a URL alone can ask for nothing. */
interface ImagePage {
  readonly original: string
  readonly imageUrl: string
  readonly html: string
}

/** Stores the page for an image, as `title`, `bodyTag` and `wrap` describe it, and gives its URL. */
export async function offerImagePage(
  cObj: ContentObjectRenderer,
  file: SiteFile,
  { url, width, height }: ProcessedImage,
  conf: Config,
): Promise<string> {
  const { site, language } = cObj.request
  const title = (await cObj.value(conf, 'title')) || toText(file.properties.title) || file.name
  const alt = escapeHtml(toText(file.properties.alternative))
  const image = `<img src="${escapeHtml(url)}" width="${width}" height="${height}" alt="${alt}" style="display:block;max-width:100%;height:auto">`
  const html = [
    `<!DOCTYPE html>\n<html lang="${escapeHtml(language.locale)}">`,
    '<head><meta charset="utf-8"><meta name="robots" content="noindex">',
    `<meta name="viewport" content="width=device-width"><title>${escapeHtml(title)}</title></head>`,
    (await cObj.value(conf, 'bodyTag')) || '<body style="margin:0">',
    wrap(image, await cObj.value(conf, 'wrap')),
    '</body></html>\n',
  ].join('\n')

  const hash = createHash('sha256').update(html).digest('hex').slice(0, 16)
  const location = processedLocation(site, file, `${hash}.html`)
  const path = recipePathOf(location.folder.path, location.name)
  const stats = statOf(path)
  if (stats) markNeeded(path, stats)
  else writeRecord(path, { original: file.source, imageUrl: url, html } satisfies ImagePage)
  if (stats || statOf(path)) return urlAt(site, location)
  cObj.warn(
    `The page for ${file.source} cannot be stored, so the link leads to the image. Make ${location.folder.path} writable.`,
  )
  return url
}

/** The HTML of the image page at a URL, as long as its image and that image's original exist. */
export async function imagePageAt(site: SiteEnvironment, url: string): Promise<string | undefined> {
  const location = locateUrl(site, url)
  if (!location?.folder.storage || !location.name.endsWith('.html')) return undefined
  const page = readRecord<ImagePage>(recipePathOf(location.folder.path, location.name))
  if (page === undefined) return undefined
  const [hasOriginal, hasImage] = [locate(site, page.original), locateUrl(site, page.imageUrl)].map(
    (place) => place !== undefined && realPathAt(place) !== undefined,
  )
  return hasOriginal && (hasImage || (await remakeImage(site, page.imageUrl))) ? page.html : undefined
}
