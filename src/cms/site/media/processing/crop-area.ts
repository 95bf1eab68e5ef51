import { isPlainObject, toNumber } from '../../../../languages/php/index.ts'
import type { Area, Size } from './plan-image.ts'

/**
 * Reads a `crop` value: JSON with variants, whose areas are fractions of the image, or `x,y,width,height` in
 * pixels. Anything else leaves the image whole.
 */
export function cropAreaOf(crop: string, variant: string, image: Size): Area | undefined {
  const area = crop.trimStart().startsWith('{') ? fromVariants(crop, variant, image) : fromPixels(crop)
  return area && area.width > 0 && area.height > 0 ? area : undefined
}

function fromPixels(crop: string): Area {
  const [left = 0, top = 0, width = 0, height = 0] = crop.split(',').map(toNumber)
  return { left, top, width, height }
}

function fromVariants(crop: string, variant: string, image: Size): Area | undefined {
  const chosen = parseObject(crop)[variant]
  const area = isPlainObject(chosen) ? chosen.cropArea : undefined
  if (!isPlainObject(area)) return undefined
  return {
    left: toNumber(area.x) * image.width,
    top: toNumber(area.y) * image.height,
    width: toNumber(area.width) * image.width,
    height: toNumber(area.height) * image.height,
  }
}

function parseObject(json: string): Record<string, unknown> {
  try {
    return JSON.parse(json)
  } catch {
    return {}
  }
}
