import { didYouMean, TemplateRenderError } from '../../../base/errors/index.ts'
import { isIterable, isNumeric, strtotime, toBool, toInt, toNumber, toText } from '../../php/index.ts'

const CASTS = new Map<string, (value: unknown) => unknown>([
  ['integer', toInt],
  ['float', toNumber],
  ['boolean', toBool],
  ['string', toText],
  ['array', toArray],
  ['DateTime', toDate],
])

/** `{value as type}`. */
export function cast(value: unknown, type: unknown): unknown {
  const name = toText(type)
  const convert = CASTS.get(name)
  if (convert !== undefined) return convert(value)
  const hint = didYouMean(name, CASTS.keys()) || ` The types are ${[...CASTS.keys()].join(', ')}.`
  throw new TemplateRenderError(7202, `A value cannot be cast to "${name}".${hint}`, { type: name })
}

function toArray(value: unknown): unknown {
  if (isIterable(value)) return value
  if (typeof value === 'string' && value.indexOf(',') > 0) return value.split(',').map((item) => item.trim())
  return typeof value === 'boolean' ? [] : [value]
}

/** Text is read as PHP reads it, and in UTC. JavaScript would guess at the format, in the machine's time zone. */
function toDate(value: unknown): Date | false {
  if (value instanceof Date) return value
  const now = Math.floor(Date.now() / 1000)
  const seconds = isNumeric(value) ? toNumber(value) : strtotime(toText(value), now)
  const date = new Date((seconds ?? Number.NaN) * 1000)
  return !Number.isNaN(date.getTime()) && date
}
