import { LimitError, UsageError } from '../../base/errors/index.ts'
import { toFixed } from './to-fixed.ts'
import { toInt, toNumber } from './to-number.ts'
import { formatFloat, toText } from './to-text.ts'

/** The greatest width of one placeholder. */
const MAX_WIDTH = 10_000

/** PHP cuts the precision of a float down to this. */
const MAX_FLOAT_PRECISION = 53

const PLACEHOLDER = /%(?:([1-9]\d*)\$)?((?:[-+ 0]|'.)*)(\*|\d*)(?:\.(\*|\d*))?l?(.?)/gs

type Conversion = (value: unknown, precision: number | undefined) => string
type Layout = { width: number; padding: string; alignsLeft: boolean; showsPlus: boolean }

const fixed = float(toFixed)
const scientific = float((size, precision) => size.toExponential(precision))
const general = float((size, precision) => formatFloat(size, Math.max(precision, 1)).toLowerCase())

const CONVERSIONS: Record<string, Conversion> = {
  s: (value, precision) => cutToBytes(toText(value), precision),
  c: (value) => String.fromCharCode(toInt(value) & 0xff),
  d: (value) => `${toBigInt(value)}`,
  u: unsigned(10),
  b: unsigned(2),
  o: unsigned(8),
  x: unsigned(16),
  X: upperCase(unsigned(16)),
  f: fixed,
  F: fixed,
  e: scientific,
  E: upperCase(scientific),
  g: general,
  G: upperCase(general),
  h: general,
  H: upperCase(general),
}

/** `vsprintf`. As in PHP, widths count UTF-8 bytes. A width over 10,000 is an error. */
export function sprintf(format: string, values: readonly unknown[]): string {
  let nextPosition = 1
  const take = (position = nextPosition++): unknown => valueAt(position, values, format)
  const readSize = (size: string): number => (size === '*' ? Math.max(toInt(take()), 0) : Number(size))

  return format.replace(PLACEHOLDER, (placeholder, position, flags, width, precision, letter) => {
    if (letter === '%') return '%'
    const convert = conversionFor(letter, placeholder)
    const layout = readLayout(flags, readSize(width))
    const digits = precision === undefined ? undefined : readSize(precision)
    const text = convert(take(position && Number(position)), digits)
    if (letter === 'c') return text
    return /[dfegh]/i.test(letter) ? padSigned(text, layout, letter) : pad(text, layout)
  })
}

function conversionFor(letter: string, placeholder: string): Conversion {
  const conversion = CONVERSIONS[letter]
  if (conversion) return conversion
  throw new UsageError(7403, `"${placeholder}" is not a placeholder. Write %% for a percent sign.`, {
    placeholder,
  })
}

function valueAt(position: number, values: readonly unknown[], format: string): unknown {
  if (position <= values.length) return values[position - 1]
  throw new UsageError(
    7404,
    `The format "${format}" needs a value number ${position}, but got ${values.length}. Pass one for each placeholder.`,
    { format, position },
  )
}

function readLayout(flags: string, width: number): Layout {
  if (width > MAX_WIDTH) {
    throw new LimitError(7405, `A placeholder can be at most ${MAX_WIDTH} wide, not ${width}.`, {
      limit: MAX_WIDTH,
    })
  }
  const layout = { width, padding: ' ', alignsLeft: false, showsPlus: false }
  for (const flag of flags.match(/'?./gs) ?? []) {
    if (flag === '-') layout.alignsLeft = true
    else if (flag === '+') layout.showsPlus = true
    else layout.padding = flag.slice(-1)
  }
  return layout
}

function pad(text: string, { width, padding, alignsLeft }: Layout): string {
  const filler = padding.repeat(Math.max(width - Buffer.byteLength(text), 0))
  return alignsLeft ? text + filler : filler + text
}

function padSigned(number: string, layout: Layout, letter: string): string {
  const text = layout.showsPlus && !number.startsWith('-') ? `+${number}` : number
  if (layout.padding !== '0') return pad(text, layout)
  // Zeros after an integer would change its value.
  if (layout.alignsLeft) return pad(text, letter === 'd' ? { ...layout, padding: ' ' } : layout)
  return pad(text, layout).replace(/^(0+)([+-])/, '$2$1')
}

/** A character that the cut would split is left out. */
function cutToBytes(text: string, bytes: number | undefined): string {
  if (bytes === undefined || bytes >= Buffer.byteLength(text)) return text
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(bytes)).read)
}

function toBigInt(value: unknown): bigint {
  return typeof value === 'bigint' ? value : BigInt(toInt(value))
}

function unsigned(radix: number): Conversion {
  return (value) => BigInt.asUintN(64, toBigInt(value)).toString(radix)
}

function upperCase(convert: Conversion): Conversion {
  return (value, precision) => convert(value, precision).toUpperCase()
}

function float(write: (size: number, precision: number) => string): Conversion {
  return (value, precision = 6) => {
    const number = toNumber(value)
    if (!Number.isFinite(number)) return toText(number)
    return (number < 0 ? '-' : '') + write(Math.abs(number), Math.min(precision, MAX_FLOAT_PRECISION))
  }
}
