import { toInt } from '../../../../languages/php/index.ts'

/** In pixels. */
export interface Size {
  readonly width: number
  readonly height: number
}

/** A rectangle within an image, in pixels. */
export interface Area extends Size {
  readonly left: number
  readonly top: number
}

/** The size that a template asks for. Zero and `undefined` leave a value open. */
export interface SizeWishes {
  /** `200` is exact, `200m` fits into the box, `200c` fills it, and `200c-100` to `200c+100` choose what is cut. */
  readonly width?: string | undefined
  readonly height?: string | undefined
  readonly minWidth?: number | undefined
  readonly minHeight?: number | undefined
  readonly maxWidth?: number | undefined
  readonly maxHeight?: number | undefined
  readonly crop?: Area | undefined
}

/** Cut out `area`, then scale it to this size. */
export interface ImagePlan extends Size {
  readonly area: Area
}

/** Works out which part of an image is shown, and how large. */
export function planImage(original: Size, wishes: SizeWishes): ImagePlan {
  const visible = keepInside(wishes.crop ?? { left: 0, top: 0, ...original }, original)
  const { width = '', height = '' } = wishes
  const box = { width: Math.max(toInt(width), 0), height: Math.max(toInt(height), 0) }
  const suffixes = box.width && box.height ? width + height : ''
  const isFitted = suffixes.includes('m') || !box.width || !box.height
  const wanted = isFitted ? fit(visible, withoutEnlarging(box, visible, wishes)) : box
  const area = !isFitted && suffixes.includes('c') ? fill(visible, box, wishes) : visible
  return { area: keepInside(area, original), ...withinLimits(wanted, wishes) }
}

/** A side with `m` is a maximum, to which a smaller image does not grow. */
function withoutEnlarging(box: Size, size: Size, wishes: SizeWishes): Size {
  const limit = (side: keyof Size): number =>
    wishes[side]?.includes('m') ? Math.min(box[side], size[side]) : box[side]
  return { width: limit('width'), height: limit('height') }
}

function fit(size: Size, box: Size): Size {
  const factors = [box.width / size.width, box.height / size.height].filter((factor) => factor > 0)
  return factors.length > 0 ? scale(size, Math.min(...factors)) : size
}

function fill(area: Area, box: Size, wishes: SizeWishes): Area {
  const { width, height } = fit(box, area)
  return {
    left: area.left + (area.width - width) * shareCutAtStart(wishes.width),
    top: area.top + (area.height - height) * shareCutAtStart(wishes.height),
    width,
    height,
  }
}

function shareCutAtStart(side = ''): number {
  return (clamp(toInt(side.split('c')[1]), -100, 100) + 100) / 200
}

function withinLimits(size: Size, wishes: SizeWishes): Size {
  const { minWidth = 0, minHeight = 0, maxWidth = 0, maxHeight = 0 } = wishes
  const fitted = fit(size, { width: maxWidth, height: maxHeight })
  const shrunk = fitted.width < size.width ? fitted : size
  const grown = scale(shrunk, Math.max(1, minWidth / shrunk.width, minHeight / shrunk.height))
  return { width: Math.max(1, Math.round(grown.width)), height: Math.max(1, Math.round(grown.height)) }
}

function scale(size: Size, factor: number): Size {
  return { width: size.width * factor, height: size.height * factor }
}

function keepInside(area: Area, image: Size): Area {
  const left = clamp(Math.round(area.left), 0, image.width - 1)
  const top = clamp(Math.round(area.top), 0, image.height - 1)
  return {
    left,
    top,
    width: clamp(Math.round(area.width), 1, image.width - left),
    height: clamp(Math.round(area.height), 1, image.height - top),
  }
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(Math.max(value, lowest), highest)
}
