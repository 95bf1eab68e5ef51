const isEven = (whole: number): boolean => whole % 2 === 0

/** For each mode, whether a number with this whole part and fraction (both without sign) moves away from zero. */
const MOVES_AWAY = {
  HalfAwayFromZero: (fraction) => fraction >= 0.5,
  HalfTowardsZero: (fraction) => fraction > 0.5,
  HalfEven: (fraction, whole) => (fraction === 0.5 ? !isEven(whole) : fraction > 0.5),
  HalfOdd: (fraction, whole) => (fraction === 0.5 ? isEven(whole) : fraction > 0.5),
  TowardsZero: () => false,
  AwayFromZero: (fraction) => fraction > 0,
  NegativeInfinity: (fraction, _whole, isNegative) => fraction > 0 && isNegative,
  PositiveInfinity: (fraction, _whole, isNegative) => fraction > 0 && !isNegative,
} satisfies Record<string, (fraction: number, whole: number, isNegative: boolean) => boolean>

/** The name of a case of PHP's `RoundingMode`. */
export type RoundingMode = keyof typeof MOVES_AWAY

/** Every mode that {@link round} knows. */
export const ROUNDING_MODES = Object.keys(MOVES_AWAY) as readonly RoundingMode[]

/** `round`: rounds the decimal number as it was written, so 1.005 gives 1.01. A negative precision rounds to tens. */
export function round(value: number, precision = 0, mode: RoundingMode = 'HalfAwayFromZero'): number {
  const places = Math.max(precision, -308)
  const scaled = Math.abs(value) * 10 ** places
  // Past 15 digits a float has nothing left to round.
  if (!(scaled < 1e15)) return value
  const written = Number(scaled.toPrecision(15))
  const whole = Math.floor(written)
  const rounded = MOVES_AWAY[mode](written - whole, whole, value < 0) ? whole + 1 : whole
  return Math.sign(value) * Number(`${rounded}e${-places}`) || 0
}
