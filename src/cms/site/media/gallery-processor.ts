import { ConfigurationError } from '../../../base/errors/index.ts'
import { eager, type Work, wait } from '../../../base/waiting/index.ts'
import { isIterable, toBool, toInt, toText, values } from '../../../languages/php/index.ts'
import type { Config, ContentObjectRenderer, DataProcessor } from '../contract/index.ts'
import { SiteFile } from '../files/index.ts'
import { cropAreaOf } from './processing/crop-area.ts'
import { isImage, originalOf } from './processing/image-original.ts'
import type { Size } from './processing/plan-image.ts'

/** `imageorient` adds these: 0, 1 or 2 for the side, and 0, 8, 16 or 24 for the place. */
const SIDES = ['center', 'right', 'left']
const PLACES = ['above', 'below', 'intext', 'intext']

interface Settings {
  readonly position: { horizontal: string; vertical: string; noWrap: boolean }
  readonly border: { enabled: boolean; width: number; padding: number }
  readonly columns: number
  readonly spacing: number
  readonly maxWidth: number
  readonly equalWidth: number
  readonly equalHeight: number
  readonly cropVariant: string
}

interface Layout {
  readonly width: number
  readonly sizes: readonly Size[]
}

/** Arranges files in rows and columns, and works out how large each may be. */
export const galleryProcessor: DataProcessor = {
  process: eager(function* (cObj, _contentObjectConfiguration, conf, data) {
    const key = yield* cObj.eager.value(conf, 'filesProcessedDataKey', 'files')
    const given = data[key]
    if (!isIterable(given)) {
      const message = `The gallery processor finds no files in "${key}". Run the files processor before it, or set filesProcessedDataKey.`
      throw new ConfigurationError(6630, message, { key })
    }
    const files = values(given).filter((file) => file instanceof SiteFile)
    const settings = yield* readSettings(cObj, conf, files.length)
    const sizes: Size[] = []
    for (const file of files) sizes.push(yield* visibleSize(cObj, file, settings.cropVariant))
    const layout = layOut(sizes, settings)
    const cells = files.map((media, index) => ({ media, dimensions: layout.sizes[index] }))
    const rows = inRows(cells, settings.columns).map((columns) => ({
      columns: numbered(columns, settings.columns),
    }))
    const gallery = {
      position: settings.position,
      width: layout.width,
      count: { files: files.length, columns: settings.columns, rows: rows.length },
      columnSpacing: settings.spacing,
      border: settings.border,
      rows: numbered(rows, rows.length),
    }
    return { ...data, [yield* cObj.eager.value(conf, 'as', 'gallery')]: gallery }
  }),
}

function* readSettings(cObj: ContentObjectRenderer, conf: Config, fileCount: number): Work<Settings> {
  const read = (key: string, fallback?: unknown): Work<number> => readNumber(cObj, conf, key, fallback)
  const { imageorient, imagecols, imagewidth, imageheight, imageborder } = cObj.data
  const orientation = yield* read('mediaOrientation', imageorient)
  const vertical = PLACES[orientation >> 3] ?? 'above'
  const isInText = vertical === 'intext'
  return {
    position: { horizontal: SIDES[orientation % 8] ?? 'center', vertical, noWrap: orientation >= 24 },
    border: {
      enabled: toBool(yield* read('borderEnabled', imageborder)),
      width: yield* read('borderWidth'),
      padding: yield* read('borderPadding'),
    },
    columns: Math.min(Math.max(yield* read('numberOfColumns', imagecols), 1), fileCount),
    spacing: yield* read('columnSpacing'),
    maxWidth: isInText
      ? (yield* read('maxGalleryWidthInText')) || 300
      : (yield* read('maxGalleryWidth')) || 600,
    equalWidth: yield* read('equalMediaWidth', imagewidth),
    equalHeight: yield* read('equalMediaHeight', imageheight),
    cropVariant: (yield* cObj.eager.value(conf, 'cropVariant')) || 'default',
  }
}

function* readNumber(
  cObj: ContentObjectRenderer,
  conf: Config,
  key: string,
  fallback: unknown,
): Work<number> {
  return toInt(yield* cObj.eager.value(conf, key, toText(fallback)))
}

/** The size after cropping. It is 0 by 0 for a file whose size is not known, such as a video. */
function* visibleSize(cObj: ContentObjectRenderer, file: SiteFile, cropVariant: string): Work<Size> {
  const noted = { width: toInt(file.properties.width), height: toInt(file.properties.height) }
  const size = !noted.width && isImage(file) ? yield* wait(originalOf(cObj.request.site, file)) : noted
  return cropAreaOf(toText(file.properties.crop), cropVariant, size) ?? size
}

function layOut(sizes: readonly Size[], settings: Settings): Layout {
  const { columns, border, spacing, maxWidth, equalWidth, equalHeight } = settings
  const frame = border.enabled ? 2 * (border.width + border.padding) : 0
  const room = Math.max(maxWidth - (columns - 1) * spacing - columns * frame, columns)
  if (equalHeight > 0) {
    const widthOfRow = (row: Size[]): number => row.reduce((sum, size) => sum + widthAt(size, equalHeight), 0)
    const widest = Math.max(0, ...inRows(sizes, columns).map(widthOfRow))
    const height = widest > room ? Math.floor((equalHeight * room) / widest) : equalHeight
    const scaled = sizes.map((size) => ({ width: Math.floor(widthAt(size, height)), height }))
    return { width: Math.floor(Math.min(widest, room)), sizes: scaled }
  }
  const cell = Math.floor(room / columns)
  if (equalWidth > 0) {
    const scaled = sizes.map((size) => withWidth(size, Math.min(equalWidth, cell)))
    return { width: Math.min(equalWidth * columns, room), sizes: scaled }
  }
  return { width: maxWidth, sizes: sizes.map((size) => withWidth(size, Math.min(size.width || cell, cell))) }
}

function widthAt(size: Size, height: number): number {
  return (size.width * height) / Math.max(size.height, 1)
}

function withWidth(size: Size, width: number): Size {
  return { width, height: Math.floor((size.height * width) / Math.max(size.width, 1)) }
}

function inRows<Item>(items: readonly Item[], columns: number): Item[][] {
  const rows: Item[][] = []
  for (let start = 0; start < items.length; start += columns) rows.push(items.slice(start, start + columns))
  return rows
}

/** Templates count rows and columns from 1, and a short last row still has all its cells. */
function numbered(items: readonly object[], count: number): Map<number, object> {
  return new Map(Array.from({ length: count }, (_, index) => [index + 1, items[index] ?? { media: null }]))
}
