import { LimitError } from '../../base/errors/index.ts'
import { round } from './round.ts'
import { MAX_DECIMALS, toFixed } from './to-fixed.ts'
import { toText } from './to-text.ts'

/** `number_format`. Negative decimals count as 0, and more than 100 are an error. */
export function numberFormat(value: number, decimals = 0, point = '.', thousands = ','): string {
  if (decimals > MAX_DECIMALS) {
    throw new LimitError(7402, `A number can have at most ${MAX_DECIMALS} decimals, not ${decimals}.`, {
      limit: MAX_DECIMALS,
    })
  }
  if (!Number.isFinite(value)) return toText(value).toLowerCase()
  const places = Math.max(decimals, 0)
  const rounded = round(value, places)
  const [whole, fraction] = toFixed(rounded, places).split('.') as [string, string?]
  const grouped = whole.replace(/\B(?=(?:\d{3})+$)/g, () => thousands)
  return (rounded < 0 ? '-' : '') + grouped + (fraction === undefined ? '' : point + fraction)
}
